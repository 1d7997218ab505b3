// Boolean variables, literals and views are small integers, so that they index typed arrays. Their types keep them
// apart at no cost, and only the engine knows how they are encoded. Its hot loops use the bits directly; elsewhere the
// linter refuses arithmetic on them.

declare const kind: unique symbol;
type Encoded<Kind> = number & { readonly [kind]: Kind };

/** Counted from 0. Variable 0 is always true. */
export type BooleanVariable = Encoded<"BooleanVariable">;

/** A Boolean variable or its negation: twice the variable, plus one if negated. */
export type Literal = Encoded<"Literal">;

/**
 * The bounds of an integer or of its negation: twice the integer's index, plus one if negated. An upper bound is a
 * lower bound of the negated view, so a rule is written for lower bounds only.
 */
export type View = Encoded<"View">;

export const TRUE = 0 as Literal;
export const FALSE = 1 as Literal;

/** These stand where one is optional. */
export const NO_LITERAL = -1 as Literal;
export const NO_VARIABLE = 0 as BooleanVariable;
export const NO_VIEW = -1 as View;

export const enum Truth {
  False = -1,
  Unassigned = 0,
  True = 1,
}

export function not(literal: Literal): Literal {
  return (literal ^ 1) as Literal;
}

export function isPositive(literal: Literal): boolean {
  return (literal & 1) === 0;
}

export function variableOf(literal: Literal): BooleanVariable {
  return (literal >> 1) as BooleanVariable;
}

export function positive(variable: BooleanVariable): Literal {
  return (variable << 1) as Literal;
}

/** The literal that gives a variable this value. */
export function literalOf(variable: BooleanVariable, value: boolean): Literal {
  return ((variable << 1) | (value ? 0 : 1)) as Literal;
}

/** Of adjacent variables, as `newLiteral(count)` makes them, the literal that is `offset` after the first. */
export function literalAfter(first: Literal, offset: number): Literal {
  return (first + 2 * offset) as Literal;
}

export function negated(view: View): View {
  return (view ^ 1) as View;
}

export function isNegated(view: View): boolean {
  return (view & 1) === 1;
}

/** The index of a view's integer, counted from 0. */
export function integerOf(view: View): number {
  return view >> 1;
}

export function viewOf(integer: number): View {
  return (integer << 1) as View;
}
