import type { Assignment, Model } from "../model/model.js";
import type { IntegerSet } from "../support/integer-set.js";

/** The values of one constraint's arguments, by position from 0. A Boolean is 0 or 1. */
export interface Call {
  readonly arity: number;
  integer(index: number): number;
  integers(index: number): number[];
  set(index: number): IntegerSet;
  sets(index: number): IntegerSet[];
}

/** What a constraint means, stated as plainly as possible and with no code in common with the solver. */
export type Truth = (call: Call) => boolean;

/** Truth functions by FlatZinc name, without a leading `fzn_`. */
export type Truths = Readonly<Record<string, Truth>>;

export function callOf({ constraints }: Model, constraint: number, assignment: Assignment): Call {
  const argument = (index: number): number => constraints.argument(constraint, index);
  const terms = (index: number): number[] => Array.from(constraints.arrayTerms(argument(index)));
  return {
    arity: constraints.arity(constraint),
    integer: (index) => assignment.integer(argument(index)),
    integers: (index) => terms(index).map((term) => assignment.integer(term)),
    set: (index) => assignment.set(argument(index)),
    sets: (index) => terms(index).map((term) => assignment.set(term)),
  };
}
