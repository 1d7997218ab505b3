import { type Literal, negated, NO_LITERAL } from "../../engine/literal.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Brancher } from "./brancher.js";

/**
 * Asks for twice the gain after each easy improvement, and bisects once that overshoots, so that a wide objective is
 * not walked down one by one.
 */
export class Gallop implements Brancher {
  /** The gain to ask for, in the incumbent's units. */
  private step = 1;
  private failuresBefore = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {}

  onImprovement(): void {
    const { learning, tuning } = this.problem;
    this.step = learning.failures - this.failuresBefore <= tuning.easyConflicts ? 2 * this.step : 1;
    this.failuresBefore = learning.failures;
  }

  reset(): void {
    this.step = 1;
  }

  next(): Literal {
    const { bounds } = this.problem.engine;
    const { view, unit, working } = this.incumbent;
    if (this.step <= 2 || bounds.isFixed(view)) return NO_LITERAL;
    const lower = bounds.lower(view);
    const target = Math.max(working.cost - this.step * unit, lower, Math.floor(lower / 2 + working.cost / 2) - 1);
    return target < bounds.upper(view) ? bounds.literals.obtain(negated(view), 0 - target) : NO_LITERAL;
  }
}
