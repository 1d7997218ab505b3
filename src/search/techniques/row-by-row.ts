import { ChainedBrancher } from "../branching/brancher.js";
import type { Sweep } from "../branching/sweep.js";
import { luby, type Reporting, Result, type Task } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Technique } from "../scheduler.js";

/** Builds a first solution one row at a time. Each row is kept once found, so a restart in a later one costs little. */
export class RowByRow implements Technique {
  readonly name = "row by row";
  private attempts = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly sweep: Sweep,
  ) {}

  share(): number {
    return this.incumbent.exists ? 0 : this.problem.tuning.rowByRowShare;
  }

  *work(): Reporting<number> {
    const { model, engine, learning, tuning } = this.problem;
    const laps = model.goal.objective ? tuning.rowEffort : tuning.satisfyingRowEffort;
    const rowEffort = luby(this.attempts++) * laps * engine.variableCount;
    for (let row = 0; row < this.sweep.rowCount; row++) {
      if (!(yield* this.buildRow(row, engine.effort + rowEffort))) return 0;
      learning.openScope();
    }
    if ((yield* learning.search(undefined, tuning.restartUnit)) === Result.Solution) yield* this.incumbent.accept();
    return 0;
  }

  /** The earlier rows may have made this one impossible, so it is given up at `effortLimit`. */
  private *buildRow(row: number, effortLimit: number): Task<boolean> {
    const { sweep } = this;
    const { engine, learning, tuning } = this.problem;
    const activeFirst = new ChainedBrancher([learning.completion.activeOnly, sweep]);
    let result = Result.OutOfConflicts;
    for (let run = 0; engine.effort < effortLimit && result === Result.OutOfConflicts; run++) {
      if (run > 0) learning.restart();
      sweep.begin(row, 1, run > 0);
      const conflicts = tuning.rowRestartPart * tuning.restartUnit * luby(run >> 1);
      result = yield* learning.search(run % 2 === 0 ? sweep : activeFirst, conflicts, true);
    }
    return result === Result.Solution;
  }
}
