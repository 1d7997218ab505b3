import { Reason } from "../../engine/propagator.js";
import { Gallop } from "../branching/gallop.js";
import type { Strategy } from "../branching/strategy.js";
import { type Reporting, Result, type Task } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Technique } from "../scheduler.js";

/** Which solutions that are no better than the best the other techniques work with. */
export const enum Tolerance {
  None,
  Equal,
  Worse,
}

/** Clause learning on the whole model, one run between restarts to a slice: under an objective, branch and bound. */
export class CompleteSearch implements Technique {
  readonly name = "complete search";
  private readonly gallop: Gallop;

  /** What is not tolerated is ruled out at the root. The rest of the demand for a better solution is an assumption. */
  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly strategy: Strategy,
    private readonly tolerance: Tolerance,
  ) {
    this.gallop = new Gallop(problem, incumbent);
  }

  /** The longer nothing has improved, the more goes into proving that nothing can. */
  share(stagnation: number): number {
    const { tuning } = this.problem;
    const { least, most, exponent } = this.tolerance === Tolerance.Worse ? tuning.gridProofShare : tuning.proofShare;
    return this.incumbent.exists ? least + (most - least) * stagnation ** exponent : 1;
  }

  *work(): Reporting<number> {
    const { incumbent, gallop } = this;
    const { engine, learning } = this.problem;
    const result = (yield* this.demandImprovement()) ? yield* this.strategy.run(gallop) : Result.Exhausted;
    if (result === Result.Solution) {
      gallop.onImprovement();
      yield* incumbent.accept();
    } else if (result === Result.OutOfConflicts) {
      gallop.onFailure();
      learning.restart();
      incumbent.raiseBound(engine.bounds.lower(incumbent.view));
    } else {
      incumbent.raiseBound(Infinity);
    }
    return 0;
  }

  /** False if an improvement is ruled out already. */
  private *demandImprovement(): Task<boolean> {
    const { incumbent } = this;
    const { engine, learning } = this.problem;
    if (!incumbent.exists) return true;
    // `UnboundedCheck` too needs a solution that is no better.
    if (this.tolerance !== Tolerance.Worse && !this.problem.openEnded) {
      const most = this.tolerance === Tolerance.Equal ? incumbent.cost : incumbent.cost - 1;
      if (!engine.bounds.setUpper(incumbent.view, most, Reason.None, 0)) return false;
      if (this.tolerance === Tolerance.None) return true;
      if (!(yield* learning.propagate())) return false;
    }
    learning.openScope();
    return incumbent.assumeAtMost(incumbent.cost - 1);
  }
}
