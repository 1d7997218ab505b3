import { contains, type IntegerSet, membersOf, rangeSet } from "../support/integer-set.js";
import type { Call, Truth, Truths } from "./call.js";

function occurrences(values: readonly number[], wanted: number): number {
  return values.filter((value) => value === wanted).length;
}

/** As in MiniZinc, the bound is on the left: `count_leq` says that it is at most the count. */
function count(relation: (bound: number, count: number) => boolean): Truth {
  return (call) => relation(call.integer(2), occurrences(call.integers(0), call.integer(1)));
}

/** The counts of the cover lie between the arrays at the two given positions. */
function cardinality(lowerArgument: number, upperArgument: number): Truth {
  return (call) => {
    const [values, lower, upper] = [call.integers(0), call.integers(lowerArgument), call.integers(upperArgument)];
    const counts = call.integers(1).map((value) => occurrences(values, value));
    return counts.every((count, index) => lower[index] <= count && count <= upper[index]);
  };
}

function closed(open: Truth): Truth {
  return (call) => {
    const cover = new Set(call.integers(1));
    return call.integers(0).every((value) => cover.has(value)) && open(call);
  };
}

function table(call: Call): boolean {
  const [values, cells] = [call.integers(0), call.integers(1)];
  for (let start = 0; start < cells.length; start += values.length) {
    if (values.every((value, column) => value === cells[start + column])) return true;
  }
  return false;
}

function regular(call: Call, alphabet: IntegerSet): boolean {
  const [symbols, transitions] = [membersOf(alphabet), call.integers(3)];
  let state = call.integer(4);
  for (const value of call.integers(0)) {
    if (!symbols.includes(value)) return false;
    state = transitions[(state - 1) * symbols.length + symbols.indexOf(value)];
    if (state === 0) return false;
  }
  return contains(call.set(5), state);
}

function slidingSum(call: Call): boolean {
  const [low, up, width] = [0, 1, 2].map(call.integer);
  const values = call.integers(3);
  for (let first = 0; first + width <= values.length; first++) {
    const sum = values.slice(first, first + width).reduce((total, value) => total + BigInt(value), 0n);
    if (sum < low || sum > up) return false;
  }
  return true;
}

/** The use of the resource is highest when some task starts. */
function cumulative(call: Call): boolean {
  const [starts, durations, demands] = [0, 1, 2].map((index) => call.integers(index).map(BigInt));
  const useAt = (time: bigint): bigint =>
    starts.reduce(
      (use, start, task) => (start <= time && time < start + durations[task] ? use + demands[task] : use),
      0n,
    );
  return (
    [...durations, ...demands].every((amount) => amount >= 0n) && starts.every((time) => useAt(time) <= call.integer(3))
  );
}

function disjunctive(isStrict: boolean): Truth {
  return (call) => {
    const [starts, durations] = [0, 1].map((index) => call.integers(index).map(BigInt));
    const tasks = [...starts.keys()].filter((task) => isStrict || durations[task] !== 0n);
    const precedes = (first: number, second: number): boolean => starts[first] + durations[first] <= starts[second];
    return tasks.every(
      (task) =>
        durations[task] >= 0n &&
        tasks.every((other) => other === task || precedes(task, other) || precedes(other, task)),
    );
  };
}

function inverse(call: Call): boolean {
  const left = call.integers(0).map((value) => value - call.integer(3));
  const right = call.integers(2).map((value) => value - call.integer(1));
  return left.every((to, from) => right[to] === from) && right.every((to, from) => left[to] === from);
}

/** The nodes that are not their own successors form one cycle. */
function circuit(allowsLoops: boolean): Truth {
  return (call) => {
    const successors = call.integers(0).map((value) => value - call.integer(1));
    const members = [...successors.keys()].filter((node) => successors[node] !== node);
    let node = members[0];
    const visited = new Set(members.map(() => (node = successors[node])));
    return members.every((member) => visited.has(member)) && (allowsLoops || members.length === successors.length);
  };
}

export const globalTruths: Truths = {
  cumulative,
  disjunctive: disjunctive(false),
  disjunctive_strict: disjunctive(true),
  inverse_from: inverse,
  circuit_from: circuit(false),
  subcircuit_from: circuit(true),
  all_different_int: (call) => new Set(call.integers(0)).size === call.integers(0).length,
  table_int: table,
  table_bool: table,
  regular: (call) => regular(call, rangeSet(1, call.integer(2))),
  regular_set: (call) => regular(call, call.set(2)),
  sliding_sum: slidingSum,
  count_eq: count((bound, count) => bound === count),
  count_neq: count((bound, count) => bound !== count),
  count_leq: count((bound, count) => bound <= count),
  count_lt: count((bound, count) => bound < count),
  count_geq: count((bound, count) => bound >= count),
  count_gt: count((bound, count) => bound > count),
  global_cardinality: cardinality(2, 2),
  global_cardinality_closed: closed(cardinality(2, 2)),
  global_cardinality_low_up: cardinality(2, 3),
  global_cardinality_low_up_closed: closed(cardinality(2, 3)),
};
