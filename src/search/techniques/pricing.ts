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

  constructor(
    private readonly problem: Problem,
    private readonly structure: Structure,
    private readonly incumbent: Incumbent,
    proposals: Proposals,
    worker: number,
  ) {
    const { random, tuning } = problem;
    const judge = judgeOf(problem, incumbent, proposals);
    this.planner = new Planner(structure, judge, { tuning: tuning.planner, random, proves: worker === 0 });
  }

  get name(): string {
    return this.planner.activity ? `pricing (${this.planner.activity})` : "pricing";
  }

  /** It takes nearly all the effort where the structure is the whole model, until its gains dry up. */
  share(stagnation: number): number {
    const { state, isOpening } = this.planner;
    const { learning, model, tuning } = this.problem;
    if (state === "retired" || (state === "waiting" && !this.incumbent.exists)) return 0;
    if (!model.goal.objective) {
      const isDue = this.structure.rows.length > 1 && learning.failures >= tuning.pricingDelay;
      return isDue ? tuning.satisfyingPricingShare : 0;
    }
    if (isOpening) return tuning.openingPricingShare;
    return this.structure.residue.length === 0
      ? tuning.pricingShare
      : tuning.residualPricingShare * (1 - stagnation / 2);
  }

  *work(): Reporting<number> {
    const { planner } = this;
    const { model, tuning } = this.problem;
    const before = planner.workshop.work;
    // Its first dives beat whatever the others would find meanwhile, and their first slices are long.
    const headStart = model.goal.objective ? tuning.pricingHeadStart : 0;
    do yield* planner.work();
    while (
      planner.state === "working" &&
      planner.isOpening &&
      planner.workshop.work < headStart &&
      !this.incumbent.isProven
    );
    return (planner.workshop.work - before) / tuning.workPerEffort;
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
