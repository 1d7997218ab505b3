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

export const globalTruths: Truths = {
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
