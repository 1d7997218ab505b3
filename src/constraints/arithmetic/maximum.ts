import { negated, NO_VIEW, type View } from "../../engine/literal.js";
import {
  type DifferenceRule,
  type PostingContext,
  type PropagationContext,
  Propagator,
  Reason,
} from "../../engine/propagator.js";
import { packed, type Packed } from "../../support/arrays.js";
import { InputError } from "../../support/input-error.js";
import { type Range, setOfRanges } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";

/** A minimum is the maximum of the negated views. */
export type Extremum = "maximum" | "minimum";

export function postExtremum(
  builder: Builder,
  extremum: Extremum,
  operands: readonly IntegerVariable[],
  result: IntegerVariable,
): void {
  if (operands.length === 0) throw new InputError(`an empty array has no ${extremum}`);
  const sign = extremum === "maximum" ? 1 : -1;
  const viewOf = (variable: IntegerVariable): View => (sign > 0 ? variable.view() : negated(variable.view()));
  const floor = operands.reduce(
    (floor, { minimum, maximum }) => Math.max(floor, sign > 0 ? minimum : 0 - maximum),
    -Infinity,
  );
  const contenders = new Set(operands.filter(({ minimum, maximum }) => (sign > 0 ? maximum : -minimum) > floor));
  postMaximum(builder.context, floor, Array.from(contenders, viewOf), viewOf(result));
}

export function postAbsolute(builder: Builder, operand: IntegerVariable, result: IntegerVariable): void {
  const mirrored = operand.domain.map(([low, high]): Range => [0 - high, 0 - low]);
  result.restrict(setOfRanges([...operand.domain, ...mirrored]));
  const view = operand.view();
  postMaximum(builder.context, 0, [view, negated(view)], result.view());
}

/** Posts `result = max(floor, operands…)`. */
function postMaximum(context: PostingContext, floor: number, operands: readonly View[], result: View): void {
  context.bounds.setLower(result, floor, Reason.None, 0);
  if (operands.length === 1) new Clamp(context, floor, operands[0], result);
  else new Maximum(context, floor, packed(operands), result);
}

/** Gives the rule of `result = max(floor, operands…)` that accounts for the current bound of `view`. */
function explainMaximumAsDifference(
  { bounds }: PropagationContext,
  [floor, operands, result]: [number, readonly View[], View],
  view: View,
  rule: DifferenceRule,
): void {
  const reaches = (source: View): boolean => source !== view && bounds.lower(source) >= bounds.lower(view);
  const leader = view === result ? operands.find(reaches) : undefined;
  if (leader !== undefined) return rule.atLeast(leader, 0);
  if (operands.includes(negated(view)) && reaches(negated(result))) return rule.atLeast(negated(result), 0);
  if (view === negated(result)) {
    rule.atLeastConstant(0 - floor);
    for (const operand of operands) rule.atLeast(negated(operand), 0);
  } else if (operands.includes(view)) {
    const others = operands.filter((operand) => operand !== view);
    const rival = others.reduce((greatest, other) => Math.max(greatest, bounds.upper(other)), floor);
    if (bounds.lower(result) <= rival) return;
    rule.atLeast(result, 0);
    rule.because(bounds.literalImplying(result, rival + 1));
    for (const other of others) rule.because(bounds.literalImplying(negated(other), 0 - rival));
  }
}

/**
 * `result = max(floor, operand)`, the usual form of a penalty. Above the floor the two have the same bounds, so every
 * reason is one literal. The result is at least the floor from the start.
 */
class Clamp extends Propagator {
  constructor(
    context: PostingContext,
    private readonly floor: number,
    private readonly operand: View,
    private readonly result: View,
  ) {
    super(context);
    for (const view of [operand, negated(operand), result, negated(result)]) context.bounds.subscribe(view, this);
  }

  override onBound(): void {
    const { floor, operand, result } = this;
    const { bounds } = this.context;
    const settled =
      bounds.lower(result) === Math.max(floor, bounds.lower(operand)) &&
      bounds.upper(result) === Math.max(floor, bounds.upper(operand));
    if (!settled) this.context.schedule(this.id);
  }

  propagate(): boolean {
    const { floor, operand, result } = this;
    const { bounds } = this.context;
    return (
      bounds.passLower(operand, bounds.lower(operand), result) &&
      bounds.passLower(negated(result), 0 - bounds.upper(result), negated(operand)) &&
      bounds.passLower(negated(operand), 0 - Math.max(floor, bounds.upper(operand)), negated(result)) &&
      (bounds.lower(result) === floor || bounds.passLower(result, bounds.lower(result), operand))
    );
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    explainMaximumAsDifference(this.context, [this.floor, [this.operand], this.result], view, rule);
  }
}

/** `result = max(floor, operands…)`, bounds consistent. The result is at least the floor from the start. */
class Maximum extends Propagator {
  constructor(
    context: PostingContext,
    private readonly floor: number,
    private readonly operands: Packed<View>,
    private readonly result: View,
  ) {
    super(context);
    for (const view of [...operands, result]) {
      context.bounds.subscribe(view, this);
      context.bounds.subscribe(negated(view), this);
    }
  }

  propagate(): boolean {
    const { context, operands, result } = this;
    const { bounds } = context;
    let greatestLower = this.floor;
    let leader = NO_VIEW;
    let greatestUpper = this.floor;
    for (let index = 0; index < operands.length; index++) {
      const operand = operands[index];
      if (!bounds.passLower(negated(result), 0 - bounds.upper(result), negated(operand))) return false;
      greatestUpper = Math.max(greatestUpper, bounds.upper(operand));
      if (bounds.lower(operand) <= greatestLower) continue;
      greatestLower = bounds.lower(operand);
      leader = operand;
    }
    if (leader !== NO_VIEW && !bounds.passLower(leader, greatestLower, result)) return false;
    if (greatestUpper < bounds.upper(result)) {
      const bound = Math.max(greatestUpper, bounds.lower(result) - 1);
      this.becauseAtMost(bound, -1);
      if (!bounds.setUpper(result, bound, Reason.Listed, context.endReason())) return false;
    }
    return bounds.lower(result) <= greatestLower || this.raiseOnlySupport();
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    explainMaximumAsDifference(this.context, [this.floor, [...this.operands], this.result], view, rule);
  }

  /** If only one operand can reach the result, it must. */
  private raiseOnlySupport(): boolean {
    const { context, operands, result } = this;
    const { bounds } = context;
    const least = bounds.lower(result);
    let support = -1;
    for (let index = 0; index < operands.length; index++) {
      if (bounds.upper(operands[index]) < least) continue;
      if (support >= 0) return true;
      support = index;
    }
    // With none, a bound has moved during this run, and the next one fails.
    if (support < 0) return true;
    this.becauseAtMost(least - 1, support);
    context.because(bounds.lowerLiteral(result));
    return bounds.setLower(operands[support], least, Reason.Listed, context.endReason());
  }

  private becauseAtMost(bound: number, except: number): void {
    const { context, operands } = this;
    for (let index = 0; index < operands.length; index++) {
      if (index !== except) context.because(context.bounds.literalImplying(negated(operands[index]), 0 - bound));
    }
  }
}
