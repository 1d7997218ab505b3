import type { Engine } from "./engine.js";
import { type Literal, negated, NO_LITERAL, type View } from "./literal.js";

/** How learnt clauses have been moving the lower bound of one view. */
interface Crawl {
  readonly view: View;
  bound: number;
  /** The small steps since it was last shaved, their total length, and how many it takes to shave it again. */
  steps: number;
  length: number;
  patience: number;
}

/** The bisection of one bound. */
interface Bisection {
  readonly crawl: Crawl;
  /** The level above which it makes its decisions. It follows a backjump down. */
  level: number;
  /** A probe up to this value was not refuted. */
  unrefuted: number;
  conflicts: number;
  /** Whether it has refuted a level, or moved the bound further than as many conflicts of crawling would have. */
  hasPaid: boolean;
  readonly start: number;
}

/**
 * Keeps search from crawling through a wide domain one value at a time. A brancher that tries `x = 0` may fail for a
 * reason that holds for a million values, and learn only `x >= 1`, because the literals that state the reason were
 * inferred from the value.
 *
 * After several such steps the bound is shaved by bisection. Each probe assumes `x <= middle` and then decides only Boolean
 * variables, so what is learnt speaks of those. Probes are undone afterwards and leave only learnt clauses,
 * so solutions come in the brancher's order as before.
 */
export class Shaving {
  private readonly crawls = new Map<View, Crawl>();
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
    if (remaining < tuning.crawlLength) return false;

    let crawl = this.crawls.get(view);
    if (!crawl) this.crawls.set(view, (crawl = { view, bound, steps: 0, length: 0, patience: tuning.shavingPatience }));
    const step = bound - crawl.bound;
    crawl.bound = bound;
    if (step <= 0 || step * tuning.crawlLength > remaining) return false;
    crawl.length += step;
    if (++crawl.steps < crawl.patience) return false;
    this.bisection = { crawl, level, unrefuted: Infinity, conflicts: 0, hasPaid: false, start: bound };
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
    const { crawl, level } = bisection;
    if (trail.level < level || floor > level) return this.finish(crawl, bisection.hasPaid);
    if (bisection.conflicts >= engine.tuning.shavingEffort * crawl.patience) {
      engine.backtrack(level);
      return this.finish(crawl, false);
    }
    if (trail.level > level) {
      const literal = completion.nextBoolean();
      if (literal !== NO_LITERAL) return literal;
      bisection.unrefuted = bounds.upper(crawl.view);
      engine.backtrack(level);
    }
    const lower = bounds.lower(crawl.view);
    const last = Math.min(bisection.unrefuted, bounds.upper(crawl.view)) - 1;
    bisection.hasPaid ||= lower - bisection.start > (bisection.conflicts * crawl.length) / crawl.steps;
    if (last < lower) return this.finish(crawl, bisection.hasPaid);
    const middle = Math.max(lower, Math.min(last, Math.floor(lower / 2 + last / 2)));
    return bounds.literals.obtain(negated(crawl.view), 0 - middle);
  }

  private finish(crawl: Crawl, hasPaid: boolean): Literal {
    crawl.patience = hasPaid ? this.engine.tuning.shavingPatience : 2 * crawl.patience;
    crawl.steps = crawl.length = 0;
    this.bisection = undefined;
    return NO_LITERAL;
  }
}
