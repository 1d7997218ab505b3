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
