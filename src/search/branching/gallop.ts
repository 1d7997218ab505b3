import { type Literal, negated, NO_LITERAL } from "../../engine/literal.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Brancher } from "./brancher.js";

/**
 * Asks for twice the gain after each easy improvement, and bisects once that overshoots, so that a wide objective is
 * not walked down one by one.
 */
export class Gallop implements Brancher {
  /** How many easy improvements there have been in a row. */
  private streak = 0;
  private failuresBefore = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {}

  /** Whether steps of the size seen so far are easy, and yet would take very long to close the gap. */
  get isOverdue(): boolean {
    const { tuning } = this.problem;
    const { cost, bound, unit } = this.incumbent;
    return this.streak >= tuning.patientSteps && cost - bound > tuning.longDescent * unit;
  }

  onImprovement(): void {
    const { learning, tuning } = this.problem;
    this.streak = learning.failures - this.failuresBefore <= tuning.easyConflicts ? this.streak + 1 : 0;
    this.failuresBefore = learning.failures;
  }

  reset(): void {
    this.streak = 0;
  }

  next(): Literal {
    const { bounds } = this.problem.engine;
    const { view, unit, working } = this.incumbent;
    if (this.streak <= 1 || unit === 0 || bounds.isFixed(view)) return NO_LITERAL;
    const lower = bounds.lower(view);
    const target = Math.max(
      working.cost - 2 ** this.streak * unit,
      lower,
      Math.floor(lower / 2 + working.cost / 2) - 1,
    );
    return target < bounds.upper(view) ? bounds.literals.obtain(negated(view), 0 - target) : NO_LITERAL;
  }
}
