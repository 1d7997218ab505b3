import type { Assignment, Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { type IntegerSet, rangeSet } from "../support/integer-set.js";

/** The values of one constraint's arguments, by position from 0. A Boolean is 0 or 1. */
export interface Call {
  readonly arity: number;
  integer(index: number): number;
  integers(index: number): number[];
  set(index: number): IntegerSet;
  /** An integer counts as the set of itself. */
  sets(index: number): IntegerSet[];
  /** Whether an array holds a variable. Absent, none does. */
  hasVariables?(index: number): boolean;
}

/** What a constraint means, stated as plainly as possible and with no code in common with the solver. */
export type Truth = (call: Call) => boolean;

/** Truth functions by FlatZinc name, without a leading `fzn_`. */
export type Truths = Readonly<Record<string, Truth>>;

export function callOf({ terms, constraints }: Model, constraint: number, assignment: Assignment): Call {
  const argument = (index: number): number => constraints.argument(constraint, index);
  const values = <Value>(index: number, valueOf: (term: Term) => Value): Value[] => {
    const list: Value[] = [];
    for (const term of constraints.arrayTerms(argument(index))) list.push(valueOf(term));
    return list;
  };
  const setOf = (term: Term): IntegerSet =>
    terms.type(term) === TermType.Set
      ? assignment.set(term)
      : rangeSet(assignment.integer(term), assignment.integer(term));
  return {
    arity: constraints.arity(constraint),
    integer: (index) => assignment.integer(argument(index)),
    integers: (index) => values(index, (term) => assignment.integer(term)),
    set: (index) => assignment.set(argument(index)),
    sets: (index) => values(index, setOf),
    hasVariables: (index) => constraints.arrayTerms(argument(index)).some((term) => !terms.isConstant(term)),
  };
}
