// What the reader knows of each FlatZinc name. Most constraints are one or more linear relations; all that the others
// need is a truth function.
import { type Argument, isArray } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import {
  complement,
  contains,
  type IntegerSet,
  membersOf,
  type Range,
  rangeSet,
  setOf,
  setOfRanges,
  sizeOf,
} from "../support/integer-set.js";
import { UNREADABLE } from "./budget.js";
import { MAXIMUM, MINIMUM, type Operation } from "./diagrams.js";

export const NO_TERM = -1;
/** `all_different` is read as one count for each value, up to this many. */
const MOST_DIFFERENT_VALUES = 64;
/** `sliding_sum` is read window by window, up to this width. */
const WIDEST_SLIDING_SUM = 64;

export const ZERO = rangeSet(0, 0);
export const AT_LEAST_ZERO = rangeSet(0, Infinity);
const AT_MOST_ZERO = rangeSet(-Infinity, 0);
const NOT_ZERO = complement(ZERO);
const COMPARISONS: Readonly<Record<string, IntegerSet>> = {
  eq: ZERO,
  ne: NOT_ZERO,
  neq: NOT_ZERO,
  le: AT_MOST_ZERO,
  leq: AT_MOST_ZERO,
  lt: rangeSet(-Infinity, -1),
  ge: AT_LEAST_ZERO,
  geq: AT_LEAST_ZERO,
  gt: rangeSet(1, Infinity),
};

/** "`offset` plus each weight times its term, minus the count, is in `allowed`". */
export class Relation {
  readonly terms: Term[] = [];
  readonly weights: number[] = [];
  offset = 0;
  /** How many of `terms` are equal to `value`. */
  count: { readonly terms: Int32Array; readonly value: Term } | undefined = undefined;
  /** A Boolean that equals the relation's truth or, if `isImplied`, is at most that. */
  flag: Term = NO_TERM;
  isImplied = false;
  /** For a conjunction or a disjunction: the operation on its literals. A term of weight −1 stands negated. */
  connective: Operation | undefined = undefined;

  constructor(public allowed: IntegerSet) {}

  get isEquation(): boolean {
    return this.allowed === ZERO && this.flag === NO_TERM;
  }
}

export const enum Kind {
  Relations,
  Extremum,
  Sequence,
  Other,
}

export interface Builtin {
  readonly kind: Kind;
  /** The name without `fzn_`, `_reif` or `_imp`. */
  readonly stem: string;
  readonly suffix: "_reif" | "_imp" | undefined;
  /** The argument that is a function of the others, if the call has that many. A negative one counts from the end. */
  readonly result?: number;
  /** Whether it may be an equation, and whether it is a linear one of any length. */
  readonly equates: boolean;
  readonly isLinearEquation: boolean;
  /** Its argument 2 may be counts, which are all results. */
  readonly isCardinality: boolean;
  /** Reading it gives nothing but a form and restrictions, so one call may stand for another. */
  readonly mayRepeat: boolean;
  readonly decode?: Decoder;
}

type Decoder = (call: Arguments) => Relation[];

/** One call's arguments, without its flag. */
class Arguments {
  constructor(
    readonly model: Model,
    private readonly constraint: number,
    readonly arity: number,
  ) {}

  term(index: number): Term {
    return this.model.constraints.argument(this.constraint, index);
  }

  /** A scalar is a list of one. */
  terms(index: number): Int32Array {
    const argument = this.term(index);
    return isArray(argument) ? this.model.constraints.arrayTerms(argument) : Int32Array.of(argument);
  }

  add(relation: Relation, term: Term, weight: number): Relation {
    const { terms } = this.model;
    if (terms.lower(term) === terms.upper(term)) {
      relation.offset += weight * terms.lower(term);
      if (!Number.isSafeInteger(relation.offset) || !Number.isSafeInteger(weight * terms.lower(term))) throw UNREADABLE;
    } else if (weight !== 0) {
      relation.terms.push(term);
      relation.weights.push(weight);
    }
    return relation;
  }

  /** Adds the scalar or all the terms of an argument, and gives their number. */
  addAll(relation: Relation, index: number, weight: number): number {
    const { constraints } = this.model;
    const argument = this.term(index);
    const length = isArray(argument) ? constraints.arrayLength(argument) : 1;
    for (let item = 0; item < length; item++) {
      this.add(relation, isArray(argument) ? constraints.arrayTerm(argument, item) : argument, weight);
    }
    return length;
  }

  addWeighted(relation: Relation, weights: Argument, variables: Argument): void {
    const { terms, constraints } = this.model;
    for (let index = 0; index < constraints.arrayLength(weights); index++) {
      this.add(relation, constraints.arrayTerm(variables, index), terms.lower(constraints.arrayTerm(weights, index)));
    }
  }

  /** Each of the first arguments, with its weight. */
  relation(allowed: IntegerSet, ...weights: number[]): Relation {
    const relation = new Relation(allowed);
    for (let index = 0; index < weights.length; index++) this.add(relation, this.term(index), weights[index]);
    return relation;
  }

  /** Compares `bound` with how often `value` is in the first argument. */
  counting(allowed: IntegerSet, value: Term, bound: Term): Relation {
    const relation = this.add(new Relation(allowed), bound, 1);
    relation.count = { terms: this.terms(0), value };
    return relation;
  }

  /** With more arguments than its operands, a connective has its value as the last. */
  valued(relation: Relation, operands: number): Relation[] {
    if (this.arity > operands) relation.flag = this.term(operands);
    return [relation];
  }
}

function linear(allowed: IntegerSet): Decoder {
  return (call) => {
    const relation = call.add(new Relation(allowed), call.term(2), -1);
    call.addWeighted(relation, call.term(0), call.term(1));
    return [relation];
  };
}

function connective(operation: Operation, operands: number): Decoder {
  return (call) => {
    const relation = new Relation(AT_LEAST_ZERO);
    let size = 0;
    for (let index = 0; index < operands; index++) size += call.addAll(relation, index, 1);
    relation.offset -= operation === MINIMUM ? size : 1;
    relation.connective = operation;
    return call.valued(relation, operands);
  };
}

function clause(call: Arguments): Relation[] {
  const relation = new Relation(AT_LEAST_ZERO);
  call.addAll(relation, 0, 1);
  const negatives = call.addAll(relation, 1, -1);
  relation.offset += negatives - 1;
  relation.connective = MAXIMUM;
  return [relation];
}

function opposite(call: Arguments): Relation[] {
  const relation = call.relation(ZERO, 1, 1);
  relation.offset--;
  return call.valued(relation, 2);
}

function member(call: Arguments, term: Term, set: IntegerSet): Relation {
  return call.add(new Relation(set), term, 1);
}

function membership(call: Arguments): Relation[] {
  const { terms } = call.model;
  if (!terms.isConstant(call.term(1))) throw UNREADABLE;
  return [member(call, call.term(0), terms.domain(call.term(1)))];
}

function cardinality(isClosed: boolean): Decoder {
  return (call) => {
    const cover = Array.from(call.terms(1));
    const limits = (allowed: IntegerSet, bounds: Int32Array): Relation[] =>
      cover.map((value, index) => call.counting(allowed, value, bounds[index]));
    const counts =
      call.arity === 3
        ? limits(ZERO, call.terms(2))
        : [...limits(AT_MOST_ZERO, call.terms(2)), ...limits(AT_LEAST_ZERO, call.terms(3))];
    const values = setOf(cover.map((value) => call.model.terms.lower(value)));
    return isClosed ? [...counts, ...Array.from(call.terms(0), (term) => member(call, term, values))] : counts;
  };
}

function allDifferent(call: Arguments): Relation[] {
  const { terms } = call.model;
  const values = setOfRanges(Array.from(call.terms(0), (term) => terms.domain(term)).flat());
  if (sizeOf(values) > MOST_DIFFERENT_VALUES) throw UNREADABLE;
  const one = terms.booleanConstant(true);
  return membersOf(values).map((value) => call.counting(AT_LEAST_ZERO, terms.integerConstant(value), one));
}

function slidingSum(call: Arguments): Relation[] {
  const [low, high, width] = [0, 1, 2].map((index) => call.model.terms.lower(call.term(index)));
  if (width < 1 || width > WIDEST_SLIDING_SUM) throw UNREADABLE;
  const items = call.terms(3);
  const allowed = rangeSet(low, high);
  return Array.from({ length: Math.max(0, items.length - width + 1) }, (_, first) =>
    items.subarray(first, first + width).reduce((window, term) => call.add(window, term, 1), new Relation(allowed)),
  );
}

const DECODERS: Readonly<Record<string, Decoder>> = {
  ...Object.fromEntries(
    Object.entries(COMPARISONS).flatMap(([name, allowed]): [string, Decoder][] => [
      [`int_${name}`, (call) => [call.relation(allowed, 1, -1)]],
      [`bool_${name}`, (call) => [call.relation(allowed, 1, -1)]],
      [`int_lin_${name}`, linear(allowed)],
      [`bool_lin_${name}`, linear(allowed)],
      [`count_${name}`, (call) => [call.counting(allowed, call.term(1), call.term(2))]],
    ]),
  ),
  bool2int: (call) => [call.relation(ZERO, 1, -1)],
  int_plus: (call) => [call.relation(ZERO, 1, 1, -1)],
  bool_not: opposite,
  bool_ne: opposite,
  bool_xor: opposite,
  bool_and: connective(MINIMUM, 2),
  bool_or: connective(MAXIMUM, 2),
  array_bool_and: connective(MINIMUM, 1),
  array_bool_or: connective(MAXIMUM, 1),
  bool_clause: clause,
  set_in: membership,
  global_cardinality: cardinality(false),
  global_cardinality_low_up: cardinality(false),
  global_cardinality_closed: cardinality(true),
  global_cardinality_low_up_closed: cardinality(true),
  all_different_int: allDifferent,
  sliding_sum: slidingSum,
};

const RESULTS: readonly [stem: RegExp, argument: number][] = [
  [/^(bool2int|bool_not|int_abs|array_bool_(and|or|xor))$/, 1],
  [/^(bool_(and|or|xor)|count_eq|int_(plus|times|div|mod|pow|pow_fixed|max|min))$/, 2],
  [/^array_int_(maximum|minimum)$/, 0],
  [/element|^stretch.*_cost$/, -1],
];

export function builtinOf(name: string): Builtin {
  const [, stem, ending] = /^(?:fzn_)?(.*?)(_reif|_imp)?$/.exec(name)!;
  const suffix = ending as Builtin["suffix"];
  const result = suffix ? -1 : RESULTS.find(([pattern]) => pattern.test(stem))?.[1];
  const isConjunction = /^(global_cardinality|all_different|sliding_sum)/.test(stem);
  const decode = Object.hasOwn(DECODERS, stem) && !(suffix && isConjunction) ? DECODERS[stem] : undefined;
  let kind = decode ? Kind.Relations : Kind.Other;
  if (!suffix && /^(int_m(ax|in)|array_int_m(ax|in)imum)$/.test(stem)) kind = Kind.Extremum;
  if (!suffix && /^(stretch|regular)/.test(stem)) kind = Kind.Sequence;
  const equates = kind === Kind.Relations && /_eq$|^bool_(ne|xor)$/.test(stem);
  const isLinearEquation = !suffix && stem.endsWith("lin_eq");
  const isCardinality = !suffix && stem.startsWith("global_cardinality");
  const mayRepeat = kind !== Kind.Sequence && !isCardinality;
  return { kind, stem, suffix, result, equates, isLinearEquation, isCardinality, mayRepeat, decode };
}

/** The relations whose conjunction is a constraint of the kind `Relations`. None has a fixed flag. */
export function relationsOf(model: Model, constraint: number, { decode, suffix }: Builtin): Relation[] {
  const { terms, constraints } = model;
  const call = new Arguments(model, constraint, constraints.arity(constraint) - (suffix ? 1 : 0));
  const relations = decode!(call);
  if (relations.length !== 1) return relations;
  const relation = relations[0];
  if (suffix) {
    if (relation.flag !== NO_TERM) throw UNREADABLE;
    relation.flag = call.term(call.arity);
    relation.isImplied = suffix === "_imp";
  }
  if (relation.flag === NO_TERM || terms.lower(relation.flag) !== terms.upper(relation.flag)) return relations;
  if (terms.lower(relation.flag) === 0) {
    if (relation.isImplied) return [];
    relation.allowed = relation.allowed === NOT_ZERO ? ZERO : complement(relation.allowed);
    relation.connective = undefined;
  }
  relation.flag = NO_TERM;
  return relations;
}

/** The least and the greatest sum that the declared domains allow, without the term `omitted`. */
export function declaredRangeOf({ terms }: Model, relation: Relation, omitted: Term): Range {
  const range: [number, number] = [relation.offset - (relation.count?.terms.length ?? 0), relation.offset];
  relation.terms.forEach((term, index) => {
    const weight = relation.weights[index];
    if (term === omitted) return;
    range[0] += weight * (weight > 0 ? terms.lower(term) : terms.upper(term));
    range[1] += weight * (weight > 0 ? terms.upper(term) : terms.lower(term));
  });
  return range;
}

/** Whether the declared domains alone make the relation true. */
export function holdsAlways(model: Model, relation: Relation): boolean {
  const [lower, upper] = declaredRangeOf(model, relation, NO_TERM);
  return relation.allowed.some(([low, high]) => low <= lower && upper <= high);
}

/**
 * The relation's set, changed only where the declared domains keep the sum from going, to a half-line if that can be
 * done. So `x = 1` on `0..1` becomes `x >= 1`, which shows that it holds more readily as `x` rises.
 */
export function widenedSetOf(model: Model, relation: Relation): IntegerSet {
  const { allowed } = relation;
  if (trendOf(allowed) !== 0) return allowed;
  const [lower, upper] = declaredRangeOf(model, relation, NO_TERM);
  if (!Number.isSafeInteger(lower) || !Number.isSafeInteger(upper)) return allowed;
  const within = allowed.filter(([low, high]) => low <= upper && high >= lower);
  if (within.length !== 1) return allowed;
  if (contains(within, lower)) return within[0][1] === 0 ? AT_MOST_ZERO : rangeSet(-Infinity, within[0][1]);
  if (contains(within, upper)) return within[0][0] === 0 ? AT_LEAST_ZERO : rangeSet(within[0][0], Infinity);
  return allowed;
}

/** 1 if a value stays in the set as it rises, −1 if it does as it falls, and otherwise 0. */
export function trendOf(set: IntegerSet): number {
  return set.length !== 1 ? 0 : set[0][1] === Infinity ? 1 : set[0][0] === -Infinity ? -1 : 0;
}
