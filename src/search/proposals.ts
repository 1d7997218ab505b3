import { ChainedBrancher } from "./branching/brancher.js";
import { Pins } from "./branching/pins.js";
import { luby, type Reporting, Result } from "./clause-learning.js";
import type { Letters } from "./decisions.js";
import type { Incumbent } from "./incumbent.js";
import type { Problem } from "./problem.js";
import type { Technique } from "./scheduler.js";

/**
 * - `accepted`: it is the new incumbent, and no better solution has these letters.
 * - `refuted`: no solution better than the incumbent has these letters.
 * - `open`: the conflicts ran out before either was shown. The incumbent may have improved even so.
 */
export type Verdict = "accepted" | "refuted" | "open";

/** The gate through which rosters that were made outside the engine become solutions. */
export class Proposals {
  /** The technique that searches round the last proposal that failed. */
  readonly repair: Repair;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {
    this.repair = new Repair(problem, incumbent);
  }

  /**
   * Completes a roster at least cost, and makes it the incumbent if that is better. No solution with these letters
   * may cost less than `expectedCost`. Starts and ends at the root.
   */
  *propose(letters: Letters, expectedCost: number = -Infinity): Reporting<Verdict> {
    const { incumbent } = this;
    if (expectedCost >= incumbent.cost) return "refuted";
    const values = incumbent.decisions.valuesOf(letters);
    const verdict = yield* this.complete(values, expectedCost, incumbent.cost - 1);
    this.repair.aimAt(verdict === "accepted" ? undefined : values);
    return verdict;
  }

  /** Gives the first decisions these values, and accepts the cheapest completion with a cost in `least..most`. */
  *complete(values: Float64Array, least: number, most: number): Reporting<Verdict> {
    const { learning } = this.problem;
    const { subjects } = this.incumbent.decisions;
    if (!(yield* learning.propagate())) return "refuted";
    const scope = learning.openScope("local");
    const fits = values.every((value, decision) => subjects[decision].assume(value)) && (yield* learning.propagate());
    const verdict = fits ? yield* this.minimise(least, most) : "refuted";
    scope.close();
    return verdict;
  }

  /** Tries the least cost first, which is nearly always right, then any cost, and then bisects. */
  private *minimise(least: number, most: number): Reporting<Verdict> {
    const { incumbent } = this;
    const { engine, learning, tuning } = this.problem;
    let lower = Math.max(least, engine.bounds.lower(incumbent.view));
    let upper = Math.min(most, engine.bounds.upper(incumbent.view));
    let verdict: Verdict = "refuted";
    for (let attempt = 0; lower <= upper; attempt++) {
      const limit =
        attempt === 0 ? lower : attempt === 1 ? upper : Math.max(lower, Math.floor(lower / 2 + upper / 2) - 1);
      const scope = learning.openScope();
      const result = incumbent.assumeAtMost(limit)
        ? yield* learning.search(undefined, tuning.proposalConflicts)
        : Result.Exhausted;
      if (result === Result.Solution) {
        upper = engine.bounds.lower(incumbent.view) - 1;
        verdict = "accepted";
        yield* incumbent.accept();
      }
      scope.close();
      if (result === Result.Exhausted) lower = limit + 1;
      if (result === Result.OutOfConflicts && attempt > 0) return "open";
    }
    return verdict;
  }
}

/**
 * Searches for a better solution near a proposal that failed, as when it breaks the residue. Runs take turns: one
 * follows the proposal wherever it can, and the next first decides the variables of the recent conflicts.
 */
class Repair implements Technique {
  readonly name = "repair";
  private target: Float64Array | undefined;
  private pins: Pins | undefined;
  private runs = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {}

  aimAt(values: Float64Array | undefined): void {
    this.target = values;
    this.runs = 0;
  }

  share(): number {
    return this.target ? this.problem.tuning.repairShare : 0;
  }

  *work(): Reporting<number> {
    const { incumbent, target = [] } = this;
    const { learning, tuning } = this.problem;
    const pins = (this.pins ??= new Pins(this.problem, incumbent.decisions.subjects.slice(0, target.length)));
    target.forEach((value, decision) => (pins.values[decision] = value));
    const brancher = new ChainedBrancher([this.runs % 2 === 1 ? learning.completion.activeOnly : undefined, pins]);
    const conflicts = tuning.restartUnit * luby(this.runs >> 1);
    if (++this.runs === tuning.repairRuns) this.target = undefined;

    learning.openScope();
    const possible = incumbent.assumeAtMost(incumbent.cost - 1);
    const result = possible ? yield* learning.search(brancher, conflicts) : Result.Exhausted;
    if (result === Result.Exhausted) incumbent.raiseBound(Infinity);
    if (result === Result.Solution) {
      this.target = undefined;
      yield* incumbent.accept();
    }
    return 0;
  }
}
