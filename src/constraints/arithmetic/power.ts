import { negated, type View } from "../../engine/bound-literals.js";
import type { Engine } from "../../engine/engine.js";
import type { Literal } from "../../engine/literal.js";
import { Propagator } from "../../engine/propagator.js";
import type { IntegerList } from "../../support/integer-list.js";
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
  new Power(builder.engine, [base.view(), exponent.view(), result.view()]);
}

/** Bounds consistent. A reason is the bounds of the time, less each one that the inference holds without. */
class Power extends Propagator {
  /** By `Side`. */
  private readonly views: Int32Array;
  private readonly box = new Float64Array(Side.Count);
  private readonly hull = new PowerHull();

  constructor(engine: Engine, views: readonly View[]) {
    super(engine);
    this.views = new Int32Array(views.flatMap((view) => [view, negated(view)]));
    for (const view of this.views) engine.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { engine, views, box, hull } = this;
    for (let side = 0; side < Side.Count; side++) box[side] = engine.bounds.lower(views[side]);
    if (!hull.compute(box)) return engine.fail(this.id, Side.Count);
    for (let side = 0; side < Side.Count; side++) {
      if (!engine.bounds.setLower(views[side], hull.lowers[side], this.id, side)) return false;
    }
    return true;
  }

  override explain(literal: Literal, inferred: number, position: number, antecedents: IntegerList): void {
    const { views, box } = this;
    const { bounds } = this.engine;
    // The box, cut down to where the literal is false, holds no solution. Widen it as far as that stays so.
    const opposite = inferred ^ 1;
    const denial = inferred === Side.Count ? -Infinity : 1 - bounds.boundStatedBy(literal, views[inferred]);
    for (let side = 0; side < Side.Count; side++) {
      box[side] = Math.max(bounds.lowerBefore(views[side], position), side === opposite ? denial : -Infinity);
    }
    for (let side = 0; side < Side.Count; side++) {
      const bound = box[side];
      box[side] = Math.max(bounds.rootLower(views[side]), side === opposite ? denial : -Infinity);
      if (box[side] === bound || !this.hull.compute(box)) continue;
      box[side] = bound;
      antecedents.push(bounds.literalImplying(views[side], bound));
    }
  }
}
