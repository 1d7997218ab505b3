import { negated, type View } from "../engine/literal.js";
import type { Ranges } from "../model/infer-ranges.js";
import type { Model } from "../model/model.js";
import type { Strategy } from "./branching/strategy.js";
import { Result, type Task } from "./clause-learning.js";
import type { Incumbent } from "./incumbent.js";
import type { Problem } from "./problem.js";

const HALF_RANGE = 2 ** 52;

/** Whether only the end of the exact range is known to stop the objective from improving. */
export function isOpenEnded({ goal: { objective } }: Model, { assumed, domains }: Ranges): boolean {
  const domain = objective && assumed.includes(objective.term) ? domains.get(objective.term) : undefined;
  const end = objective?.direction === "minimize" ? domain?.at(0)?.[0] : domain?.at(-1)?.[1];
  return Math.abs(end ?? 0) === Number.MAX_SAFE_INTEGER;
}

/**
 * Tells an open-ended objective's true optimum from one that is owed to cutting variables off at ±(2^53 − 1). The
 * variable that runs into the cut need not be the objective, and need not reach the cut exactly. So the objective
 * counts as unbounded if every best solution takes one of those variables beyond half the range.
 */
export class UnboundedCheck {
  /** Both signs of each variable that was cut off. */
  private readonly views: readonly View[];
  /** The cost of the last solution of this search that stayed within half the range. */
  private moderateCost = Infinity;

  /** At the root. */
  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    { assumed }: Ranges,
  ) {
    this.views = assumed.map((term) => problem.bindings.integer(term).view()).flatMap((view) => [view, negated(view)]);
  }

  /** Call while the engine holds a new best solution. */
  onSolution(): void {
    const { bounds } = this.problem.engine;
    if (this.views.every((view) => bounds.lower(view) >= -HALF_RANGE)) this.moderateCost = this.incumbent.cost;
  }

  /** At the root's fixpoint, once the incumbent is proven. */
  *isUnbounded(strategy: Strategy): Task<boolean> {
    const { engine, learning } = this.problem;
    const { incumbent } = this;
    if (this.moderateCost === incumbent.cost) return false;
    const scope = learning.openScope();
    const possible =
      incumbent.assumeAtMost(incumbent.cost) && this.views.every((view) => engine.assumeBound(view, -HALF_RANGE));
    let result = possible ? yield* strategy.run() : Result.Exhausted;
    for (; result === Result.OutOfConflicts; result = yield* strategy.run()) learning.restart();
    scope.close();
    return result === Result.Exhausted;
  }
}
