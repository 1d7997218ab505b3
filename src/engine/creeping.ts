import { grown } from "../support/grow.js";
import { IntegerList } from "../support/integer-list.js";
import type { View } from "./bound-literals.js";
import { type DifferenceRule, findJump, type RecentBounds } from "./differences.js";
import type { Engine, Snapshot } from "./engine.js";
import type { Literal } from "./literal.js";
import { Reason } from "./reason.js";

/** What is kept of the last rise of each view. */
const enum Rise {
  Time,
  /** How many there have been in one propagation. */
  Streak,
  Propagator,
  Size,
}

const NO_VIEW = -1;

/**
 * Deals with bounds that creep round a cycle of constraints in small steps, as under `x < y` and `y < x`, which would
 * take time and memory in proportion to the width of the domains. Where the cycle is one of differences, the bound
 * jumps to where the creeping would end, or fails. Any other creeping goes on, but its steps are merged as it goes.
 */
export class Creeping implements RecentBounds {
  /** The propagator that is running. */
  propagator = 0;
  private suspect: View = NO_VIEW;
  private rises = new Float64Array(0);
  /** Time is counted in rises. */
  private clock = 0;
  private propagationStart = 0;
  private nextExamination = 0;
  /** The state from which steps are merged, and the number of creeping rises since. */
  private snapshot: Snapshot | undefined = undefined;
  private steps = 0;

  constructor(private readonly engine: Engine) {}

  reserve(views: number): void {
    this.rises = grown(this.rises, views * Rise.Size);
  }

  /** One propagation has ended, at a fixpoint or by backtracking. */
  reset(): void {
    this.propagationStart = this.nextExamination = this.clock;
    this.suspect = NO_VIEW;
    this.snapshot = undefined;
  }

  onRise(view: View): void {
    const { rises } = this;
    const rise = view * Rise.Size;
    const streak = rises[rise + Rise.Time] > this.propagationStart ? rises[rise + Rise.Streak] + 1 : 1;
    rises[rise + Rise.Time] = ++this.clock;
    rises[rise + Rise.Streak] = streak;
    rises[rise + Rise.Propagator] = this.propagator;
    if (streak < this.engine.tuning.creepingRises) return;
    this.steps++;
    if (this.clock >= this.nextExamination) this.suspect = view;
  }

  hasSuspect(): boolean {
    return this.suspect !== NO_VIEW;
  }

  /** Runs between propagators, once every literal has been notified. False on a conflict. */
  examine(): boolean {
    const { engine, suspect } = this;
    const { rise, reason, last, work } = findJump(this, suspect);
    this.suspect = NO_VIEW;
    // Waiting this long keeps examinations a small share of the work.
    const wait = Math.min(this.clock - this.propagationStart, engine.tuning.mergedRises);
    this.nextExamination = this.clock + wait + 4 * work;
    if (rise === undefined) {
      const nearer = findJump(this, last);
      return engine.fail(Reason.Listed, this.listed(nearer.rise === undefined ? nearer.reason : reason));
    }
    if (engine.trail.level > 0 && !this.snapshot) {
      this.snapshot = engine.snapshot();
      this.steps = 0;
    }
    const bound = Number(BigInt(engine.bounds.lower(suspect)) + rise);
    if (rise > 0n && !engine.bounds.setLower(suspect, bound, Reason.Listed, this.listed(reason))) return false;
    return !this.snapshot || !this.isMostlyCreeping(this.snapshot) || this.mergeSteps(this.snapshot);
  }

  lower(view: View): number {
    return this.engine.bounds.lower(view);
  }

  lowerLiteral(view: View): Literal {
    return this.engine.bounds.lowerLiteral(view);
  }

  raisedAt(view: View): number {
    return this.rises[view * Rise.Size + Rise.Time];
  }

  describe(view: View, rule: DifferenceRule): void {
    const rise = view * Rise.Size;
    if (this.raisedAt(view) <= this.propagationStart || this.rises[rise + Rise.Streak] < 2) return;
    this.engine.propagators[this.rises[rise + Rise.Propagator]].explainDifference(view, rule);
  }

  private isMostlyCreeping({ trailLength }: Snapshot): boolean {
    const { trail, tuning } = this.engine;
    return this.steps >= tuning.mergedRises && 4 * this.steps >= trail.length - trailLength;
  }

  /**
   * Replaces the trail since the snapshot by one rise for each view. Their reason is the earlier literals that any of
   * it rested on, and whatever else followed is inferred again.
   */
  private mergeSteps(snapshot: Snapshot): boolean {
    const { engine } = this;
    const { trail, bounds } = engine;
    const reason = new Set<Literal>();
    const antecedents = new IntegerList();
    for (let position = snapshot.trailLength; position < trail.length; position++) {
      engine.explain(trail.literals[position], antecedents);
      while (antecedents.length > 0) {
        const antecedent = antecedents.pop();
        if (trail.positionOf(antecedent) < snapshot.trailLength) reason.add(antecedent);
      }
    }
    const reached = Array.from(bounds.viewsChangedSince(snapshot.changeCount), (view) => [view, bounds.lower(view)]);
    engine.rewind(snapshot);
    const detail = this.listed(reason);
    const consistent = reached.every(([view, bound]) => bounds.setLower(view, bound, Reason.Listed, detail));
    this.steps = 0;
    return consistent;
  }

  private listed(reason: Iterable<Literal>): number {
    for (const literal of reason) this.engine.because(literal);
    return this.engine.listed();
  }
}
