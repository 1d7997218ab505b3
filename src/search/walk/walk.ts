import type { Structure } from "../../structure/structure.js";
import { luby, type Reporting } from "../clause-learning.js";
import { countsOf, exceedCapacity, isQuota } from "../counting/counts.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";
import { cycleOf, ringOf } from "./cycle.js";
import { CycleWalk } from "./cycle-walk.js";
import { Penalties } from "./penalties.js";

/**
 * Local search for the first solution of a roster under quotas. It sees only part of the model, so what it finds is a
 * proposal.
 */
export class Walk implements Technique {
  readonly name = "walk";
  private runs = 0;
  /** Built for the first slice, as most rosters of several rows are found before it. */
  private walk: CycleWalk | undefined;
  private hasRetired = false;
  /** The nodes of the shortest run. */
  private unit = 0;

  /** Undefined if the roster is not of that kind, or so large that the walk would cost more than it saves. */
  static create(problem: Problem, structure: Structure, incumbent: Incumbent, proposals: Proposals): Walk | undefined {
    const { rows, links, positionCount } = structure;
    const isCyclic = rows.length === 1 && rows[0].automata.some(({ stretch }) => stretch?.rules.shape === "circuit");
    // Under an objective, pricing builds the other kinds.
    const isWanted = isCyclic || (!problem.model.goal.objective && rows.some(({ automata }) => automata.length > 0));
    const hasSums = links.length > 0 || rows.some(({ counters }) => counters.length > 0);
    if (!isWanted || !hasSums || rows.length * positionCount > problem.tuning.mostWalkPositions) return undefined;
    return new Walk(problem, structure, isCyclic, incumbent, proposals);
  }

  private constructor(
    private readonly problem: Problem,
    private readonly structure: Structure,
    private readonly isCyclic: boolean,
    private readonly incumbent: Incumbent,
    private readonly proposals: Proposals,
  ) {}

  share(): number {
    const { walkShare, ringWalkShare } = this.problem.tuning;
    return this.incumbent.exists || this.hasRetired ? 0 : this.isCyclic ? walkShare : ringWalkShare;
  }

  /** Walks from a fresh start. */
  *work(): Reporting<number> {
    const { learning, tuning } = this.problem;
    const walk = (this.walk ??= this.prepare());
    this.hasRetired = !walk;
    if (!walk) return 0;
    const nodesBefore = walk.nodeCount;
    const limit = nodesBefore + this.unit * luby(this.runs++);
    let found = false;
    walk.restart();
    while (!found && walk.nodeCount < limit) {
      found = walk.step();
      if (learning.isLate()) yield "paused";
    }
    if (found) yield* this.proposals.propose(walk.rows());
    return (walk.nodeCount - nodesBefore) * tuning.walkNodeEffort;
  }

  /** Nothing if the walk does not apply, or would never end. */
  private prepare(): CycleWalk | undefined {
    const { random, tuning } = this.problem;
    const { rows, positionCount } = this.structure;
    const mostStates = Math.min(tuning.mostWalkStates, tuning.mostWalkNodes / (rows.length * positionCount));
    const quotas = countsOf(this.structure, 1).filter(isQuota);
    if (quotas.length === 0) return undefined;
    if (exceedCapacity(quotas)) return void this.incumbent.raiseBound(Infinity);
    const cycle = this.isCyclic ? cycleOf(rows[0], mostStates) : ringOf(rows, mostStates, tuning.usualSpan);
    if (!cycle) return undefined;
    this.unit = Math.max(tuning.walkUnit, cycle.isRing ? tuning.ringLaps * cycle.length * cycle.stateCount : 0);
    return new CycleWalk(cycle, new Penalties(cycle, quotas), random, { ...tuning, ...(cycle.isRing && tuning.ring) });
  }
}
