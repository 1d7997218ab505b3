import type { Plan } from "../annotations/read.js";
import { luby, Result, type Task } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import { type Brancher, ChainedBrancher } from "./brancher.js";
import type { Gallop } from "./gallop.js";
import type { Sweep } from "./sweep.js";

/** How complete search branches and when it restarts. */
export interface Strategy {
  /** Searches on from the floor until the next restart. Branch and bound adds its gallop. */
  run(gallop?: Gallop): Task<Result>;
}

/** What the annotations say. Only a descent that would never end has the gallop go first, for a short run. */
export class AnnotatedStrategy implements Strategy {
  private runs = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly plan: Plan,
  ) {}

  *run(gallop?: Gallop): Task<Result> {
    const { plan } = this;
    const { learning, tuning } = this.problem;
    if (gallop?.isOverdue)
      return yield* learning.search(new ChainedBrancher([gallop, plan.brancher]), tuning.restartUnit);
    const brancher = new ChainedBrancher([this.incumbent.exists ? undefined : plan.warmStart, plan.brancher, gallop]);
    const result = yield* learning.search(brancher, plan.restarts?.(this.runs) ?? Infinity);
    if (result === Result.OutOfConflicts) this.runs++;
    return result;
  }
}

/** Runs of Luby length that take turns: a sweep, activity, the model's own search, activity. */
export class FreeStrategy implements Strategy {
  private readonly turns: readonly (Brancher | undefined)[];
  private runs: number;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly plan: Plan,
    private readonly sweep: Sweep | undefined,
    worker: number,
  ) {
    const guided = [sweep, plan.brancher].flatMap((brancher) => (brancher ? [brancher, undefined] : []));
    this.turns = guided.length > 0 ? guided : [undefined];
    // Without a sweep the workers of a portfolio have little randomness, so each starts on a different turn.
    this.runs = sweep ? 0 : worker;
  }

  *run(gallop?: Gallop): Task<Result> {
    const { turns, sweep } = this;
    const { learning, tuning } = this.problem;
    const turn = turns[this.runs % turns.length];
    if (sweep && turn === sweep) sweep.begin(0, sweep.rowCount, true);
    const brancher = new ChainedBrancher([gallop, this.incumbent.exists ? undefined : this.plan.warmStart, turn]);
    const result = yield* learning.search(brancher, tuning.restartUnit * luby(Math.floor(this.runs / turns.length)));
    if (result === Result.OutOfConflicts) this.runs++;
    return result;
  }
}
