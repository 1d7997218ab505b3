import { negated, type View } from "../engine/bound-literals.js";
import type { DifferenceRule } from "../engine/differences.js";
import type { Engine } from "../engine/engine.js";
import { Propagator } from "../engine/propagator.js";
import { Reason } from "../engine/reason.js";

/** Keeps the bounds of `target = source + offset` in step. */
export class Shift extends Propagator {
  constructor(
    engine: Engine,
    private readonly source: View,
    private readonly offset: number,
    private readonly target: View,
  ) {
    super(engine);
    for (const view of [source, negated(source), target, negated(target)]) engine.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { source, offset, target } = this;
    return (
      this.carry(source, offset, target) &&
      this.carry(target, -offset, source) &&
      this.carry(negated(source), -offset, negated(target)) &&
      this.carry(negated(target), offset, negated(source))
    );
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const { source, offset, target } = this;
    if (view === target) rule.atLeast(source, offset);
    else if (view === source) rule.atLeast(target, -offset);
    else if (view === negated(target)) rule.atLeast(negated(source), -offset);
    else if (view === negated(source)) rule.atLeast(negated(target), offset);
  }

  private carry(from: View, offset: number, to: View): boolean {
    const { bounds } = this.engine;
    return bounds.setLower(to, bounds.lower(from) + offset, Reason.Literal, bounds.lowerLiteral(from));
  }
}
