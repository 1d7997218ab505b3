import { type Literal, negated, type View } from "../../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator } from "../../engine/propagator.js";
import { packed, type Packed } from "../../support/arrays.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { PowerHull, Side } from "./power-hull.js";

/** A negative exponent gives `1 div base^-exponent`, as in MiniZinc. */
export function postPower(
  builder: Builder,
  base: IntegerVariable,
  exponent: IntegerVariable,
  result: IntegerVariable,
): void {
  new Power(builder.context, [base.view(), exponent.view(), result.view()]);
}

/** Bounds consistent. A reason is the bounds of the time, less each one that the inference holds without. */
class Power extends Propagator {
  /** By `Side`. */
  private readonly views: Packed<View>;
  private readonly box = new Float64Array(Side.Count);
  private readonly hull = new PowerHull();

  constructor(context: PostingContext, views: readonly View[]) {
    super(context);
    this.views = packed(views.flatMap((view) => [view, negated(view)]));
    for (const view of this.views) context.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { context, views, box, hull } = this;
    for (let side = 0; side < Side.Count; side++) box[side] = context.bounds.lower(views[side]);
    if (!hull.compute(box)) return context.fail(this.id, Side.Count);
    for (let side = 0; side < Side.Count; side++) {
      if (!context.bounds.setLower(views[side], hull.lowers[side], this.id, side)) return false;
    }
    return true;
  }

  override explain(_literal: Literal, inferred: number, explanation: ExplanationContext): void {
    const { views, box } = this;
    const { bounds } = this.context;
    // The box, cut down to where the literal is false, holds no solution. Widen it as far as that stays so.
    const opposite = inferred ^ 1;
    const denial = inferred === Side.Count ? -Infinity : 1 - explanation.inferredBound(views[inferred]);
    for (let side = 0; side < Side.Count; side++) {
      box[side] = Math.max(explanation.lowerThen(views[side]), side === opposite ? denial : -Infinity);
    }
    for (let side = 0; side < Side.Count; side++) {
      const bound = box[side];
      box[side] = Math.max(bounds.rootLower(views[side]), side === opposite ? denial : -Infinity);
      if (box[side] === bound || !this.hull.compute(box)) continue;
      box[side] = bound;
      explanation.because(bounds.literalImplying(views[side], bound));
    }
  }
}
