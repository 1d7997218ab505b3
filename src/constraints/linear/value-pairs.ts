import { type Literal, not } from "../../engine/literal.js";
import { membersOf, sizeOf } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { Sum } from "./sum.js";

const MOST_VALUES = 128;

/** `left = ±right + offset` over few values, which clauses on value literals make domain consistent. */
export class ValuePair {
  constructor(
    private readonly left: IntegerVariable,
    private readonly sign: number,
    private readonly right: IntegerVariable,
    private readonly offset: number,
  ) {}

  /** For each value of either side, the literals of it and of its partner. */
  partners(): [Literal, Literal][] {
    const { left, sign, right, offset } = this;
    const values = new Set([
      ...membersOf(left.domain),
      ...membersOf(right.domain).map((value) => sign * value + offset),
    ]);
    return Array.from(values, (value) => [left.equals(value), right.equals(sign * (value - offset))]);
  }

  reify(builder: Builder): Literal {
    const equal = builder.newLiteral();
    for (const [left, right] of this.partners()) {
      builder.clause([not(left), not(right), equal]);
      builder.clause([not(equal), not(left), right]);
      builder.clause([not(equal), left, not(right)]);
    }
    return equal;
  }
}

/** The equation `sum = 0` as a pair, if it is one. */
export function smallPair({ constant, literals, integers }: Sum): ValuePair | undefined {
  if (literals.length > 0 || integers.length !== 2) return undefined;
  const fits = integers.every(
    ({ coefficient, variable }) =>
      Math.abs(coefficient) === 1 &&
      sizeOf(variable.domain) <= MOST_VALUES &&
      isModest(variable.minimum, variable.maximum),
  );
  if (!fits || !isModest(Number(constant))) return undefined;
  const [left, right] = integers;
  const sign = -left.coefficient * right.coefficient;
  return new ValuePair(left.variable, sign, right.variable, -left.coefficient * Number(constant));
}

export function postEqualValues(builder: Builder, pair: ValuePair): void {
  for (const [left, right] of pair.partners()) builder.equate(left, right);
}

export function postUnequalValues(builder: Builder, pair: ValuePair): void {
  for (const [left, right] of pair.partners()) builder.clause([not(left), not(right)]);
}

/** Sums of a few such numbers are exact. */
function isModest(...values: number[]): boolean {
  return values.every((value) => Math.abs(value) < 2 ** 50);
}
