import { InputError } from "../support/input-error.js";
import { type IntegerSet, intersection, type Range, rangeSet } from "../support/integer-set.js";
import { isArray } from "./constraint-store.js";
import type { Model } from "./model.js";
import { type RangeContext, rangeRuleOf } from "./range-rules.js";
import { type Term, TermType } from "./term-store.js";

const LIMIT = Number.MAX_SAFE_INTEGER;
/** Each variable wakes its constraints this often at most, which keeps the inference linear. */
const MOST_WAKINGS = 4;

export interface Ranges {
  /** A finite domain for each integer variable that was declared without one. */
  readonly domains: Map<Term, IntegerSet>;
  /** Those among them that the constraints do not bound, and that were cut off at ±(2^53 − 1). */
  readonly assumed: Term[];
}

/**
 * Bounds the unbounded variables of a well-typed model by interval reasoning. One that is bounded, but only beyond
 * the exact range, is refused: cutting it off would lose solutions that the model plainly has.
 */
export function* inferRanges(model: Model, result: Ranges): Generator<void> {
  const { terms, constraints } = model;
  const ranges = new Map<Term, Range>();
  for (let term = 0; term < terms.count; term++) {
    const unbounded = terms.type(term) === TermType.Integer && terms.upper(term) - terms.lower(term) === Infinity;
    if (unbounded) ranges.set(term, [terms.lower(term), terms.upper(term)]);
  }
  if (ranges.size === 0) return;

  const users = new Map<Term, number[]>(Array.from(ranges.keys(), (term) => [term, []]));
  const queue = new Set<number>();
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    if (constraint % 4096 === 0) yield;
    if (!rangeRuleOf(constraints.name(constraint))) continue;
    for (const term of argumentsOf(model, constraint).flat())
      if (users.get(term)?.push(constraint)) queue.add(constraint);
  }

  const wakings = new Map<Term, number>();
  const causes = new Map<Term, number>();
  let current = 0;
  const context: RangeContext = {
    range: (term) => ranges.get(term) ?? [terms.lower(term), terms.upper(term)],
    narrow: (term, low, high) => {
      const before = ranges.get(term);
      if (!before || !(low > before[0] || high < before[1])) return;
      ranges.set(term, [low > before[0] ? low : before[0], high < before[1] ? high : before[1]]);
      causes.set(term, current);
      wakings.set(term, (wakings.get(term) ?? 0) + 1);
      if ((wakings.get(term) ?? 0) <= MOST_WAKINGS) for (const user of users.get(term) ?? []) queue.add(user);
    },
  };
  let steps = 0;
  for (current of queue) {
    queue.delete(current);
    rangeRuleOf(constraints.name(current))?.(context, ...argumentsOf(model, current));
    if (++steps % 256 === 0) yield;
  }

  for (const [term, [low, high]] of ranges) {
    const finite = Number.isFinite(low) && Number.isFinite(high);
    if (low <= high && ((finite && Math.max(-low, high) > LIMIT) || low > LIMIT || high < -LIMIT)) {
      const cause = causes.get(term) ?? 0;
      const message = `${constraints.name(cause)} can take ${terms.name(term)} beyond the exact range of ±(2^53 − 1)`;
      throw new InputError(`${message}; give it a domain`, constraints.position(cause));
    }
    if (!finite && low <= high) result.assumed.push(term);
    result.domains.set(term, intersection(terms.domain(term), rangeSet(Math.max(low, -LIMIT), Math.min(high, LIMIT))));
  }
}

/** A scalar is given as a list of one. */
function argumentsOf({ constraints }: Model, constraint: number): Term[][] {
  return Array.from({ length: constraints.arity(constraint) }, (_, index) => {
    const argument = constraints.argument(constraint, index);
    return isArray(argument) ? Array.from(constraints.arrayTerms(argument)) : [argument];
  });
}
