import { grown } from "../support/arrays.js";
import { NO_VIEW, type View } from "./literal.js";
import type { EngineTuning } from "./tuning.js";

/** What is kept of the last rise of each view. */
const enum Rise {
  Time,
  /** How many there have been in one propagation. */
  Streak,
  Propagator,
  Size,
}

/** Notes when each lower bound last rose and through which propagator, and notices one that rises again and again. */
export class Rises {
  /** The propagator that is running. */
  propagator = 0;
  /** A view that seems to creep, and the number of creeping rises so far. */
  suspect = NO_VIEW;
  creepingCount = 0;
  /** Time is counted in rises. */
  private clock = 0;
  private propagationStart = 0;
  private nextSuspicion = 0;
  private records = new Float64Array(0);
  private readonly unwatched: number;
  private readonly creepingStreak: number;

  constructor(tuning: EngineTuning) {
    this.unwatched = tuning.unwatchedRises;
    this.creepingStreak = tuning.creepingRises;
  }

  reserve(views: number): void {
    this.records = grown(this.records, views * Rise.Size);
  }

  /** One propagation has ended, at a fixpoint or by backtracking. */
  reset(): void {
    this.propagationStart = this.nextSuspicion = this.clock;
    this.suspect = NO_VIEW;
  }

  record(view: View): void {
    // Most propagations are too short to creep, and are not worth recording.
    if (++this.clock - this.propagationStart <= this.unwatched) return;
    const { records } = this;
    const record = view * Rise.Size;
    const streak = this.streakOf(view) + 1;
    records[record + Rise.Time] = this.clock;
    records[record + Rise.Streak] = streak;
    records[record + Rise.Propagator] = this.propagator;
    if (streak < this.creepingStreak) return;
    this.creepingCount++;
    if (this.clock >= this.nextSuspicion) this.suspect = view;
  }

  /** Names no suspect for this many rises. */
  suspend(rises: number): void {
    this.suspect = NO_VIEW;
    this.nextSuspicion = this.clock + rises;
  }

  /** The number of rises in this propagation, of all views. */
  get count(): number {
    return this.clock - this.propagationStart;
  }

  streakOf(view: View): number {
    return this.timeOf(view) > this.propagationStart ? this.records[view * Rise.Size + Rise.Streak] : 0;
  }

  timeOf(view: View): number {
    return this.records[view * Rise.Size + Rise.Time];
  }

  propagatorOf(view: View): number {
    return this.records[view * Rise.Size + Rise.Propagator];
  }
}
