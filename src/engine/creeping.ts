import { IntegerList } from "../support/arrays.js";
import type { Bounds } from "./bounds.js";
import { findJump } from "./differences.js";
import type { Literal, View } from "./literal.js";
import { type PropagationContext, type Propagator, Reason } from "./propagator.js";
import type { Trail } from "./trail.js";
import type { EngineTuning } from "./tuning.js";

/** A state in the middle of a propagation, to which the engine can return until that propagation ends. */
export interface Snapshot {
  readonly trailLength: number;
  readonly changeCount: number;
  restore(): void;
}

/** What `Creeping` needs of the engine. */
export interface CreepingHost extends PropagationContext {
  readonly trail: Trail;
  readonly bounds: Bounds;
  readonly propagators: readonly Propagator[];
  readonly tuning: EngineTuning;
  explain(literal: Literal, antecedents: IntegerList<Literal>): void;
  snapshot(): Snapshot;
}

/**
 * Deals with bounds that creep round a cycle of constraints in small steps, as under `x < y` and `y < x`, which would
 * take time and memory in proportion to the width of the domains. Where the cycle is one of differences, the bound
 * jumps to where the creeping would end, or fails. Any other creeping goes on, but its steps are merged as it goes.
 */
export class Creeping {
  /** The state from which steps are merged. */
  private snapshot: Snapshot | undefined = undefined;

  constructor(private readonly engine: CreepingHost) {}

  /** One propagation has ended, at a fixpoint or by backtracking. */
  reset(): void {
    this.engine.bounds.rises.reset();
    this.snapshot = undefined;
  }

  /** Runs between propagators, once every literal has been notified. False on a conflict. */
  examine(suspect: View): boolean {
    const { engine } = this;
    const { bounds, propagators, trail, tuning } = engine;
    const { rises } = bounds;
    const { rise, reason, last, work } = findJump(bounds, propagators, suspect);
    // Waiting this long keeps examinations a small share of the work.
    rises.suspend(Math.min(rises.count, tuning.mergedRises) + 4 * work);
    if (rise === undefined) {
      const nearer = findJump(bounds, propagators, last);
      return engine.fail(Reason.Listed, this.list(nearer.rise === undefined ? nearer.reason : reason));
    }
    if (!engine.isAtRoot() && !this.snapshot) {
      this.snapshot = engine.snapshot();
      rises.creepingCount = 0;
    }
    const bound = Number(BigInt(bounds.lower(suspect)) + rise);
    if (rise > 0n && !bounds.setLower(suspect, bound, Reason.Listed, this.list(reason))) return false;

    if (!this.snapshot || rises.creepingCount < tuning.mergedRises) return true;
    const isMostlyCreeping = 4 * rises.creepingCount >= trail.length - this.snapshot.trailLength;
    return !isMostlyCreeping || this.mergeSteps(this.snapshot);
  }

  /**
   * Replaces the trail since the snapshot by one rise for each view. Their reason is the earlier literals that any of
   * it rested on, and whatever else followed is inferred again.
   */
  private mergeSteps(snapshot: Snapshot): boolean {
    const { engine } = this;
    const { trail, bounds } = engine;
    const reason = new Set<Literal>();
    const antecedents = new IntegerList<Literal>();
    for (let position = snapshot.trailLength; position < trail.length; position++) {
      engine.explain(trail.literals[position], antecedents);
      while (antecedents.length > 0) {
        const antecedent = antecedents.pop();
        if (trail.positionOf(antecedent) < snapshot.trailLength) reason.add(antecedent);
      }
    }
    const reached = Array.from(bounds.viewsChangedSince(snapshot.changeCount), (view) => ({
      view,
      bound: bounds.lower(view),
    }));
    snapshot.restore();
    const detail = this.list(reason);
    const consistent = reached.every(({ view, bound }) => bounds.setLower(view, bound, Reason.Listed, detail));
    bounds.rises.creepingCount = 0;
    return consistent;
  }

  private list(reason: Iterable<Literal>): number {
    for (const literal of reason) this.engine.because(literal);
    return this.engine.endReason();
  }
}
