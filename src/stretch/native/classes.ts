import { difference, type IntegerSet, intersection, setOfRanges } from "../../support/integer-set.js";
import type { StretchClass, StretchRules } from "../rules.js";

/**
 * The classes that can occur in a sequence over `universe`, with the unlisted values as further classes without
 * limits: one for each set of classes that they may follow. A value in none of them is forbidden.
 */
export function completeClasses(
  { shape, classes }: StretchRules,
  universe: IntegerSet,
  length: number,
): StretchClass[] {
  const listed = classes.filter(
    ({ values, minimum, maximum }) =>
      maximum > 0 && (shape === "open" || minimum <= length) && intersection(values, universe).length > 0,
  );
  let unlisted = [difference(universe, setOfRanges(classes.flatMap(({ values }) => values)))];
  for (const { next } of listed) {
    if (next) unlisted = unlisted.flatMap((values) => [intersection(values, next), difference(values, next)]);
    unlisted = unlisted.filter((values) => values.length > 0);
  }
  const free = unlisted
    .filter((values) => values.length > 0)
    .map((values) => ({ values, minimum: 1, maximum: length }));
  return [...listed, ...free];
}

/** `next` holds all of a class or none of it. */
export function mayFollow(leader: StretchClass, follower: StretchClass): boolean {
  return leader !== follower && (!leader.next || intersection(leader.next, follower.values).length > 0);
}
