import { type Judge, Planner } from "../../pricing/planner.js";
import type { Structure } from "../../structure/structure.js";
import type { Reporting } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";

/** Lets the planner of `src/pricing` work on the structure, with the engine as its judge. */
export class Pricing implements Technique {
  private readonly planner: Planner<"paused" | "solution">;
  /** Whether the structure is nearly all of the model, so that its rosters are likely to be solutions. */
  private readonly isFaithful: boolean;
  /** The bound that the engine has by itself. */
  private readonly rootBound: number;
  private workAtLastSolution = 0;

  constructor(
    private readonly problem: Problem,
    private readonly structure: Structure,
    private readonly incumbent: Incumbent,
    proposals: Proposals,
    worker: number,
  ) {
    const { engine, model, random, tuning } = problem;
    const judge = judgeOf(problem, incumbent, proposals);
    this.planner = new Planner(structure, judge, { tuning: tuning.planner, random, proves: worker === 0 });
    this.isFaithful = structure.residue.length <= tuning.slightResidue * model.constraints.count;
    this.rootBound = engine.bounds.lower(incumbent.view);
  }

  get name(): string {
    return this.planner.activity ? `pricing (${this.planner.activity})` : "pricing";
  }

  share(): number {
    const { state, isOpening } = this.planner;
    const { learning, model, tuning } = this.problem;
    if (state === "retired" || (state === "waiting" && !this.incumbent.exists)) return 0;
    if (!model.goal.objective) {
      const isDue = this.structure.rows.length > 1 && learning.failures >= tuning.pricingDelay;
      return isDue ? tuning.satisfyingPricingShare : 0;
    }
    if (isOpening) return this.isFaithful ? tuning.openingPricingShare : tuning.leastPricingShare;
    const most = this.structure.residue.length === 0 ? tuning.pricingShare : tuning.residualPricingShare;
    return tuning.leastPricingShare + most * this.merit() ** tuning.meritExponent;
  }

  *work(): Reporting<number> {
    const { planner, incumbent } = this;
    const { workshop } = planner;
    const { model, tuning } = this.problem;
    const workBefore = workshop.work;
    // Its first dives beat whatever the others would find meanwhile, and their first slices are long.
    const headStart = model.goal.objective && this.isFaithful ? tuning.pricingHeadStart : 0;
    do {
      const costBefore = incumbent.cost;
      yield* planner.work();
      if (incumbent.cost < costBefore) this.workAtLastSolution = workshop.work;
    } while (planner.state === "working" && planner.isOpening && workshop.work < headStart && !incumbent.isProven);
    return (workshop.work - workBefore) / tuning.workPerEffort;
  }

  /** From 0 to 1: high while it finds better solutions, or if its bound has closed most of the engine's gap. */
  private merit(): number {
    const { planner, incumbent, rootBound } = this;
    const recency = this.workAtLastSolution / planner.workshop.work;
    const tightness = (planner.bound - rootBound) / (incumbent.cost - rootBound);
    return tightness > recency ? Math.min(1, tightness) : recency;
  }
}

function judgeOf(
  { engine, learning, tuning }: Problem,
  incumbent: Incumbent,
  proposals: Proposals,
): Judge<"paused" | "solution"> {
  let proposalEffort = 0;
  return {
    cost: () => incumbent.cost,
    letters: () => incumbent.letters(),
    *propose(letters, cost) {
      const before = engine.effort;
      const verdict = yield* proposals.propose(letters, cost);
      proposalEffort = engine.effort - before;
      return verdict !== "open";
    },
    proposalWork: () => proposalEffort * tuning.workPerEffort,
    raiseBound: (bound) => incumbent.raiseBound(bound),
    isLate: () => learning.isLate(),
  };
}
