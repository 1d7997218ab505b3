import type { Structure } from "../../structure/structure.js";
import { luby, type Reporting } from "../clause-learning.js";
import { countsOf, isQuota } from "../counting/counts.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";
import { cycleOf } from "./cycle.js";
import { CycleWalk } from "./cycle-walk.js";
import { Penalties } from "./penalties.js";

/**
 * Local search for the first solution of a roster that is one cyclic row under quotas. It sees only part of the model,
 * so what it finds is a proposal.
 */
export class Walk implements Technique {
  readonly name = "walk";
  private runs = 0;

  /** Undefined if the roster is not of that kind, or so large that the walk would cost more than it saves. */
  static create(problem: Problem, structure: Structure, incumbent: Incumbent, proposals: Proposals): Walk | undefined {
    const { random, tuning } = problem;
    const { rows, positionCount } = structure;
    if (rows.length !== 1 || positionCount > tuning.mostWalkPositions) return undefined;
    const quotas = countsOf(structure, 1).filter(isQuota);
    const mostStates = Math.min(tuning.mostWalkStates, tuning.mostWalkNodes / positionCount);
    const cycle = quotas.length > 0 ? cycleOf(rows[0], mostStates) : undefined;
    if (!cycle) return undefined;
    const letterCounts = rows[0].cells.map(({ letterCount }) => letterCount);
    const walk = new CycleWalk(cycle, letterCounts, new Penalties(positionCount, quotas), random, tuning);
    return new Walk(problem, incumbent, proposals, walk);
  }

  private constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly proposals: Proposals,
    private readonly walk: CycleWalk,
  ) {}

  share(): number {
    return this.incumbent.exists ? 0 : this.problem.tuning.walkShare;
  }

  /** Walks from a fresh start. */
  *work(): Reporting<number> {
    const { walk } = this;
    const { learning, tuning } = this.problem;
    const nodesBefore = walk.nodeCount;
    const limit = nodesBefore + tuning.walkUnit * luby(this.runs++);
    let found = false;
    walk.restart();
    while (!found && walk.nodeCount < limit) {
      found = walk.step();
      if (learning.isLate()) yield "paused";
    }
    if (found) yield* this.proposals.propose([walk.letters]);
    return (walk.nodeCount - nodesBefore) * tuning.walkNodeEffort;
  }
}
