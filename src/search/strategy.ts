import type { Plan } from "./annotations/read.js";
import { type Brancher, Sequence } from "./branching/brancher.js";
import type { Sweep } from "./branching/sweep.js";
import { type Explorer, Result, type Task } from "./explorer.js";
import type { CostHints } from "./optimisation/cost-hints.js";
import type { Problem } from "./problem.js";
import { luby, NO_RESTARTS } from "./restarts.js";
import type { Walker } from "./walk/walker.js";

/** Complete search, one run between restarts at a time. */
export interface Strategy {
  /** Searches on from the explorer's floor. An optimiser may add a brancher that aims for a lower cost. */
  run(aim?: Brancher): Task<Result>;
  /** Tells it that a first solution exists. */
  onSolution(): void;
}

/** Exactly what the annotations say. */
export class AnnotatedStrategy implements Strategy {
  private runs = 0;
  private warmStart: Brancher | undefined;

  constructor(
    private readonly explorer: Explorer,
    private readonly plan: Plan,
  ) {
    this.warmStart = plan.warmStart;
  }

  *run(aim?: Brancher): Task<Result> {
    const { plan } = this;
    const brancher = new Sequence([this.warmStart, plan.brancher, aim]);
    const result = yield* this.explorer.explore(brancher, (plan.restarts ?? NO_RESTARTS)(this.runs));
    if (result === Result.OutOfConflicts) this.runs++;
    return result;
  }

  onSolution(): void {
    this.warmStart = undefined;
  }
}

export interface Guides {
  readonly sweep?: Sweep;
  readonly walker?: Walker;
  readonly costHints?: CostHints;
}

/** The share of a restart unit that one row gets in its shortest run. */
const ROW_SHARE = 0.2;
/** Earlier rows can doom a row, so it is given up after the effort of assigning every variable this often. */
const ROW_EFFORT = 15;

/**
 * Runs of Luby length that take turns: a sweep, activity, the model's own search, activity. Until there is a
 * solution, each round begins with a walk, and with an attempt to build the sequences one after another.
 */
export class FreeStrategy implements Strategy {
  private readonly turns: readonly (Brancher | undefined)[];
  private runs: number;
  private solved = false;

  constructor(
    private readonly problem: Problem,
    private readonly explorer: Explorer,
    private readonly plan: Plan,
    private readonly guides: Guides,
    worker: number,
  ) {
    const guided = [guides.sweep, plan.brancher].flatMap((brancher) => (brancher ? [brancher, undefined] : []));
    this.turns = guided.length > 0 ? guided : [undefined];
    // Without a sweep the workers of a portfolio have little randomness, so each starts on a different turn.
    this.runs = guides.sweep ? 0 : worker;
  }

  *run(aim?: Brancher): Task<Result> {
    const { explorer, turns, plan } = this;
    const { sweep, walker } = this.guides;
    const { restartUnit, walkUnit } = this.problem.tuning;
    const length = luby(Math.floor(this.runs / turns.length));
    const turn = turns[this.runs % turns.length];
    const warmStart = this.solved ? undefined : plan.warmStart;

    if (!this.solved && !warmStart && this.runs % turns.length === 0) {
      if (walker && (yield* walker.search(explorer, walkUnit * length))) {
        const result = yield* explorer.explore(walker, restartUnit);
        if (result !== Result.OutOfConflicts) return result;
        explorer.returnTo(0);
      }
      if (sweep && sweep.rowCount > 1 && (yield* this.buildRows(sweep, length))) return Result.Solution;
    }
    if (sweep && turn === sweep) sweep.begin(0, sweep.rowCount, true);
    const result = yield* explorer.explore(new Sequence([aim, warmStart, turn]), restartUnit * length);
    if (result === Result.OutOfConflicts) this.runs++;
    return result;
  }

  onSolution(): void {
    this.solved = true;
  }

  /** Keeps each row once it is found, so that a restart in a later one costs little. True if that gives a solution. */
  private *buildRows(sweep: Sweep, length: number): Task<boolean> {
    const { explorer } = this;
    const { engine, tuning } = this.problem;
    const { costHints } = this.guides;
    const activityFirst = new Sequence([{ next: () => explorer.completion.nextActive() }, sweep]);
    let result = Result.Solution;
    for (let row = 0; row < sweep.rowCount && result === Result.Solution; row++) {
      const effortLimit = engine.effort + length * ROW_EFFORT * engine.variableCount;
      result = Result.OutOfConflicts;
      for (let run = 0; engine.effort < effortLimit && result === Result.OutOfConflicts; run++) {
        explorer.returnTo(explorer.floor);
        sweep.begin(row, 1, run > 0 || costHints !== undefined);
        sweep.hint = run === 0 ? costHints?.gain.bind(costHints) : undefined;
        const conflicts = ROW_SHARE * tuning.restartUnit * luby(run >> 1);
        result = yield* explorer.explore(run % 2 === 0 ? sweep : activityFirst, conflicts, true);
      }
      explorer.floor = engine.trail.level;
    }
    sweep.hint = undefined;
    if (result === Result.Solution) result = yield* explorer.explore(undefined, tuning.restartUnit);
    explorer.floor = 0;
    if (result !== Result.Solution) explorer.returnTo(0);
    return result === Result.Solution;
  }
}
