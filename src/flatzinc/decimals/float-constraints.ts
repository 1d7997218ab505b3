// What each of FlatZinc's float constraints says: how a sum compares, what a function gives, or where a value lies.
import { type Argument, isArray } from "../../model/constraint-store.js";
import type { Model } from "../../model/model.js";
import { type Term, TermType } from "../../model/term-store.js";
import { InputError } from "../../support/input-error.js";
import type { Range } from "../../support/integer-set.js";
import { Fraction, ONE, ZERO } from "./fraction.js";
import { hull, type IntegerModel, type Relation, type Scaled } from "./integer-model.js";

/** All terms are the source's. `condition` is the Boolean of a `_reif` or `_imp`. */
export type FloatConstraint = (Comparison | Calculation | Membership) & {
  readonly condition?: { readonly suffix: string; readonly term: Term };
};

export interface Comparison {
  readonly kind: "comparison";
  readonly coefficients: readonly number[];
  readonly operands: readonly Term[];
  readonly relation: Relation;
  readonly limit: number;
}

export interface Calculation {
  readonly kind: "calculation";
  readonly operands: readonly Term[];
  readonly result: Term;
  /** Gives nothing where the results are not the multiples of one unit. */
  readonly calculate: (target: IntegerModel, operands: Scaled[]) => Scaled | undefined;
}

export interface Membership {
  readonly kind: "membership";
  readonly operands: readonly [Term];
  readonly ranges: readonly Range[];
}

/** Reads the arguments of one constraint from left to right, and checks their types. */
class Arguments {
  private index = 0;

  constructor(
    private readonly model: Model,
    private readonly constraint: number,
  ) {}

  float(): Term {
    return this.take("var float")[0];
  }

  floats(): Term[] {
    return this.take("array of var float");
  }

  number(): number {
    return this.model.terms.lower(this.take("float")[0]);
  }

  numbers(): number[] {
    return this.take("array of float").map((term) => this.model.terms.lower(term));
  }

  /** Integers pass for floats. */
  take(type: `${"array of " | ""}${"var " | ""}${"float" | "int" | "bool"}`): Term[] {
    const { terms, constraints } = this.model;
    if (this.index === constraints.arity(this.constraint)) this.refuse("has too few arguments");
    const argument: Argument = constraints.argument(this.constraint, this.index++);
    const given = isArray(argument) ? Array.from(constraints.arrayTerms(argument)) : [argument];
    const fits = (term: Term): boolean =>
      (terms.type(term) === (type.endsWith("bool") ? TermType.Boolean : TermType.Integer) ||
        (terms.type(term) === TermType.Float && type.endsWith("float"))) &&
      (type.includes("var") || terms.isConstant(term));
    if (isArray(argument) !== type.startsWith("array") || !given.every(fits))
      this.refuse(`needs the type ${type} in argument ${this.index}`);
    return given;
  }

  end(): void {
    if (this.index < this.model.constraints.arity(this.constraint)) this.refuse("has too many arguments");
  }

  refuse(complaint: string): never {
    const { constraints } = this.model;
    throw new InputError(`${constraints.name(this.constraint)} ${complaint}`, constraints.position(this.constraint));
  }
}

type Reading = (call: Arguments) => FloatConstraint;

function comparison(coefficients: number[], operands: Term[], relation: Relation, limit: number = 0): Comparison {
  return { kind: "comparison", coefficients, operands, relation, limit };
}

function linear(relation: Relation): Reading {
  return (call) => {
    const [coefficients, operands] = [call.numbers(), call.floats()];
    if (coefficients.length !== operands.length)
      call.refuse(`has ${coefficients.length} coefficients for ${operands.length} variables`);
    return comparison(coefficients, operands, relation, call.number());
  };
}

function membership(call: Arguments, operand: Term, ends: number[]): Membership {
  if (ends.length % 2 === 1) call.refuse("needs two ends for each range");
  const ranges = Array.from({ length: ends.length / 2 }, (_, index): Range => [ends[2 * index], ends[2 * index + 1]]);
  return { kind: "membership", operands: [operand], ranges };
}

function calculation(operands: Term[], result: Term, calculate: Calculation["calculate"]): Calculation {
  return { kind: "calculation", operands, result, calculate };
}

function binary(calculate: Calculation["calculate"]): Reading {
  return (call) => calculation([call.float(), call.float()], call.float(), calculate);
}

/** A function whose result is one of its operands. */
function choice(post: (target: IntegerModel, operands: Term[], result: Term) => void): Calculation["calculate"] {
  return (target, operands) => {
    const { terms, unit } = target.align(operands);
    const term = target.variable(target.hull(terms));
    post(target, terms, term);
    return { term, unit };
  };
}

function extremum(name: string): Reading {
  const calculate = choice((target, operands, result) => target.add(name, result, target.array(operands)));
  return (call) => {
    const result = call.float();
    return calculation(call.floats(), result, calculate);
  };
}

const element: Reading = (call) => {
  const [index] = call.take("var int");
  const calculate = choice((target, entries, result) => {
    const isFixed = entries.every((entry) => target.model.terms.isConstant(entry));
    const name = isFixed ? "array_int_element" : "array_var_int_element";
    target.add(name, target.copy(index), target.array(entries), result);
  });
  return calculation(call.floats(), call.float(), calculate);
};

function absolute(target: IntegerModel, [{ term, unit }]: Scaled[]): Scaled {
  const [low, high] = target.range(term);
  const result = target.variable([0, Math.max(-low, high)]);
  target.add("int_abs", term, result);
  return { term: result, unit };
}

function constantOf(target: IntegerModel, { term, unit }: Scaled): Fraction | undefined {
  const { terms } = target.model;
  return terms.isConstant(term) ? unit.times(new Fraction(BigInt(terms.lower(term)))) : undefined;
}

function product(target: IntegerModel, [left, right]: Scaled[]): Scaled {
  const [first, second] = [constantOf(target, left), constantOf(target, right)];
  if (first || second) return target.sum([first ? [first, right] : [second!, left]], ZERO);
  const corners = target.range(left.term).flatMap((a) => target.range(right.term).map((b) => a * b || 0));
  const term = target.variable(hull(corners));
  target.add("int_times", left.term, right.term, term);
  return { term, unit: left.unit.times(right.unit) };
}

function quotient(target: IntegerModel, [dividend, divisor]: Scaled[]): Scaled | undefined {
  const constant = constantOf(target, divisor);
  return constant?.sign ? target.sum([[ONE.over(constant), dividend]], ZERO) : undefined;
}

/** Any higher power of 2 is beyond the exact range. */
const LARGEST_EXPONENT = 53;

function power(target: IntegerModel, [base, exponent]: Scaled[]): Scaled | undefined {
  const count = constantOf(target, exponent)?.toNumber() ?? NaN;
  if (!Number.isInteger(count) || count < 0 || count > LARGEST_EXPONENT) return undefined;
  return Array.from({ length: count }).reduce(
    (result: Scaled) => product(target, [result, base]),
    target.constant(ONE),
  );
}

const RELATIONS = ["eq", "ne", "le", "lt"] as const;
const TRANSCENDENTAL = "sqrt exp ln log10 log2 sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh".split(" ");

const READINGS = new Map<string, Reading>([
  ...RELATIONS.flatMap((relation): [string, Reading][] => [
    [`float_${relation}`, (call) => comparison([1, -1], [call.float(), call.float()], relation)],
    [`float_lin_${relation}`, linear(relation)],
  ]),
  ["float_plus", (call) => comparison([1, 1, -1], [call.float(), call.float(), call.float()], "eq")],
  ["float_in", (call) => membership(call, call.float(), [call.number(), call.number()])],
  ["float_dom", (call) => membership(call, call.float(), call.numbers())],
  ["int2float", (call) => calculation(call.take("var int"), call.float(), (_, [value]) => value)],
  ["float_abs", (call) => calculation([call.float()], call.float(), absolute)],
  ["float_max", binary(choice((target, operands, result) => target.add("int_max", ...operands, result)))],
  ["float_min", binary(choice((target, operands, result) => target.add("int_min", ...operands, result)))],
  ["float_times", binary(product)],
  ["float_div", binary(quotient)],
  ["float_pow", binary(power)],
  ["array_float_maximum", extremum("array_int_maximum")],
  ["array_float_minimum", extremum("array_int_minimum")],
  ["array_float_element", element],
  ["array_var_float_element", element],
  ["array_var_float_element_nonshifted", element],
  ...TRANSCENDENTAL.map((name): [string, Reading] => [
    `float_${name}`,
    (call) => calculation([call.float()], call.float(), () => undefined),
  ]),
]);

const REIFIED = /_(reif|imp)$/;

export function isFloatConstraint(name: string): boolean {
  return READINGS.has(name.replace(REIFIED, ""));
}

/** Throws `InputError` if the arguments do not fit the name. */
export function readFloatConstraint(model: Model, constraint: number): FloatConstraint {
  const name = model.constraints.name(constraint);
  const call = new Arguments(model, constraint);
  const meaning = READINGS.get(name.replace(REIFIED, ""))!(call);
  const suffix = REIFIED.exec(name)?.[0];
  const condition = suffix === undefined ? undefined : { suffix, term: call.take("var bool")[0] };
  call.end();
  return { ...meaning, condition };
}
