import { NO_LITERAL, NO_VIEW, not } from "../engine/literal.js";
import { IntegerList } from "../support/arrays.js";
import type { Plan } from "./annotations/read.js";
import { BlameBrancher } from "./branching/blame-brancher.js";
import { type Brancher, ChainedBrancher } from "./branching/brancher.js";
import { Pins } from "./branching/pins.js";
import type { Strategy } from "./branching/strategy.js";
import { type Reporting, Result, type Task } from "./clause-learning.js";
import type { Problem } from "./problem.js";

const LEVELS_PER_CLOCK_READING = 32;

/**
 * Visits each assignment of the output variables once, in memory that does not grow with their number (after Gebser,
 * Kaufmann and Schaub, CPAIOR 2009). The levels up to the floor hold decisions on output variables that single out the
 * last solution. Flipping the deepest one that is not flipped yet moves on to what has not been visited.
 *
 * Where solutions lie close together, learning costs more than it saves. So it takes turns with plain backtracking,
 * which goes on for as long as it finds solutions more cheaply than learning did.
 */
export class Enumeration {
  private readonly outputs: Pins;
  /** For each level of the floor, from 1: whether its decision is the second branch. */
  private readonly flipped = new IntegerList();
  private blockingClauses: number;
  private isOver = false;
  private chooser: BlameBrancher | undefined;

  /**
   * The order of `plan` is kept. Decisions on hidden variables cannot be flipped, so if it makes any, the first
   * solutions are excluded by a clause each instead.
   */
  constructor(
    private readonly problem: Problem,
    private readonly strategy: Strategy,
    private readonly plan: Plan | undefined,
  ) {
    this.outputs = new Pins(problem);
    for (const { terms } of problem.model.outputs) {
      for (const term of terms) if (!problem.model.terms.isConstant(term)) this.outputs.add(term);
    }
    this.blockingClauses = plan?.searchesHidden ? problem.tuning.blockingClauses : 0;
    this.flipped.push(0);
  }

  /** Reports every solution but the first, which the engine holds, whichever technique found it. */
  *visitRest(): Reporting {
    const { plan } = this;
    const { engine, learning, tuning } = this.problem;
    // Plain backtracking decides only on output variables, and never restarts.
    const mustLearn = plan?.searchesHidden || plan?.restarts;
    this.isOver = !(yield* this.leaveSolution());
    for (let sample = mustLearn ? Infinity : tuning.enumerationSample; !this.isOver; sample *= 2) {
      const [start, lastConflict] = [this.work(), learning.failures + sample];
      let solutions = 0;
      while (!this.isOver && (learning.failures < lastConflict || solutions === 0))
        solutions += yield* this.moveOn(yield* this.strategy.run());

      // Each solution earns what it cost with learning, and there is as much again to start with.
      const spent = this.work() - start;
      const brancher = new ChainedBrancher([
        plan?.brancher,
        (this.chooser ??= new BlameBrancher(engine, this.outputs.subjects)),
      ]);
      for (let allowed = this.work() + spent; !this.isOver && this.work() <= allowed;)
        if ((yield* this.moveOn(yield* this.descend(brancher))) > 0) allowed += spent / solutions;
    }
  }

  private work(): number {
    const { engine, learning, tuning } = this.problem;
    return engine.effort + tuning.learningEffort * learning.analysis.conflicts + (this.chooser?.scanned ?? 0);
  }

  /** Gives the number of solutions that it reported. */
  private *moveOn(result: Result): Reporting<number> {
    const { learning } = this.problem;
    if (result === Result.Solution) {
      yield "solution";
      this.isOver = !(yield* this.leaveSolution());
      return 1;
    }
    if (result === Result.OutOfConflicts) learning.restart();
    else this.isOver = !(yield* this.leaveLevel(learning.failedLevel));
    return 0;
  }

  /** Raises the floor by decisions on output variables, up to a conflict. The hidden ones are left to the strategy. */
  private *descend(brancher: Brancher): Task<Result> {
    const { engine, learning } = this.problem;
    while (yield* learning.propagate()) {
      const literal = brancher.next();
      if (literal === NO_LITERAL) return yield* this.strategy.run();
      engine.decide(literal);
      this.flipped.push(0);
      learning.nodes++;
      learning.peakDepth = Math.max(learning.peakDepth, ++learning.floor);
      if (learning.floor % LEVELS_PER_CLOCK_READING === 0 && learning.isLate()) yield "paused";
    }
    this.chooser!.onConflict();
    learning.failures++;
    learning.failedLevel = engine.refuted ? 0 : learning.analysis.conflictLevel();
    return Result.Exhausted;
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
