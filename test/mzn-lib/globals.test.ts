import { expect, it } from "vitest";
import { compileModel, describeEachMiniZinc, solveModel } from "../support/minizinc.js";

const count = (x: number[], value: number) => x.filter((other) => other === value).length;
const within = (x: number[], low: number, high: number) => x.every((value) => low <= value && value <= high);

/** Each native global as a call on three variables in -1..2, its name in FlatZinc, and its meaning. */
const GLOBALS: [call: string, name: string, holds: (x: number[]) => boolean][] = [
  ["all_different(x)", "fzn_all_different_int", (x) => new Set(x).size === 3],
  ["table(x, [|0, 1, 2|2, 2, -1|5, 0, 0|])", "fzn_table_int", (x) => ["0,1,2", "2,2,-1"].includes(x.join())],
  ["table([x[1] > 0, x[2] > 0], [|true, false|false, true|])", "fzn_table_bool", (x) => x[0] > 0 !== x[1] > 0],
  ["regular(x, 2, 2, [|1, 2|0, 2|], 1, {2})", "fzn_regular", (x) => /^1*2+$/.test(x.join(""))],
  [
    "regular(x, 2, -1..0, array2d(1..2, -1..0, [2, 1, 1, 2]), 1, {1})",
    "fzn_regular_set",
    (x) => within(x, -1, 0) && count(x, -1) % 2 === 0,
  ],
  ["count_eq(x, x[1], x[2])", "fzn_count_eq", (x) => x[1] === count(x, x[0])],
  ["count_neq(x, 1, x[2])", "fzn_count_neq", (x) => x[1] !== count(x, 1)],
  ["count_leq(x, 0, 2)", "fzn_count_leq", (x) => 2 <= count(x, 0)],
  ["count_lt(x, 0, x[3])", "fzn_count_lt", (x) => x[2] < count(x, 0)],
  ["count_geq(x, 2, 1)", "fzn_count_geq", (x) => 1 >= count(x, 2)],
  ["count_gt(x, 2, x[3])", "fzn_count_gt", (x) => x[2] > count(x, 2)],
  [
    "global_cardinality(x, [0, 1], [1, x[3]])",
    "fzn_global_cardinality",
    (x) => count(x, 0) === 1 && count(x, 1) === x[2],
  ],
  [
    "global_cardinality_closed(x, [0, 1], [2, 1])",
    "fzn_global_cardinality_closed",
    (x) => count(x, 0) === 2 && count(x, 1) === 1,
  ],
  [
    "global_cardinality(x, [0, 1], [1, 0], [2, 1])",
    "fzn_global_cardinality_low_up",
    (x) => within([count(x, 0)], 1, 2) && count(x, 1) <= 1,
  ],
  [
    "global_cardinality_closed(x, [0, 1], [1, 0], [3, 1])",
    "fzn_global_cardinality_low_up_closed",
    (x) => within(x, 0, 1) && count(x, 1) <= 1,
  ],
  ["sliding_sum(1, 2, 2, x)", "fzn_sliding_sum", (x) => within([x[0] + x[1], x[1] + x[2]], 1, 2)],
  ["maximum(x[1], [x[2], x[3], 0])", "array_int_maximum", (x) => x[0] === Math.max(x[1], x[2], 0)],
  ["minimum(x[1], [x[2], x[3], 1])", "array_int_minimum", (x) => x[0] === Math.min(x[1], x[2], 1)],
  ["pow(x[1], 3) < x[2]", "fzn_int_pow_fixed", (x) => x[0] ** 3 < x[1]],
  [
    "array2d(0..1, -1..1, [2, 0, 1, x[3], -1, 0])[x[1], x[2]] = x[3]",
    "array_var_int_element2d",
    (x) =>
      [
        [2, 0, 1],
        [x[2], -1, 0],
      ][x[0]]?.[x[1] + 1] === x[2],
  ],
  [
    "array2d(0..1, 1..2, [true, x[3] > 0, false, x[3] < 0])[x[1], x[2]]",
    "array_var_bool_element2d",
    (x) =>
      [
        [true, x[2] > 0],
        [false, x[2] < 0],
      ][x[0]]?.[x[1] - 1] === true,
  ],
  [
    "x[3] in array2d(0..1, 1..2, [{0}, {x[3], 1}, {}, {1, 2}])[x[1], x[2]]",
    "array_var_set_element",
    (x) =>
      [
        [[0], [x[2], 1]],
        [[], [1, 2]],
      ][x[0]]?.[x[1] - 1]?.includes(x[2]) === true,
  ],
];

/** One use of each of these goes through the standard library's decomposition. `y` is four variables in 1..4. */
const DECOMPOSED = `
  all_equal(y); alldifferent_except_0(y); among(2, y, {1, 2}); arg_max(y) = 2; arg_sort(y)[1] = 3; at_least(2, y, 1);
  bin_packing(3, y, [2, 2, 1, 3]); circuit(y); cumulative(y, [2, 1, 2, 1], [1, 2, 1, 1], 2); decreasing(y);
  diffn(y, [1, 1, 2, 2], [2, 1, 1, 2], [1, 1, 1, 1]); disjunctive(y, [1, 1, 1, 1]); increasing(y);
  inverse(y, reverse(y)); lex_less(y, reverse(y)); member(y, 3); nvalue(2, y);
  seq_precede_chain(y); sort(y, [1, 2, 2, 4]); subcircuit(y); symmetric_all_different(y); value_precede(3, 2, y);
  regular_nfa(y, 2, 4, [|{1}, {1, 2}, {}, {}|{}, {}, {2}, {1}|], 1, {2}); all_disjoint([{y[1], y[2]}, {y[3]}])`
  .split(";")
  .map((call) => call.trim());

describeEachMiniZinc("the solver's library", (minizinc) => {
  it("passes each native global on as one constraint", async () => {
    const calls = GLOBALS.map(([call]) => `constraint let { array[1..3] of var -1..2: x } in ${call};`);
    const flatZinc = await compileModel(`include "globals.mzn"; ${calls.join("\n")}`, { minizinc });
    expect(GLOBALS.map(([, name]) => name).filter((name) => !flatZinc.includes(`constraint ${name}(`))).toEqual([]);
  });

  it("gives each its meaning when reified, half-reified or negated", async () => {
    const model = `
      include "globals.mzn";
      array[1..3] of var -1..2: x;
      array[1..${GLOBALS.length}, 1..2] of var bool: b;
      ${GLOBALS.map(
        ([call], index) => `constraint b[${index + 1}, 1] <-> ${call};
         constraint if b[${index + 1}, 2] then ${call} else not (${call}) endif;`,
      ).join("\n")}`;
    const { solutions, status } = await solveModel<{ x: number[]; b: boolean[][] }>(model, { minizinc, flags: ["-a"] });
    expect([status, solutions.length]).toEqual(["ALL_SOLUTIONS", 4 ** 3]);
    for (const { x, b } of solutions) {
      GLOBALS.forEach(([call, , holds], index) => expect(b[index], `${call} at ${x}`).toEqual([holds(x), holds(x)]));
    }
  });

  it("keeps a reified clause whose arguments become fixed during compilation", async () => {
    const model = "var bool: p; var bool: q; constraint not (not (true xor p) -> ((q -> p) xor false));";
    expect((await solveModel(model, { minizinc })).status).toBe("UNSATISFIABLE");
  });

  it("solves the standard decompositions of the other globals", async () => {
    const calls = DECOMPOSED.map((call) => `constraint let { array[1..4] of var 1..4: y } in ${call};`);
    const { status, stderr } = await solveModel(`include "globals.mzn"; ${calls.join("\n")}`, { minizinc });
    expect([status, stderr]).toEqual(["SATISFIED", ""]);
  });
});
