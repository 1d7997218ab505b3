import { Reason } from "../../engine/propagator.js";
import { Gallop } from "../branching/gallop.js";
import type { Strategy } from "../branching/strategy.js";
import { type Reporting, Result } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Technique } from "../scheduler.js";

/** Clause learning on the whole model, one run between restarts to a slice: under an objective, branch and bound. */
export class CompleteSearch implements Technique {
  readonly name = "complete search";
  private readonly gallop: Gallop;

  /**
   * That a solution must be better than the best is a fact of the root, unless `keepsWorse`: other techniques then
   * work with solutions that are no better, so it is only an assumption.
   */
  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly strategy: Strategy,
    private readonly keepsWorse: boolean,
  ) {
    this.gallop = new Gallop(problem, incumbent);
  }

  /** The longer nothing has improved, the more goes into proving that nothing can. */
  share(stagnation: number): number {
    const { leastProofShare, mostProofShare } = this.problem.tuning;
    return this.incumbent.exists ? leastProofShare + (mostProofShare - leastProofShare) * stagnation ** 3 : 1;
  }

  *work(): Reporting<number> {
    const { incumbent, gallop } = this;
    const { engine, learning } = this.problem;
    const result = this.demandImprovement() ? yield* this.strategy.run(gallop) : Result.Exhausted;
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
  private demandImprovement(): boolean {
    const { incumbent } = this;
    const { engine, learning } = this.problem;
    if (!incumbent.exists) return true;
    // `UnboundedCheck` too needs a solution that is no better.
    if (!this.keepsWorse && !this.problem.openEnded)
      return engine.bounds.setUpper(incumbent.view, incumbent.cost - 1, Reason.None, 0);
    learning.openScope();
    return incumbent.assumeAtMost(incumbent.cost - 1);
  }
}
