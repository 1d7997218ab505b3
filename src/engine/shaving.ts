import { negated, type View } from "./bound-literals.js";
import type { Engine } from "./engine.js";
import { type Literal, NO_LITERAL } from "./literal.js";

/** How learnt clauses have been moving the lower bound of one view. */
interface Walk {
  readonly view: View;
  bound: number;
  /** The small steps since it was last shaved, their total length, and how many it takes to shave it again. */
  steps: number;
  length: number;
  patience: number;
}

/** The bisection of one bound. */
interface Bisection {
  readonly walk: Walk;
  /** The level above which it makes its decisions. It follows a backjump down. */
  level: number;
  /** A probe up to this value was not refuted. */
  unrefuted: number;
  conflicts: number;
  /** Whether it has refuted a level, or moved the bound further than as many conflicts of walking would have. */
  hasPaid: boolean;
  readonly start: number;
}

/**
 * Keeps search from walking through a wide domain one value at a time. A brancher that tries `x = 0` may fail for a
 * reason that holds for a million values, and learn only `x >= 1`, because the literals that state the reason were
 * inferred from the value.
 *
 * After several such steps the bound is shaved by bisection. Each probe assumes `x <= middle` and then decides only Boolean
 * variables, so what is learnt speaks of those. Probes are undone afterwards and leave only learnt clauses,
 * so solutions come in the brancher's order as before.
 */
export class Shaving {
  private readonly walks = new Map<View, Walk>();
  private bisection: Bisection | undefined = undefined;

  constructor(private readonly engine: Engine) {}

  /** A learnt clause is about to assert `literal` on `level`. True if that starts a bisection. */
  onLearnt(literal: Literal, level: number): boolean {
    const { bisection } = this;
    if (bisection) {
      bisection.conflicts++;
      if (level < bisection.level) Object.assign(bisection, { level, unrefuted: Infinity, hasPaid: true });
      return false;
    }
    const { bounds, tuning } = this.engine;
    if (!bounds.literals.isBound(literal)) return false;
    const view = bounds.literals.viewOf(literal);
    const bound = bounds.literals.boundOf(literal);
    const remaining = -bounds.rootLower(negated(view)) - bound;
    if (remaining < tuning.walkLength) return false;

    let walk = this.walks.get(view);
    if (!walk) this.walks.set(view, (walk = { view, bound, steps: 0, length: 0, patience: tuning.shavingPatience }));
    const step = bound - walk.bound;
    walk.bound = bound;
    if (step <= 0 || step * tuning.walkLength > remaining) return false;
    walk.length += step;
    if (++walk.steps < walk.patience) return false;
    this.bisection = { walk, level, unrefuted: Infinity, conflicts: 0, hasPaid: false, start: bound };
    return true;
  }

  /**
   * At a fixpoint: a literal to decide in place of the brancher's, or `NO_LITERAL`. It may backtrack, but not below
   * `floor`, and it has undone its decisions when it gives `NO_LITERAL`.
   */
  next(floor: number, completion: { nextBoolean(): Literal }): Literal {
    const { engine, bisection } = this;
    if (!bisection) return NO_LITERAL;
    const { bounds, trail } = engine;
    const { walk, level } = bisection;
    if (trail.level < level || floor > level) return this.finish(walk, bisection.hasPaid);
    if (bisection.conflicts >= engine.tuning.shavingEffort * walk.patience) {
      engine.backtrack(level);
      return this.finish(walk, false);
    }
    if (trail.level > level) {
      const literal = completion.nextBoolean();
      if (literal !== NO_LITERAL) return literal;
      bisection.unrefuted = bounds.upper(walk.view);
      engine.backtrack(level);
    }
    const lower = bounds.lower(walk.view);
    const last = Math.min(bisection.unrefuted, bounds.upper(walk.view)) - 1;
    bisection.hasPaid ||= lower - bisection.start > (bisection.conflicts * walk.length) / walk.steps;
    if (last < lower) return this.finish(walk, bisection.hasPaid);
    const middle = Math.max(lower, Math.min(last, Math.floor(lower / 2 + last / 2)));
    return bounds.literals.obtain(negated(walk.view), 0 - middle);
  }

  private finish(walk: Walk, hasPaid: boolean): Literal {
    walk.patience = hasPaid ? this.engine.tuning.shavingPatience : 2 * walk.patience;
    walk.steps = walk.length = 0;
    this.bisection = undefined;
    return NO_LITERAL;
  }
}
