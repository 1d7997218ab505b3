import type { IntegerList } from "../support/integer-list.js";

/** Twice the index of a Boolean variable, plus one if negated. Variable 0 is always true. */
export type Literal = number;

export const TRUE: Literal = 0;
export const FALSE: Literal = 1;

/** Stands where a literal is optional. */
export const NO_LITERAL = -1;

export function not(literal: Literal): Literal {
  return literal ^ 1;
}

export function variableOf(literal: Literal): number {
  return literal >> 1;
}

export function positive(variable: number): Literal {
  return variable << 1;
}

export const enum Truth {
  False = -1,
  Unknown = 0,
  True = 1,
}

/** Sorts the literals and drops repeats; false if two are opposite, so that the clause always holds. */
export function removeRepeats(literals: IntegerList): boolean {
  literals.sort();
  const { items } = literals;
  let kept = Math.min(1, literals.length);
  for (let index = 1; index < literals.length; index++) {
    if (items[index] === (items[kept - 1] ^ 1)) return false;
    if (items[index] !== items[kept - 1]) items[kept++] = items[index];
  }
  literals.length = kept;
  return true;
}
