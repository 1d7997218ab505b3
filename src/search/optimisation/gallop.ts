import { negated } from "../../engine/bound-literals.js";
import { type Literal, NO_LITERAL } from "../../engine/literal.js";
import type { Brancher } from "../branching/brancher.js";
import type { Explorer } from "../explorer.js";
import type { Incumbent } from "./incumbent.js";

/** A solution within this many conflicts of the last was an easy one. */
const FEW_CONFLICTS = 8;

/**
 * Asks for twice the gain after each easy improvement, and bisects once that overshoots, so that a wide objective is
 * not walked down one by one.
 */
export class Gallop implements Brancher {
  private step = 1;
  private failuresBefore = 0;

  constructor(
    private readonly explorer: Explorer,
    private readonly incumbent: Incumbent,
  ) {}

  onSolution(): void {
    const { failures } = this.explorer;
    this.step = failures - this.failuresBefore <= FEW_CONFLICTS ? 2 * this.step : 1;
    this.failuresBefore = failures;
  }

  reset(): void {
    this.step = 1;
  }

  next(): Literal {
    const { bounds } = this.explorer.engine;
    const { view, cost } = this.incumbent;
    if (this.step <= 2 || bounds.isFixed(view)) return NO_LITERAL;
    const lower = bounds.lower(view);
    const target = Math.max(cost - this.step, lower, Math.floor(lower / 2 + cost / 2) - 1);
    return target < bounds.upper(view) ? bounds.literals.obtain(negated(view), 0 - target) : NO_LITERAL;
  }
}
