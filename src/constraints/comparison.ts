import { type Literal, not } from "../engine/literal.js";
import { complement } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { type Definition, type Definitions, integerFunction, relation } from "./definition.js";
import { type Comparison, comparisons } from "./linear/index.js";
import { type Sum, SumBuilder } from "./linear/sum.js";

const PAIR = ["var int", "var int"] as const;

function differenceOf(builder: Builder, left: IntegerVariable, right: IntegerVariable): Sum {
  return new SumBuilder(builder).add(1, left).add(-1, right).build();
}

/** The literal for `left = right`. */
export function reifyEqual(builder: Builder, left: IntegerVariable, right: IntegerVariable): Literal {
  if (right.isConstant) return left.equals(right.minimum);
  if (left.isConstant) return right.equals(left.minimum);
  return comparisons.eq.reify(builder, differenceOf(builder, left, right));
}

export function postEqual(builder: Builder, left: IntegerVariable, right: IntegerVariable): void {
  left.restrict(right.domain);
  right.restrict(left.domain);
  comparisons.eq.post(builder, differenceOf(builder, left, right));
}

export function postUnequal(builder: Builder, left: IntegerVariable, right: IntegerVariable): void {
  if (right.isConstant) left.restrict(complement(right.domain));
  else if (left.isConstant) right.restrict(complement(left.domain));
  else comparisons.ne.post(builder, differenceOf(builder, left, right));
}

function ordering({ reify, post }: Comparison): Definition {
  return relation(
    PAIR,
    (builder, left, right) => reify(builder, differenceOf(builder, left, right)),
    (builder, left, right) => post(builder, differenceOf(builder, left, right)),
  );
}

export const comparisonConstraints: Definitions = {
  int_eq: { ...relation(PAIR, reifyEqual), ...integerFunction(["var int"], (_, variable) => variable, postEqual) },
  int_ne: relation(PAIR, (builder, left, right) => not(reifyEqual(builder, left, right)), postUnequal),
  int_le: ordering(comparisons.le),
  int_lt: ordering(comparisons.lt),
  int_ge: ordering(comparisons.ge),
  int_gt: ordering(comparisons.gt),
  set_in: relation(
    ["var int", "set"],
    (_, variable, set) => variable.among(set),
    (_, variable, set) => variable.restrict(set),
  ),
};
