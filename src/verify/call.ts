import type { Assignment, Model } from "../model/model.js";
import type { Term } from "../model/term-store.js";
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
  const values = <Value>(index: number, valueOf: (term: Term) => Value): Value[] => {
    const list: Value[] = [];
    for (const term of constraints.arrayTerms(argument(index))) list.push(valueOf(term));
    return list;
  };
  return {
    arity: constraints.arity(constraint),
    integer: (index) => assignment.integer(argument(index)),
    integers: (index) => values(index, (term) => assignment.integer(term)),
    set: (index) => assignment.set(argument(index)),
    sets: (index) => values(index, (term) => assignment.set(term)),
  };
}
