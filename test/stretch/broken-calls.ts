/** For each restriction: a call that reads the same in MiniZinc and in FlatZinc, and its error. `x` has length 3. */
export const brokenCalls: [call: string, message: string][] = [
  ["stretch_path([], [1], [1], [2])", "stretch_path: x is empty"],
  ["stretch_path(x, [], [], [])", "stretch_path: val is empty"],
  ["stretch_path(x, [1, 2], [1], [2, 2])", "stretch_path: lmin has length 1, but val has length 2"],
  ["stretch_path_open(x, [1], [1], [2, 2])", "stretch_path_open: lmax has length 2, but val has length 1"],
  ["stretch_circuit(x, [1], [1], [2], [{2}, {3}])", "stretch_circuit: next has length 2, but val has length 1"],
  ["stretch_path(x, [-4, 2, -4], [1, 1, 1], [2, 2, 2])", "stretch_path: value -4 is listed more than once in val"],
  ["stretch_path(x, [1, 2], [1, -1], [2, 2])", "stretch_path: value 2 has lmin -1, which is negative"],
  ["stretch_path_open(x, [7], [5], [4])", "stretch_path_open: value 7 has lmin 5, which exceeds its lmax 4"],
  ["stretch_circuit(x, [7], [4], [9])", "stretch_circuit: value 7 has lmin 4, which exceeds the length 3 of x"],
  ["stretch_path_partition(x, [{1}, {}], [1, 1], [2, 2])", "stretch_path_partition: part number 2 is empty"],
  [
    "stretch_circuit_partition(x, [{1, 3}, {3, 5}], [1, 1], [2, 2])",
    "stretch_circuit_partition: value 3 is in two parts, {1,3} and {3,5}",
  ],
  [
    "stretch_path_partition(x, [{1, 3}], [3], [2])",
    "stretch_path_partition: part {1,3} has lmin 3, which exceeds its lmax 2",
  ],
  ["stretch([1], [5], [4], x)", "stretch: value 1 has lmin 5, which exceeds its lmax 4"],
  ["stretch_path_after([1], x, [1], [-1], [2])", "stretch_path_after: value 1 has lmin -1, which is negative"],
  ["stretch_path_cost([], [1], [1], [2], [1], [1], n)", "stretch_path_cost: x is empty"],
  ["stretch_path_cost(x, [1], [1], [2], [-3], [1], n)", "stretch_path_cost: value 1 has under -3, which is negative"],
  [
    "stretch_circuit_cost(x, [1], [-1], [2], [1], [1], n)",
    "stretch_circuit_cost: value 1 has lmin -1, which is negative",
  ],
  [
    "stretch_path_open_cost(x, [{1, 3}], [1], [2], [1], [-2], n)",
    "stretch_path_open_cost: part {1,3} has over -2, which is negative",
  ],
  [
    "stretch_path_after_cost([1], x, [1], [1], [2], [1], [1, 1], n)",
    "stretch_path_after_cost: over has length 2, but val has length 1",
  ],
  [
    "forced_shift_stretch(x, [1], [1], [2], [{2}], [b, b])",
    "forced_shift_stretch: occurs has length 2, but val has length 1",
  ],
  ["stretch_circuit(x, [1, 2], [n], [n, n])", "stretch_circuit: lmin has length 1, but val has length 2"],
  ["stretch_path_spans(x, [1], [n], [n, n])", "stretch_path_spans: longest has length 2, but val has length 1"],
  ["stretch_path_spans(x, [1, 1], [n, n], [n, n])", "stretch_path_spans: value 1 is listed more than once in val"],
];
