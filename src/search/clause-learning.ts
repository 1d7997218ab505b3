import { ConflictAnalysis } from "../engine/conflict-analysis.js";
import { type Engine, Outcome } from "../engine/engine.js";
import { type Literal, NO_LITERAL } from "../engine/literal.js";
import { Reason } from "../engine/propagator.js";
import { IntegerList } from "../support/arrays.js";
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

/** The number of conflicts allowed in each run between restarts, counting runs from 0. */
export type RestartPolicy = (run: number) => number;

/** 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman, 1993). */
export function luby(run: number): number {
  let index = run + 1;
  for (;;) {
    const half = 2 ** (31 - Math.clz32(index));
    if (index === 2 * half - 1) return half;
    index -= half - 1;
  }
}

/** A decision level for assumptions, which search never undoes. Scopes nest. */
export interface Scope {
  readonly level: number;
  /** Undoes all that came after the scope's own level, inner scopes included. */
  reset(): void;
  /** Undoes its own level too. */
  close(): void;
}

/**
 * How far the clauses reach that are learnt in a scope. `global` ones hold everywhere. `local` ones take every level
 * up to the scope's as fact, which keeps them short, and are dropped when it closes.
 */
export type Reach = "global" | "local";

/** What closing a scope restores. */
interface Frame {
  readonly level: number;
  readonly outerFloor: number;
  readonly outerFactLevel: number;
  /** Absent in a global scope. */
  readonly firstLocalClause?: number;
}

/** Conflict-driven clause learning: the loop of propagating, learning and deciding, under the open scopes. */
export class ClauseLearning {
  readonly analysis: ConflictAnalysis;
  readonly completion: ActivityBrancher;
  /** Search never backtracks below this level. Scopes set it, and so does `Enumeration`, which opens none. */
  floor = 0;
  /** After `Exhausted`: the levels up to this one were enough to fail. */
  failedLevel = 0;
  /** The end of the current time slice, by `performance.now()`. */
  deadline = 0;
  /** For each level from 1, whether its brancher called the decision `onOutput`. */
  readonly onOutput = new IntegerList();
  /** Called with each clause that is learnt. */
  onLearnt: ((literals: IntegerList<Literal>, glue: number) => void) | undefined = undefined;
  nodes = 0;
  failures = 0;
  restarts = 0;
  peakDepth = 0;
  /** Units that were learnt above the root and must be restated there. */
  private readonly units = new IntegerList<Literal>();
  private readonly frames: Frame[] = [];

  constructor(readonly engine: Engine) {
    this.analysis = new ConflictAnalysis(engine);
    this.completion = new ActivityBrancher(engine);
  }

  /**
   * Searches from the current state, with `brancher` first, for a solution within a number of conflicts. A `partial`
   * solution is reached as soon as the brancher has nothing left to decide.
   */
  *search(brancher: Brancher | undefined, conflicts: number, partial: boolean = false): Task<Result> {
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

  /** Runs steps that know nothing of the clock, and pauses between them when it is late. */
  *sliced<Value>(steps: Generator<void, Value>): Task<Value> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      if (this.isLate()) yield "paused";
    }
  }

  restart(): void {
    this.restarts++;
    this.backtrack(this.floor);
  }

  /** Opens a level, on which the caller may assume any number of literals. The engine must be at a fixpoint. */
  openScope(reach: Reach = "global"): Scope {
    const { engine, frames } = this;
    engine.pushLevel();
    const { level } = engine.trail;
    const firstLocalClause = reach === "local" ? engine.clauses.used : undefined;
    frames.push({ level, outerFloor: this.floor, outerFactLevel: engine.trail.factLevel, firstLocalClause });
    this.floor = level;
    if (reach === "local") engine.trail.factLevel = level;
    return { level, reset: () => this.backtrack(level), close: () => this.backtrack(level - 1) };
  }

  /** Final-conflict analysis: follows the reasons of true literals back to the assumptions. */
  assumptionsBehind(literals: Iterable<Literal>): Literal[] {
    const { engine } = this;
    const seen = new Set<Literal>();
    const pending = new IntegerList<Literal>();
    for (const literal of literals) pending.push(literal);
    const assumed: Literal[] = [];
    while (pending.length > 0) {
      const literal = pending.pop();
      if (engine.trail.levelOf(literal) === 0 || seen.has(literal)) continue;
      seen.add(literal);
      if (engine.trail.reasonOf(literal) === Reason.None) assumed.push(literal);
      else engine.explain(literal, pending);
    }
    return assumed;
  }

  get isInScope(): boolean {
    return this.frames.length > 0;
  }

  /** Closes every scope. The units learnt meanwhile are then waiting to be propagated. */
  returnToRoot(): void {
    this.backtrack(0);
    this.floor = 0;
  }

  private backtrack(level: number): void {
    const { engine, frames, units } = this;
    engine.backtrack(level);
    for (let frame = frames.at(-1); frame && frame.level > level; frame = frames.at(-1)) {
      frames.pop();
      this.floor = frame.outerFloor;
      engine.trail.factLevel = frame.outerFactLevel;
      if (frame.firstLocalClause !== undefined) this.analysis.deletion.dropFrom(frame.firstLocalClause);
    }
    while (level === 0 && units.length > 0) engine.addClause([units.pop()]);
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
        const probe = this.analysis.shaving.next(this.floor, this.completion);
        let literal = brancher && probe === NO_LITERAL ? brancher.next() : NO_LITERAL;
        while (onOutput.length <= trail.level + 1) onOutput.push(0);
        onOutput.items[trail.level + 1] = literal !== NO_LITERAL && brancher?.onOutput === true ? 1 : 0;
        if (probe !== NO_LITERAL) literal = probe;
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
