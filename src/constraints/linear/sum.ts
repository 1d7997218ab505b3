import { isPositive, type Literal, not, type View } from "../../engine/literal.js";
import { InputError } from "../../support/input-error.js";
import { membersOf, sizeOf } from "../../support/integer-set.js";
import { BinaryVariable } from "../../variables/binary-variable.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { MappedVariable } from "../../variables/mapped-variable.js";
import { OffsetVariable } from "../../variables/offset-variable.js";

/** A function of another variable with at most this many values is summed as steps between them. */
const MOST_STEPS = 8;

export interface LiteralTerm {
  readonly weight: number;
  readonly literal: Literal;
}

export interface IntegerTerm {
  readonly coefficient: number;
  readonly variable: IntegerVariable;
}

export interface ViewTerm {
  /** Positive. */
  readonly coefficient: number;
  readonly view: View;
}

/** `constant + Σ weight · literal + Σ coefficient · variable`, with positive weights and nothing repeated or fixed. */
export interface Sum {
  readonly constant: bigint;
  readonly literals: readonly LiteralTerm[];
  readonly integers: readonly IntegerTerm[];
}

/** Gathers a `Sum`. Booleans and aliases dissolve into the literals and variables behind them. */
export class SumBuilder {
  private constant = 0n;
  /** Keyed by positive literal. */
  private readonly weights = new Map<Literal, number>();
  private readonly coefficients = new Map<IntegerVariable, number>();

  constructor(private readonly builder: Builder) {}

  addConstant(value: number, times: number = 1): this {
    if (value !== 0) this.constant += BigInt(value) * BigInt(times);
    return this;
  }

  addLiteral(weight: number, literal: Literal): this {
    const { context } = this.builder;
    if (!context.isUnassigned(literal)) return this.addConstant(context.isTrue(literal) ? weight : 0);
    if (!isPositive(literal)) return this.addConstant(weight).addLiteral(-weight, not(literal));
    this.weights.set(literal, exactSum(this.weights.get(literal) ?? 0, weight));
    return this;
  }

  add(coefficient: number, variable: IntegerVariable): this {
    if (variable.isConstant) return this.addConstant(variable.minimum, coefficient);
    if (variable instanceof OffsetVariable) {
      return this.addConstant(variable.offset, coefficient).add(coefficient, variable.source);
    }
    const stepsAreExact = Math.abs(coefficient) * (variable.maximum - variable.minimum) < 2 ** 40;
    if (stepsAreExact && variable instanceof BinaryVariable) {
      this.addConstant(variable.low, coefficient);
      return this.addLiteral(coefficient * (variable.high - variable.low), variable.literal);
    }
    if (stepsAreExact && variable instanceof MappedVariable && sizeOf(variable.domain) <= MOST_STEPS) {
      return this.addSteps(coefficient, variable);
    }
    this.coefficients.set(variable, exactSum(this.coefficients.get(variable) ?? 0, coefficient));
    return this;
  }

  build(): Sum {
    let { constant } = this;
    const literals: LiteralTerm[] = [];
    for (const [literal, weight] of this.weights) {
      if (weight > 0) literals.push({ weight, literal });
      if (weight >= 0) continue;
      literals.push({ weight: -weight, literal: not(literal) });
      constant += BigInt(weight);
    }
    const integers = Array.from(this.coefficients, ([variable, coefficient]) => ({ coefficient, variable }));
    return { constant, literals, integers: integers.filter(({ coefficient }) => coefficient !== 0) };
  }

  private addSteps(coefficient: number, variable: IntegerVariable): this {
    const values = membersOf(variable.domain);
    this.addConstant(values[0], coefficient);
    for (let step = 1; step < values.length; step++) {
      this.addLiteral(coefficient * (values[step] - values[step - 1]), variable.among([[values[step], Infinity]]));
    }
    return this;
  }
}

export function plus(sum: Sum, amount: number): Sum {
  return { ...sum, constant: sum.constant + BigInt(amount) };
}

export function negation(sum: Sum): Sum {
  return {
    constant: sum.literals.reduce((constant, { weight }) => constant - BigInt(weight), -sum.constant),
    literals: sum.literals.map(({ weight, literal }) => ({ weight, literal: not(literal) })),
    integers: sum.integers.map(({ coefficient, variable }) => ({ coefficient: -coefficient, variable })),
  };
}

function exactSum(left: number, right: number): number {
  if (Number.isSafeInteger(left + right)) return left + right;
  throw new InputError("the coefficients of one variable add up to more than the exact range of ±(2^53 − 1)");
}
