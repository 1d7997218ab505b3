import { Inequality } from "../../constraints/linear/inequality.js";
import { negated, type View } from "../../engine/bound-literals.js";
import { type Engine, Outcome } from "../../engine/engine.js";
import type { Literal } from "../../engine/literal.js";

/**
 * Tells whether a literal would help the objective, through a count that it adds to. It raises the count by one on
 * trial and watches both bounds of the cost: filling a shortage shows only in the upper one.
 */
export class CostHints {
  private readonly counts = new Map<Literal, View>();
  private largest = 1;

  constructor(
    private readonly engine: Engine,
    private readonly cost: View,
  ) {
    for (const sum of engine.propagators) {
      if (!(sum instanceof Inequality) || sum.views.length !== 1) continue;
      for (const literal of sum.literals) this.counts.set(literal, negated(sum.views[0]));
    }
  }

  /** From −1 to 1, against the largest effect seen so far. The engine must be at a fixpoint, and is left there. */
  gain(literal: Literal): number {
    const count = this.counts.get(literal);
    if (count === undefined) return 0;
    const { engine, cost } = this;
    const { bounds } = engine;
    const [lower, upper] = [bounds.lower(cost), bounds.upper(cost)];
    engine.pushLevel();
    const settled = engine.assumeBound(count, bounds.lower(count) + 1) && engine.propagate() === Outcome.Fixpoint;
    const gain = settled ? lower - bounds.lower(cost) + (upper - bounds.upper(cost)) : 0;
    engine.backtrack(engine.trail.level - 1);
    this.largest = Math.max(this.largest, Math.abs(gain));
    return gain / this.largest;
  }
}
