import { type Argument, isArray } from "../../model/constraint-store.js";
import { Model } from "../../model/model.js";
import { type Term, TermType } from "../../model/term-store.js";
import type { Position } from "../../support/input-error.js";
import { contains, type IntegerSet, type Range, rangeSet, setOfRanges } from "../../support/integer-set.js";
import { commonUnit, Fraction, fractionOf, inUnits, ONE, ZERO } from "./fraction.js";

/** A float as an integer term times a positive unit. The constant 0 has the unit 0, which fits any other. */
export interface Scaled {
  readonly term: Term;
  readonly unit: Fraction;
}

export type Summand = readonly [coefficient: Fraction, value: Scaled];

export type Relation = "eq" | "ne" | "le" | "lt";

/** The `_reif` or `_imp` of a comparison, with its Boolean. */
export interface Condition {
  readonly suffix: string;
  readonly term: Term;
}

/** Thrown where an integer would leave the exact range. */
export class TooFine extends Error {}

const LIMIT = Number.MAX_SAFE_INTEGER;

/** The model that takes the place of one with floats, and exact arithmetic that adds its constraints to it. */
export class IntegerModel {
  readonly model = new Model();
  /** Given to the constraints and variables that are added. */
  position: Position = { line: 0, column: 0 };
  name = "";
  private readonly copies: Int32Array;
  private readonly arrayCopies = new Map<Argument, Argument>();
  private readonly fractions = new Map<number, Fraction>();
  private readonly multiples = new Map<string, Term>();

  /** Variables keep their order, which the compiler and the search go by. */
  constructor(private readonly source: Model) {
    this.copies = new Int32Array(source.terms.count).fill(-1);
    for (let term = 0; term < source.terms.count; term++) {
      if (source.terms.type(term) !== TermType.Float) this.copy(term);
    }
  }

  /** An argument of the source as it stands. A float stays one, for the compiler to refuse. */
  copy(argument: Argument): Argument {
    if (!isArray(argument)) {
      if (this.copies[argument] < 0) this.copies[argument] = this.copyTerm(argument);
      return this.copies[argument];
    }
    let copy = this.arrayCopies.get(argument);
    if (copy === undefined) {
      copy = this.array(this.source.constraints.arrayTerms(argument).map((term) => this.copy(term)));
      this.arrayCopies.set(argument, copy);
    }
    return copy;
  }

  array(terms: ArrayLike<Term>): Argument {
    return this.model.constraints.addArray(terms);
  }

  add(name: string, ...callArguments: Argument[]): void {
    this.model.constraints.add(name, callArguments, this.position.line, this.position.column);
  }

  fraction(value: number): Fraction {
    let fraction = this.fractions.get(value);
    if (!fraction) this.fractions.set(value, (fraction = fractionOf(value)));
    return fraction;
  }

  constant(value: Fraction): Scaled {
    return { term: this.model.terms.integerConstant(value.sign), unit: commonUnit(value, ZERO) };
  }

  range(term: Term): Range {
    return [this.model.terms.lower(term), this.model.terms.upper(term)];
  }

  /** The least range that holds the values of all the terms. */
  hull(terms: readonly Term[]): Range {
    return terms.length > 0 ? hull(terms.flatMap((term) => this.range(term))) : [1, 0];
  }

  variable([low, high]: Range): Term {
    if ([low, high].some((bound) => Number.isFinite(bound) && Math.abs(bound) > LIMIT)) throw new TooFine();
    return this.model.terms.addVariable(TermType.Integer, this.name, low + 0, high + 0);
  }

  /** The values as integers of one unit. */
  align(values: readonly Scaled[]): { terms: Term[]; unit: Fraction } {
    const unit = unitOf(values.map(({ unit }) => unit));
    return { terms: values.map((value) => this.multiple(value.term, wholeNumber(value.unit.over(unit)))), unit };
  }

  sum(summands: readonly Summand[], constant: Fraction): Scaled {
    const { terms, weights, offset } = this.gather(summands);
    const total = offset.plus(constant);
    if (terms.length === 0) return this.constant(total);
    const unit = unitOf([...weights, total]);
    const factors = weights.map((weight) => wholeNumber(weight.over(unit)));
    return { term: this.integerSum(factors, terms, wholeNumber(total.over(unit))), unit };
  }

  /** The limit is a double, because only beside the unit of the sum can its rounding be told from its digits. */
  compare(summands: readonly Summand[], relation: Relation, limit: number, condition?: Condition): void {
    const { terms, weights, offset } = this.gather(summands);
    const unit = unitOf([...weights, offset]);
    const factors = weights.map((weight) => wholeNumber(weight.over(unit)));
    const { up, down } = inUnits(limit, unit);
    const whole = { eq: (up + down) / 2n, ne: (up + down) / 2n, le: down, lt: up - 1n }[relation];
    const total = Number(whole - offset.over(unit).numerator);
    const [low, high] = this.rangeOfSum(factors, terms, 0);
    const isInequality = relation === "le" || relation === "lt";
    const add = (name: string, ...callArguments: Argument[]): void =>
      this.add(name + (condition?.suffix ?? ""), ...callArguments, ...(condition ? [condition.term] : []));
    const settle = (holds: boolean): void => add("int_eq", this.integer(Number(holds)), this.integer(1));
    if (!isInequality && up > down) return settle(relation === "ne");
    if (terms.length === 0) return settle(isInequality ? total >= 0 : (total === 0) === (relation === "eq"));
    if (Math.abs(total) > LIMIT && Math.max(-low, high) <= LIMIT)
      return settle(isInequality ? total > 0 : relation === "ne");
    add(`int_lin_${isInequality ? "le" : relation}`, this.integers(factors), this.array(terms), this.integer(total));
  }

  /** Holds a value to ranges of floats, whose ends may be infinite. */
  restrict({ term, unit }: Scaled, ranges: readonly Range[]): void {
    const allowed = this.setInUnits(ranges, unit);
    const { terms } = this.model;
    if (!terms.isConstant(term)) terms.restrict(term, allowed);
    else if (!contains(allowed, terms.lower(term))) this.add("int_eq", this.integer(0), this.integer(1));
  }

  /** The multiples of the unit that lie in the ranges. An end beyond the exact range limits nothing within it. */
  setInUnits(ranges: readonly Range[], unit: Fraction): IntegerSet {
    const step = unitOf([unit]);
    const parts = ranges.flatMap(([low, high]) => {
      const first = Number.isFinite(low) ? Number(inUnits(low, step).up) : low;
      const last = Number.isFinite(high) ? Number(inUnits(high, step).down) : high;
      if (first > LIMIT || last < -LIMIT) throw new TooFine();
      return rangeSet(first < -LIMIT ? -Infinity : first, last > LIMIT ? Infinity : last);
    });
    return setOfRanges(parts);
  }

  integer(value: number): Term {
    if (!Number.isSafeInteger(value)) throw new TooFine();
    return this.model.terms.integerConstant(value);
  }

  private integers(values: readonly number[]): Argument {
    return this.array(values.map((value) => this.integer(value)));
  }

  private copyTerm(term: Term): Term {
    const [from, to] = [this.source.terms, this.model.terms];
    const [type, name, lower] = [from.type(term), from.name(term), from.lower(term)];
    if (name !== undefined) {
      const copy = to.addVariable(type, name, lower, from.upper(term));
      if (from.hasGaps(term)) to.restrict(copy, from.domain(term));
      return copy;
    }
    if (type === TermType.Set) return to.setConstant(from.domain(term));
    if (type === TermType.Boolean) return to.booleanConstant(lower === 1);
    return type === TermType.Float ? to.floatConstant(lower) : to.integerConstant(lower);
  }

  /** Each variable once, with a weight that is not zero, and the total of the constants. */
  private gather(summands: readonly Summand[]): { terms: Term[]; weights: Fraction[]; offset: Fraction } {
    const { terms } = this.model;
    const weights = new Map<Term, Fraction>();
    let offset = ZERO;
    for (const [coefficient, { term, unit }] of summands) {
      const weight = unit === ONE ? coefficient : coefficient.times(unit);
      if (terms.isConstant(term)) offset = offset.plus(weight.times(new Fraction(BigInt(terms.lower(term)))));
      else weights.set(term, weights.get(term)?.plus(weight) ?? weight);
    }
    for (const [term, weight] of weights) if (weight.sign === 0) weights.delete(term);
    return { terms: [...weights.keys()], weights: [...weights.values()], offset };
  }

  private multiple(term: Term, factor: number): Term {
    if (this.model.terms.isConstant(term)) return this.integer(factor * this.model.terms.lower(term));
    const key = `${factor} ${term}`;
    if (!this.multiples.has(key)) this.multiples.set(key, this.integerSum([factor], [term], 0));
    return this.multiples.get(key)!;
  }

  private integerSum(factors: readonly number[], terms: readonly Term[], constant: number): Term {
    if (terms.length === 1 && factors[0] === 1 && constant === 0) return terms[0];
    const result = this.variable(this.rangeOfSum(factors, terms, constant));
    this.add("int_lin_eq", this.integers([...factors, -1]), this.array([...terms, result]), this.integer(-constant));
    return result;
  }

  private rangeOfSum(factors: readonly number[], terms: readonly Term[], constant: number): Range {
    const end = (side: number): number => {
      let total = BigInt(constant);
      for (const [index, term] of terms.entries()) {
        const bound = this.range(term)[side * factors[index] > 0 ? 1 : 0];
        if (!Number.isFinite(bound)) return side * Infinity;
        total += BigInt(factors[index]) * BigInt(bound);
      }
      return Number(total);
    };
    return [end(-1), end(1)];
  }
}

export function hull(values: readonly number[]): Range {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** The greatest unit that measures all the values. */
function unitOf(values: readonly Fraction[]): Fraction {
  let unit = ZERO;
  for (const value of new Set(values)) {
    unit = commonUnit(unit, value);
    // Stopping here keeps the fractions short, whatever the input.
    if (Math.abs(value.toNumber()) > LIMIT * unit.toNumber()) throw new TooFine();
  }
  return unit.sign === 0 ? ONE : unit;
}

function wholeNumber({ numerator }: Fraction): number {
  if (!Number.isSafeInteger(Number(numerator))) throw new TooFine();
  return Number(numerator);
}
