import { not } from "../../engine/literal.js";
import { complement, membersOf, rangeSet } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { comparisons } from "../linear/index.js";
import { postAtMostZero } from "../linear/post.js";
import { SumBuilder } from "../linear/sum.js";
import { postTable } from "../table.js";
import { postProduct } from "./product.js";

/** Both truncate, so a remainder has the sign of the dividend. */
export type DivisionResult = "quotient" | "remainder";

export function postDivision(
  builder: Builder,
  kind: DivisionResult,
  dividend: IntegerVariable,
  divisor: IntegerVariable,
  result: IntegerVariable,
): void {
  divisor.restrict(complement(rangeSet(0, 0)));
  if (builder.context.refuted) return;
  const divide = (left: number, right: number): number =>
    (kind === "quotient" ? Math.trunc(left / right) : left % right) + 0;
  if (dividend === divisor) {
    result.restrict(rangeSet(divide(1, 1), divide(1, 1)));
  } else if (divisor.isConstant && dividend.isSmall) {
    const rows = membersOf(dividend.domain).map((value) => [value, divide(value, divisor.minimum)]);
    postTable(builder, [dividend, result], rows);
  } else if (kind === "quotient") {
    const remainder = partOf(builder, dividend);
    postEuclid(builder, dividend, divisor, result, remainder);
  } else {
    const quotient = builder.newInteger(rangeSet(0 - magnitude(dividend), magnitude(dividend)));
    postEuclid(builder, dividend, divisor, quotient, result);
  }
}

/** `dividend = divisor · quotient + remainder`. Neither part exceeds the dividend, so both are in the exact range. */
function postEuclid(
  builder: Builder,
  dividend: IntegerVariable,
  divisor: IntegerVariable,
  quotient: IntegerVariable,
  remainder: IntegerVariable,
): void {
  remainder.restrict(rangeSet(1 - magnitude(divisor), magnitude(divisor) - 1));
  const multiple = partOf(builder, dividend);
  postProduct(builder, divisor, quotient, multiple);
  comparisons.eq.post(builder, new SumBuilder(builder).add(1, multiple).add(1, remainder).add(-1, dividend).build());
  for (const part of [multiple, remainder]) {
    builder.clause([not(dividend.atLeast(0)), part.atLeast(0)]);
    builder.clause([not(dividend.atMost(0)), part.atMost(0)]);
  }
  for (const sign of [1, -1]) {
    const excess = (divisorSign: number): SumBuilder =>
      new SumBuilder(builder).add(sign, remainder).add(-divisorSign, divisor).addConstant(1);
    postAtMostZero(builder, excess(1).build(), divisor.atLeast(0));
    postAtMostZero(builder, excess(-1).build(), not(divisor.atLeast(0)));
  }
}

/** A new variable between 0 and `whole`. */
function partOf(builder: Builder, whole: IntegerVariable): IntegerVariable {
  return builder.newInteger(rangeSet(Math.min(0, whole.minimum), Math.max(0, whole.maximum)));
}

function magnitude({ minimum, maximum }: IntegerVariable): number {
  return Math.max(Math.abs(minimum), Math.abs(maximum));
}
