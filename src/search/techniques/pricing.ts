import type { Structure } from "../../structure/structure.js";
import type { Reporting } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";
import { Cases } from "./pricing-cases.js";

/** Lets the planners of `src/pricing` work on the structure, for as much of the time as they deserve. */
export class Pricing implements Technique {
  private readonly cases: Cases;
  /** Whether the structure is nearly all of the model, so that its rosters are likely to be solutions. */
  private readonly isFaithful: boolean;
  /** The bound that the engine has by itself. */
  private readonly rootBound: number;
  private workAtLastSolution = 0;

  /** At the root. */
  constructor(
    private readonly problem: Problem,
    private readonly structure: Structure,
    private readonly incumbent: Incumbent,
    proposals: Proposals,
    worker: number,
  ) {
    const { engine, model, tuning } = problem;
    this.cases = new Cases(problem, structure, incumbent, proposals, worker === 0);
    this.isFaithful = structure.residue.length <= tuning.slightResidue * model.constraints.count;
    this.rootBound = engine.bounds.lower(incumbent.view);
  }

  get name(): string {
    return this.cases.activity ? `pricing (${this.cases.activity})` : "pricing";
  }

  share(): number {
    const { hasWork, isOpening, variables } = this.cases;
    const { learning, model, tuning } = this.problem;
    if (!hasWork) return 0;
    if (!model.goal.objective) {
      const isDue = this.structure.links.length > 0 && learning.failures >= tuning.pricingDelay;
      return isDue ? tuning.satisfyingPricingShare : 0;
    }
    if (this.isLeading) return tuning.leadingPricingShare;
    if (isOpening && !this.isFaithful) return tuning.leastPricingShare;
    if (!this.incumbent.exists) return tuning.firstRosterShare;
    const most = variables.areAllResidue ? tuning.pricingShare : tuning.residualPricingShare;
    return tuning.leastPricingShare + most * this.merit() ** tuning.meritExponent;
  }

  *work(): Reporting<number> {
    const { cases, incumbent } = this;
    const workBefore = cases.work;
    do {
      const costBefore = incumbent.cost;
      yield* cases.advance();
      if (incumbent.cost < costBefore) this.workAtLastSolution = cases.work;
    } while (cases.hasWork && this.isLeading && !incumbent.isProven);
    return (cases.work - workBefore) / this.problem.tuning.workPerEffort;
  }

  /** Whether it works alone. Its first dives beat whatever the others would find meanwhile, unless they are slow. */
  private get isLeading(): boolean {
    const { engine, model, tuning } = this.problem;
    const mostWork = this.incumbent.exists ? tuning.leadingWork : tuning.firstRosterWork;
    const isOnTrack = this.cases.work < mostWork * engine.variableCount;
    return model.goal.objective !== undefined && this.isFaithful && this.cases.isOpening && isOnTrack;
  }

  /** From 0 to 1: high while it splits cases or finds better solutions, or if its bound closes most of the gap. */
  private merit(): number {
    const { cases, incumbent, rootBound } = this;
    if (cases.isSplitting) return 1;
    const recency = this.workAtLastSolution / cases.work;
    const tightness = (cases.bound - rootBound) / (incumbent.cost - rootBound);
    return tightness > recency ? Math.min(1, tightness) : recency;
  }
}
