import { type Literal, negated, NO_LITERAL } from "../../engine/literal.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Brancher } from "./brancher.js";

/**
 * Asks for twice the gain after each easy improvement, and bisects once that overshoots, so that a wide objective is
 * not walked down one by one.
 */
export class Gallop implements Brancher {
  /** Whether the steps have been so small, against the gap, that the gallop must go before the model's own search. */
  isOverdue = false;
  /** It asks for the incumbent's unit, doubled this many times. */
  private doublings = 0;
  private failuresBefore = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {}

  onImprovement(): void {
    const { learning, tuning } = this.problem;
    const { cost, bound, unit } = this.incumbent;
    const wasEasy = learning.failures - this.failuresBefore <= tuning.easyConflicts;
    this.failuresBefore = learning.failures;
    this.doublings = wasEasy || this.isOverdue ? this.doublings + 1 : 0;
    this.isOverdue ||= this.doublings >= tuning.patientSteps && cost - bound > tuning.longDescent * unit;
  }

  /** Call when a run ends without a solution. */
  onFailure(): void {
    const { cost, bound, unit } = this.incumbent;
    this.doublings = this.isOverdue ? Math.min(this.doublings, Math.floor(Math.log2((cost - bound) / unit))) - 2 : 0;
    this.isOverdue &&= this.doublings > 1;
  }

  next(): Literal {
    const { bounds } = this.problem.engine;
    const { view, unit, working } = this.incumbent;
    if (this.doublings <= 1 || unit === 0 || bounds.isFixed(view)) return NO_LITERAL;
    const lower = bounds.lower(view);
    const target = Math.max(
      working.cost - 2 ** this.doublings * unit,
      lower,
      Math.floor(lower / 2 + working.cost / 2) - 1,
    );
    return target < bounds.upper(view) ? bounds.literals.obtain(negated(view), 0 - target) : NO_LITERAL;
  }
}
