import type { Model } from "../model/model.js";
import type { Term } from "../model/term-store.js";

/** `target = source + offset`, which is how MiniZinc moves an index to start at 1. */
export interface Shift {
  readonly source: Term;
  readonly offset: number;
  readonly target: Term;
}

/** A well-typed constraint as a shift, if it is one. The variable that was declared later is the target. */
export function shiftOf({ terms, constraints }: Model, constraint: number): Shift | undefined {
  if (constraints.name(constraint) !== "int_lin_eq") return undefined;
  const [coefficients, variables, total] = [0, 1, 2].map((index) => constraints.argument(constraint, index));
  if (constraints.arrayLength(coefficients) !== 2 || constraints.arrayLength(variables) !== 2) return undefined;
  const later = constraints.arrayTerm(variables, 0) > constraints.arrayTerm(variables, 1) ? 0 : 1;
  const target = constraints.arrayTerm(variables, later);
  const source = constraints.arrayTerm(variables, 1 - later);
  const sign = terms.lower(constraints.arrayTerm(coefficients, later));
  const opposite = Math.abs(sign) === 1 && terms.lower(constraints.arrayTerm(coefficients, 1 - later)) === -sign;
  if (!opposite || source === target || !terms.isConstant(total)) return undefined;
  return { source, offset: sign * terms.lower(total) + 0, target };
}
