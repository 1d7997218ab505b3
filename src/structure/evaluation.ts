// Any builtin on forms, by its truth function. Calls with the same name and constants share one operation.
import { isArray } from "../model/constraint-store.js";
import type { Assignment } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import { type IntegerSet, membersOf, sizeOf } from "../support/integer-set.js";
import { type Call, callOf } from "../verify/call.js";
import { truthOf } from "../verify/truths.js";
import { UNREADABLE } from "./budget.js";
import { NO_TERM } from "./builtins.js";
import { type Diagrams, type Operation } from "./diagrams.js";
import type { Form, Forms } from "./forms.js";
import type { Network } from "./network.js";
import { TupleTable } from "../support/tuple-table.js";

/** The most variables of a call, and the most values that are tried for one of them. */
const MOST_OPERANDS = 32;
const MOST_TRIALS = 2048;
/** Passing over this many entries of a fixed array counts as one step of work. */
const ENTRIES_PER_STEP = 64;

/** Guesses at a result, which the truth function then checks. They spare trying every value of a wide domain. */
const GUESSES: Readonly<Record<string, (call: Call) => number | undefined>> = {
  int_abs: (call) => Math.abs(call.integer(0)),
  int_times: (call) => call.integer(0) * call.integer(1),
  int_div: (call) => (call.integer(0) - (call.integer(0) % call.integer(1))) / call.integer(1),
  int_mod: (call) => call.integer(0) % call.integer(1),
  int_pow: power,
  int_pow_fixed: power,
  array_int_element: element,
  array_var_int_element: element,
  array_var_int_element_nonshifted: element,
};

function power(call: Call): number {
  const [base, exponent] = [call.integer(0), call.integer(1)];
  const rough = Math.trunc(base ** exponent);
  return Math.abs(rough) > 1 && Math.abs(rough) < 2 ** 60 ? Number(BigInt(base) ** BigInt(exponent)) : rough;
}

function element(call: Call): number | undefined {
  return call.integers(1)[call.integer(0) - 1];
}

export class Evaluator {
  private readonly callIds = new TupleTable();
  private readonly operations: Operation[] = [];
  /** Pairs of values by number, so that an operation on two can take many. */
  private readonly pairs: [left: number, right: number][] = [];
  private readonly pairing: Operation;

  constructor(
    private readonly network: Network,
    private readonly diagrams: Diagrams,
  ) {
    const ids = new TupleTable();
    this.pairing = diagrams.operation("pair", (left, right) => {
      const id = ids.push(diagrams.constant(left).node.id).push(diagrams.constant(right).node.id).intern();
      this.pairs[id] ??= [left, right];
      return id;
    });
  }

  /** 1 where the constraint holds, and 0 elsewhere. */
  truth(forms: Forms, constraint: number, formOf: (term: Term) => Form): Form {
    return this.extreme(forms, constraint, formOf, NO_TERM, 1);
  }

  /**
   * The least (`sign` 1) or greatest (−1) value of `unknown` with which the constraint holds, or `sign * Infinity`
   * where there is none. A result's value may be outside its domain.
   */
  extreme(forms: Forms, constraint: number, formOf: (term: Term) => Form, unknown: Term, sign: number): Form {
    const operands: Term[] = [];
    const { variables, firstVariables } = this.network;
    for (let index = firstVariables[constraint]; index < firstVariables[constraint + 1]; index++) {
      if (variables[index] !== unknown && !operands.includes(variables[index])) operands.push(variables[index]);
      if (operands.length > MOST_OPERANDS) throw UNREADABLE;
    }
    const operation = this.operationOf(constraint, operands, unknown, sign);
    let packed = operands.length > 0 ? formOf(operands[0]) : this.diagrams.zero;
    for (let index = 1; index < operands.length - 1; index++) {
      packed = forms.apply(this.pairing, packed, formOf(operands[index]));
    }
    return forms.apply(operation, packed, operands.length > 1 ? formOf(operands[operands.length - 1]) : undefined);
  }

  private operationOf(constraint: number, operands: readonly Term[], unknown: Term, sign: number): Operation {
    const { network, callIds, diagrams } = this;
    const { terms, constraints } = network.model;
    const { stem, suffix } = network.builtin(constraint);
    const isGuessed = network.results[constraint] === unknown && !suffix && Object.hasOwn(GUESSES, stem);
    const trials = unknown === NO_TERM || isGuessed ? [] : terms.domain(unknown);
    if (sizeOf(trials) > MOST_TRIALS) throw UNREADABLE;

    callIds.push(constraints.nameIndex(constraint)).push(sign).push(trials.length);
    for (const end of trials.flat()) callIds.push(diagrams.constant(end).node.id);
    for (let index = 0; index < constraints.arity(constraint); index++) {
      const argument = constraints.argument(constraint, index);
      const length = isArray(argument) ? constraints.arrayLength(argument) : 1;
      callIds.push(length);
      for (let item = 0; item < length; item++) {
        const term = isArray(argument) ? constraints.arrayTerm(argument, item) : argument;
        callIds.push(network.isVariable(term) ? -2 - operands.indexOf(term) : term);
      }
    }
    const id = callIds.intern();
    if (this.operations[id]) return this.operations[id];
    const solve = this.solverOf(constraint, operands, unknown, sign, isGuessed ? GUESSES[stem] : trials);
    return (this.operations[id] = diagrams.operation(`call ${id}`, solve));
  }

  private solverOf(
    constraint: number,
    operands: readonly Term[],
    unknown: Term,
    sign: number,
    candidates: IntegerSet | ((call: Call) => number | undefined),
  ): Operation["value"] {
    const { model } = this.network;
    const truth = truthOf(model.constraints.name(constraint));
    if (!truth) throw UNREADABLE;
    const values = new Map<Term, number>();
    const assignment: Assignment = {
      integer: (term) => values.get(term) ?? model.terms.lower(term),
      set: (term) => model.terms.domain(values.get(term) ?? term),
    };
    const { constraints } = model;
    const plain = callOf(model, constraint, assignment);
    const arrays = Array.from({ length: plain.arity }, (_, index) => {
      const argument = constraints.argument(constraint, index);
      return isArray(argument) ? constraints.arrayTerms(argument) : new Int32Array(0);
    });
    const tables = arrays.map((terms, index) =>
      terms.length === 0 || terms.some((term) => this.network.isVariable(term)) ? undefined : plain.integers(index),
    );
    const call: Call = { ...plain, integers: (index) => tables[index] ?? plain.integers(index) };
    const steps = arrays.reduce((sum, { length }, index) => sum + length / (tables[index] ? ENTRIES_PER_STEP : 1), 1);
    const holdsWith = (value: number): boolean => {
      this.diagrams.budget.spend(steps);
      values.set(unknown, value);
      return truth(call);
    };
    const trials = typeof candidates === "function" ? [] : membersOf(candidates);
    if (sign < 0) trials.reverse();
    return (packed, last) => {
      if (operands.length > 1) values.set(operands[operands.length - 1], last);
      for (let index = operands.length - 2; index > 0; index--) {
        values.set(operands[index], this.pairs[packed][1]);
        packed = this.pairs[packed][0];
      }
      if (operands.length > 0) values.set(operands[0], packed);
      if (unknown === NO_TERM) return Number(holdsWith(0));
      if (typeof candidates !== "function") return trials.find(holdsWith) ?? sign * Infinity;
      const guess = candidates(call);
      return guess !== undefined && Number.isSafeInteger(guess) && holdsWith(guess) ? guess + 0 : sign * Infinity;
    };
  }
}
