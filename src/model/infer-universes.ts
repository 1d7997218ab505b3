import { type IntegerSet, intersection, setOfRanges, sizeOf } from "../support/integer-set.js";
import { isArray } from "./constraint-store.js";
import type { Model } from "./model.js";
import type { Term } from "./term-store.js";

/** The first argument named lies within the union of the others. */
type Inclusion = readonly [inner: number, ...outer: number[]];

// prettier-ignore
const INCLUSIONS = new Map<string, readonly Inclusion[]>([
  ["set_eq", [[0, 1], [1, 0]]],
  ["set_subset", [[0, 1]]],
  ["set_superset", [[1, 0]]],
  ["set_union", [[2, 0, 1], [0, 2], [1, 2]]],
  ["set_intersect", [[2, 0], [2, 1]]],
  ["set_diff", [[2, 0], [0, 1, 2]]],
  ["set_symdiff", [[2, 0, 1], [0, 1, 2], [1, 0, 2]]],
  ["array_set_element", [[2, 1]]],
  ["array_var_set_element", [[2, 1]]],
  ["array_var_set_element_nonshifted", [[2, 1]]],
]);

/**
 * Adds to `universes` the possible members of each `var set of int` that the constraints of a well-typed model bound.
 */
export function inferUniverses({ terms, constraints }: Model, universes: Map<Term, IntegerSet>): void {
  const universeOf = (term: Term): IntegerSet => universes.get(term) ?? terms.domain(term);
  const isUnbounded = (term: Term): boolean => sizeOf(universeOf(term)) === Infinity;

  /** An inclusion waits until none of its outer sets is unbounded. */
  const ready: { inner: Term; outer: Term[]; waits: number }[] = [];
  const waiting = new Map<Term, typeof ready>();
  const inclusionsByName = constraints.names.map((name) => INCLUSIONS.get(name) ?? []);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    for (const positions of inclusionsByName[constraints.nameIndex(constraint)]) {
      const [inner, ...others] = positions.map((position) => constraints.argument(constraint, position));
      if (!isUnbounded(inner)) continue;
      const outer = others.flatMap((other) => (isArray(other) ? [...constraints.arrayTerms(other)] : [other]));
      const unbounded = outer.filter(isUnbounded);
      const inclusion = { inner, outer, waits: unbounded.length };
      if (unbounded.length === 0) ready.push(inclusion);
      for (const term of unbounded) if (!waiting.get(term)?.push(inclusion)) waiting.set(term, [inclusion]);
    }
  }
  for (const { inner, outer } of ready) {
    universes.set(inner, intersection(universeOf(inner), setOfRanges(outer.flatMap(universeOf))));
    for (const inclusion of waiting.get(inner) ?? []) if (--inclusion.waits === 0) ready.push(inclusion);
    waiting.delete(inner);
  }
}
