import { contains, difference, type IntegerSet, intersection, sizeOf, union } from "../support/integer-set.js";
import type { Truth, Truths } from "./call.js";

export function isSubset(left: IntegerSet, right: IntegerSet): boolean {
  return difference(left, right).length === 0;
}

export function sameSet(left: IntegerSet, right: IntegerSet): boolean {
  return isSubset(left, right) && isSubset(right, left);
}

function symmetricDifference(left: IntegerSet, right: IntegerSet): IntegerSet {
  return union(difference(left, right), difference(right, left));
}

/** The lexicographic order of the ascending lists of members, decided at the least value in only one of them. */
function precedes(left: IntegerSet, right: IntegerSet): boolean {
  const first = symmetricDifference(left, right).at(0)?.[0];
  if (first === undefined) return false;
  const goesOn = (set: IntegerSet): boolean => set.some(([, high]) => high > first);
  return contains(left, first) ? goesOn(right) : !goesOn(left);
}

function relation(holds: (left: IntegerSet, right: IntegerSet) => boolean): Truth {
  return (call) => holds(call.set(0), call.set(1));
}

function operation(result: (left: IntegerSet, right: IntegerSet) => IntegerSet): Truth {
  return (call) => sameSet(result(call.set(0), call.set(1)), call.set(2));
}

export const setTruths: Truths = {
  set_in: (call) => contains(call.set(1), call.integer(0)),
  set_card: (call) => sizeOf(call.set(0)) === call.integer(1),
  set_eq: relation(sameSet),
  set_ne: relation((left, right) => !sameSet(left, right)),
  set_subset: relation(isSubset),
  set_superset: relation((left, right) => isSubset(right, left)),
  set_lt: relation(precedes),
  set_le: relation((left, right) => !precedes(right, left)),
  set_union: operation(union),
  set_intersect: operation(intersection),
  set_diff: operation(difference),
  set_symdiff: operation(symmetricDifference),
};
