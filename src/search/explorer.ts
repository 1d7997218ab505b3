import { Analysis } from "../engine/analysis.js";
import { type Engine, Outcome } from "../engine/engine.js";
import { NO_LITERAL } from "../engine/literal.js";
import { IntegerList } from "../support/integer-list.js";
import { ActivityBrancher } from "./branching/activity-brancher.js";
import type { Brancher } from "./branching/brancher.js";

export const enum Result {
  Solution,
  /** Nothing lies under the decisions up to the floor. With a floor of 0, nothing lies anywhere. */
  Exhausted,
  OutOfConflicts,
  OutOfTime,
}

/** A step of search that pauses whenever its time slice is used up. */
export type Task<Value = void> = Generator<"paused", Value>;

/** A task that also stops at each solution to report. */
export type Reporting<Value = void> = Generator<"paused" | "solution", Value>;

const enum Clock {
  StepsPerReading = 32,
}

/** The loop of propagating, learning and deciding, under a floor of levels that it treats as given. */
export class Explorer {
  readonly analysis: Analysis;
  readonly completion: ActivityBrancher;
  /** It never backtracks below this level. */
  floor = 0;
  /** After `Exhausted`: the levels up to this one were enough to fail. */
  failedLevel = 0;
  /** The end of the current time slice, by `performance.now()`. */
  deadline = 0;
  /** For each level from 1, whether its brancher called the decision `onOutput`. */
  readonly onOutput = new IntegerList();
  /** Called with each clause that is learnt. */
  onLearnt: ((literals: IntegerList, glue: number) => void) | undefined = undefined;
  nodes = 0;
  failures = 0;
  restarts = 0;
  peakDepth = 0;
  /** Units that were learnt above the root and must be restated there. */
  private readonly units = new IntegerList();

  constructor(readonly engine: Engine) {
    this.analysis = new Analysis(engine);
    this.completion = new ActivityBrancher(engine);
  }

  /**
   * Searches from the current state, with `brancher` first, for a solution within a number of conflicts. A `partial`
   * solution is reached as soon as the brancher has nothing left to decide.
   */
  *explore(brancher: Brancher | undefined, conflicts: number, partial: boolean = false): Task<Result> {
    const limit = this.failures + Math.max(1, conflicts);
    for (;;) {
      const result = this.run(brancher, limit, partial);
      if (result !== Result.OutOfTime) return result;
      yield "paused";
    }
  }

  /** Propagates without learning; false on a conflict. */
  *propagate(): Task<boolean> {
    for (;;) {
      const outcome = this.engine.propagate();
      if (outcome !== Outcome.Interrupted) return outcome === Outcome.Fixpoint;
      if (this.isLate()) yield "paused";
    }
  }

  isLate(): boolean {
    return performance.now() >= this.deadline;
  }

  restart(): void {
    this.restarts++;
    this.returnTo(this.floor);
  }

  /** Backtracks to `level` and makes it the floor. */
  returnTo(level: number): void {
    this.engine.backtrack(level);
    this.floor = level;
    while (level === 0 && this.units.length > 0) this.engine.addClause([this.units.pop()]);
  }

  private run(brancher: Brancher | undefined, limit: number, partial: boolean): Result {
    const { engine, onOutput } = this;
    const { trail } = engine;
    for (let step = 0; ; step++) {
      if (step % Clock.StepsPerReading === 1 && this.isLate()) return Result.OutOfTime;
      const outcome = engine.propagate();
      if (outcome === Outcome.Interrupted) {
        if (this.isLate()) return Result.OutOfTime;
      } else if (outcome === Outcome.Conflict) {
        if (!this.learn()) return Result.Exhausted;
      } else {
        if (this.failures >= limit) return Result.OutOfConflicts;
        let literal = brancher ? brancher.next() : NO_LITERAL;
        while (onOutput.length <= trail.level + 1) onOutput.push(0);
        onOutput.items[trail.level + 1] = literal !== NO_LITERAL && brancher?.onOutput === true ? 1 : 0;
        if (literal === NO_LITERAL && !partial) literal = this.completion.next();
        if (literal === NO_LITERAL) return Result.Solution;
        engine.decide(literal);
        this.nodes++;
        if (trail.level > this.peakDepth) this.peakDepth = trail.level;
      }
    }
  }

  /** False if the conflict lies at or below the floor. */
  private learn(): boolean {
    const { analysis } = this;
    this.failures++;
    this.failedLevel = this.engine.refuted ? 0 : analysis.conflictLevel();
    if (this.failedLevel === 0 && analysis.isGlobal) this.engine.refuted = true;
    if (this.failedLevel <= this.floor) return false;
    analysis.learn(this.floor);
    if (!analysis.isGlobal) return true;
    if (analysis.learnt.length === 1 && this.floor > 0) this.units.push(analysis.learnt.items[0]);
    this.onLearnt?.(analysis.learnt, analysis.glue);
    return true;
  }
}
