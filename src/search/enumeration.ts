import { NO_LITERAL, NO_VIEW, not } from "../engine/literal.js";
import { IntegerList } from "../support/arrays.js";
import { Pins } from "./branching/pins.js";
import type { Strategy } from "./branching/strategy.js";
import { type Reporting, Result, type Task } from "./clause-learning.js";
import type { Problem } from "./problem.js";

/**
 * Visits each assignment of the output variables once, in memory that does not grow with their number (after Gebser,
 * Kaufmann and Schaub, CPAIOR 2009). The levels up to the floor hold decisions on output variables that single out the
 * last solution. Flipping the deepest one that is not flipped yet moves on to what has not been visited.
 */
export class Enumeration {
  private readonly outputs: Pins;
  /** For each level of the floor, from 1: whether its decision is the second branch. */
  private readonly flipped = new IntegerList();
  private blockingClauses: number;

  /**
   * Decisions on hidden variables cannot be flipped. If their order is to be kept, the first solutions are excluded by
   * a clause each instead.
   */
  constructor(
    private readonly problem: Problem,
    private readonly strategy: Strategy,
    keepsHiddenOrder: boolean,
  ) {
    this.outputs = new Pins(problem);
    for (const { terms } of problem.model.outputs) {
      for (const term of terms) if (!problem.model.terms.isConstant(term)) this.outputs.add(term);
    }
    this.blockingClauses = keepsHiddenOrder ? problem.tuning.blockingClauses : 0;
    this.flipped.push(0);
  }

  /** Reports every solution but the first, which the engine holds, whichever technique found it. */
  *visitRest(): Reporting {
    const { learning } = this.problem;
    for (let more = yield* this.leaveSolution(); more;) {
      const result = yield* this.strategy.run();
      if (result === Result.OutOfConflicts) {
        learning.restart();
      } else if (result === Result.Exhausted) {
        more = yield* this.leaveLevel(learning.failedLevel);
      } else {
        yield "solution";
        more = yield* this.leaveSolution();
      }
    }
  }

  /** Leaves the solution that the engine holds; false if nothing is left to visit. */
  private *leaveSolution(): Task<boolean> {
    const { outputs } = this;
    const { engine, learning } = this.problem;
    outputs.capture();
    if (learning.isInScope) learning.returnToRoot();
    if (this.blockingClauses > 0) {
      this.blockingClauses--;
      learning.returnToRoot();
      engine.addClause(outputs.difference());
      return true;
    }
    let level = learning.floor;
    while (level < engine.trail.level && learning.onOutput.items[level + 1] === 1) level++;
    engine.backtrack(level);
    if (!(yield* learning.propagate())) throw new Error("a solution failed when it was restated");
    outputs.rewind();
    for (let literal = outputs.next(); literal !== NO_LITERAL; literal = outputs.next()) {
      engine.decide(literal);
      if (!(yield* learning.propagate())) throw new Error("a solution failed when it was restated");
    }
    while (this.flipped.length <= engine.trail.level) this.flipped.push(0);
    return yield* this.leaveLevel(engine.trail.level);
  }

  /** Moves past everything under the decisions up to `exhausted`; false if nothing is left to visit. */
  private *leaveLevel(exhausted: number): Task<boolean> {
    const { flipped } = this;
    const { engine, learning } = this.problem;
    const { literals } = engine.bounds;
    let level = exhausted;
    while (level > 0 && flipped.items[level] === 1) level--;
    if (level === 0) return false;

    let literal = not(engine.decisionAt(level));
    const isBound = literals.isBound(literal);
    const [view, bound] = isBound ? [literals.viewOf(literal), literals.boundOf(literal)] : [NO_VIEW, 0];
    // A tighter bound replaces the one before it, or stepping through a wide domain would pile up levels.
    const previous = level > 1 && flipped.items[level - 1] === 1 ? engine.decisionAt(level - 1) : NO_LITERAL;
    if (isBound && previous !== NO_LITERAL && literals.isBound(previous) && literals.viewOf(previous) === view) level--;

    engine.backtrack(level - 1);
    if (isBound) literal = literals.obtain(view, bound);
    engine.decide(literal);
    learning.floor = level;
    learning.nodes++;
    flipped.length = level;
    flipped.push(1);
    if (learning.isLate()) yield "paused";
    return true;
  }
}
