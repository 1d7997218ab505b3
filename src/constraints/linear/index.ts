import { type Literal, not } from "../../engine/literal.js";
import { InputError } from "../../support/input-error.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { type Definition, type Definitions, relation } from "../definition.js";
import { postAtMostZero, postNonZero, postZero, reifyAtMostZero, reifyZero } from "./post.js";
import { negation, plus, type Sum, SumBuilder } from "./sum.js";
import { postEqualValues, postUnequalValues, smallPair } from "./value-pairs.js";

/** How a sum compares with zero. */
export interface Comparison {
  readonly reify: (builder: Builder, sum: Sum) => Literal;
  readonly post: (builder: Builder, sum: Sum) => void;
}

function atMostZero(rewrite: (sum: Sum) => Sum): Comparison {
  return {
    reify: (builder, sum) => reifyAtMostZero(builder, rewrite(sum)),
    post: (builder, sum) => postAtMostZero(builder, rewrite(sum)),
  };
}

export const comparisons = {
  eq: {
    reify: (builder, sum) => smallPair(sum)?.reify(builder) ?? reifyZero(builder, sum),
    post: (builder, sum) => {
      const pair = smallPair(sum);
      if (pair) postEqualValues(builder, pair);
      else postZero(builder, sum);
    },
  },
  ne: {
    reify: (builder, sum) => not(smallPair(sum)?.reify(builder) ?? reifyZero(builder, sum)),
    post: (builder, sum) => {
      const pair = smallPair(sum);
      if (pair) postUnequalValues(builder, pair);
      else postNonZero(builder, sum);
    },
  },
  le: atMostZero((sum) => sum),
  lt: atMostZero((sum) => plus(sum, 1)),
  ge: atMostZero(negation),
  gt: atMostZero((sum) => plus(negation(sum), 1)),
} satisfies Record<string, Comparison>;

function weightedSum(builder: Builder, coefficients: number[], variables: IntegerVariable[]): SumBuilder {
  if (coefficients.length !== variables.length) {
    throw new InputError(`there are ${coefficients.length} coefficients for ${variables.length} variables`);
  }
  const sum = new SumBuilder(builder);
  variables.forEach((variable, index) => sum.add(coefficients[index], variable));
  return sum;
}

function integerLinear({ reify, post }: Comparison): Definition {
  const sumOf = (builder: Builder, coefficients: number[], variables: IntegerVariable[], total: IntegerVariable): Sum =>
    weightedSum(builder, coefficients, variables).add(-1, total).build();
  return relation(
    ["int[]", "var int[]", "var int"],
    (builder, ...values) => reify(builder, sumOf(builder, ...values)),
    (builder, ...values) => post(builder, sumOf(builder, ...values)),
  );
}

function booleanLinear({ reify, post }: Comparison): Definition {
  const sumOf = (builder: Builder, coefficients: number[], literals: Literal[], total: IntegerVariable): Sum => {
    const variables = literals.map((literal) => builder.indicator(literal));
    return weightedSum(builder, coefficients, variables).add(-1, total).build();
  };
  return relation(
    ["int[]", "var bool[]", "var int"],
    (builder, ...values) => reify(builder, sumOf(builder, ...values)),
    (builder, ...values) => post(builder, sumOf(builder, ...values)),
  );
}

function addition(builder: Builder, ...variables: IntegerVariable[]): Sum {
  return weightedSum(builder, [1, 1, -1], variables).build();
}

export const linearConstraints: Definitions = {
  ...Object.fromEntries(
    Object.entries(comparisons).flatMap(([name, comparison]) => [
      [`int_lin_${name}`, integerLinear(comparison)],
      [`bool_lin_${name}`, booleanLinear(comparison)],
    ]),
  ),
  int_plus: relation(
    ["var int", "var int", "var int"],
    (builder, ...variables) => comparisons.eq.reify(builder, addition(builder, ...variables)),
    (builder, ...variables) => comparisons.eq.post(builder, addition(builder, ...variables)),
  ),
};
