import type { IntegerList } from "../support/integer-list.js";
import type { View } from "./bound-literals.js";
import type { DifferenceRule } from "./differences.js";
import type { Engine } from "./engine.js";
import type { Literal } from "./literal.js";

/**
 * A constraint's filtering. Its constructor runs at the root and subscribes; `propagate` then runs at least once.
 * Once all its variables are fixed it must fail unless the constraint holds.
 *
 * It gives each inference a reason: a list built with `Engine.because`, or its own `id` and a detail, in which case
 * `explain` is called only if a conflict needs it.
 */
export abstract class Propagator {
  readonly id: number;

  constructor(protected readonly engine: Engine) {
    this.id = engine.register(this);
  }

  /** A subscribed literal has become true. May infer; returns false on a conflict. */
  onLiteral(_detail: number): boolean {
    this.engine.schedule(this.id);
    return true;
  }

  /** A subscribed lower bound has risen by `increase`. Runs inside another inference, so it must not infer. */
  onBound(_detail: number, _increase: number): void {
    this.engine.schedule(this.id);
  }

  /** Runs when scheduled, once the clauses and all notifications are done. Returns false on a conflict. */
  abstract propagate(): boolean;

  /**
   * Appends literals that were true before the trail's `position` and together imply `literal`. That is the literal
   * which was inferred with `detail`, or a weaker bound, or `FALSE` for a failure.
   */
  explain(_literal: Literal, _detail: number, _position: number, _antecedents: IntegerList): void {
    throw new Error(`${this.constructor.name} gave its id as a reason but does not explain`);
  }

  /**
   * Called when a lower bound keeps rising, most likely through this propagator. If the constraint now makes `view` at
   * least another view plus a constant, saying so lets the engine cut a cycle short. Saying nothing is always safe.
   */
  explainDifference(_view: View, _rule: DifferenceRule): void {}
}
