import { grown } from "../support/grow.js";
import { BoundLiterals, type View } from "./bound-literals.js";
import type { Engine } from "./engine.js";
import { FALSE, type Literal, NO_LITERAL, TRUE } from "./literal.js";
import { Propagator } from "./propagator.js";
import { Reason } from "./reason.js";
import { Entry, Subscriptions } from "./subscriptions.js";

/** The three words of a change. Change 0 stands for the bound at the root, and its literal is `TRUE`. */
const enum Change {
  View,
  Literal,
  Previous,
  Size,
}

/**
 * The bounds of integer variables, as exact doubles within ±(2^53 − 1), with the history that lazy explanations need.
 * As a propagator it carries assigned bound literals over to the bounds.
 */
export class Bounds extends Propagator {
  readonly literals: BoundLiterals;
  viewCount = 0;
  changeCount = 1;
  private lowers = new Float64Array(0);
  private rootLowers = new Float64Array(0);
  /** For each view, the change that set its lower bound. */
  private latest = new Int32Array(0);
  private changes = new Int32Array(64 * Change.Size);
  private readonly subscriptions = new Subscriptions();

  constructor(engine: Engine) {
    super(engine);
    this.literals = new BoundLiterals(() => engine.newLiteral() >> 1);
  }

  newView(lower: number, upper: number): View {
    const view = this.viewCount;
    this.viewCount += 2;
    if (this.viewCount > this.lowers.length) {
      this.lowers = grown(this.lowers, this.viewCount);
      this.rootLowers = grown(this.rootLowers, this.viewCount);
      this.latest = grown(this.latest, this.viewCount);
      this.subscriptions.reserve(this.viewCount);
      this.engine.creeping.reserve(this.lowers.length);
    }
    this.lowers[view] = this.rootLowers[view] = lower;
    this.lowers[view + 1] = this.rootLowers[view + 1] = 0 - upper;
    this.literals.addInteger();
    return view;
  }

  /** Has `onBound` called whenever the lower bound of `view` rises. Pass the negated view for the upper bound. */
  subscribe(view: View, propagator: Propagator, detail: number = 0): void {
    this.subscriptions.add(view, propagator.id, detail);
  }

  lower(view: View): number {
    return this.lowers[view];
  }

  upper(view: View): number {
    return 0 - this.lowers[view ^ 1];
  }

  rootLower(view: View): number {
    return this.rootLowers[view];
  }

  isFixed(view: View): boolean {
    return this.lowers[view] + this.lowers[view ^ 1] === 0;
  }

  /** The true literal that states the current lower bound. */
  lowerLiteral(view: View): Literal {
    return this.literalOf(this.latest[view]);
  }

  upperLiteral(view: View): Literal {
    return this.lowerLiteral(view ^ 1);
  }

  /** The earliest true literal that implies `view >= bound`, which must hold. It makes the most general reason. */
  literalImplying(view: View, bound: number): Literal {
    if (bound <= this.rootLowers[view]) return TRUE;
    let change = this.latest[view];
    for (;;) {
      const previous = this.changes[change * Change.Size + Change.Previous];
      if (this.boundAfter(view, previous) < bound) return this.literalOf(change);
      change = previous;
    }
  }

  /** The lower bound as it stood before the trail's `position`. */
  lowerBefore(view: View, position: number): number {
    let change = this.latest[view];
    while (change !== 0 && this.engine.trail.positionOf(this.literalOf(change)) >= position) {
      change = this.changes[change * Change.Size + Change.Previous];
    }
    return this.boundAfter(view, change);
  }

  /** What a literal that was inferred by `setLower(view, …)` states, as `explain` needs it. */
  boundStatedBy(literal: Literal, view: View): number {
    return literal === FALSE ? 1 - this.rootLowers[view ^ 1] : this.literals.boundOf(literal);
  }

  /** Infers `view >= bound`; false on a conflict. A bound beyond the exact range is fine, as it can only fail. */
  setLower(view: View, bound: number, reason: number, detail: number): boolean {
    const { engine } = this;
    if (bound <= this.lowers[view]) return true;
    if (bound > this.upper(view)) return engine.imply(this.upperLiteral(view) ^ 1, reason, detail);
    if (engine.trail.level === 0) return this.raise(view, bound, TRUE);
    const literal = this.literals.obtain(view, bound);
    return engine.imply(literal, reason, detail) && this.raise(view, bound, literal);
  }

  setUpper(view: View, bound: number, reason: number, detail: number): boolean {
    return this.setLower(view ^ 1, 0 - bound, reason, detail);
  }

  /** The permanent literal for `view >= bound`. Below the root, the bounds must not decide it yet. */
  atLeast(view: View, bound: number): Literal {
    if (bound <= this.rootLowers[view]) return TRUE;
    if (bound > -this.rootLowers[view ^ 1]) return FALSE;
    const literal = this.literals.obtain(view, bound);
    this.keep(literal);
    return literal;
  }

  /** Makes a literal fit to stand in a clause. */
  keep(literal: Literal): void {
    if (this.literals.transient[literal >> 1] === 0) return;
    this.literals.keep(literal);
    this.engine.subscriptions.add(literal, this.id, literal);
    this.engine.subscriptions.add(literal ^ 1, this.id, literal ^ 1);
  }

  override onLiteral(literal: Literal): boolean {
    const view = this.literals.viewOf(literal);
    const bound = this.literals.boundOf(literal);
    if (bound <= this.lowers[view]) return true;
    if (bound > this.upper(view)) return this.engine.imply(this.upperLiteral(view) ^ 1, Reason.Literal, literal);
    return this.raise(view, bound, literal);
  }

  propagate(): boolean {
    return true;
  }

  viewsChangedSince(changeCount: number): Set<View> {
    const views = new Set<View>();
    for (let change = changeCount; change < this.changeCount; change++) {
      views.add(this.changes[change * Change.Size + Change.View]);
    }
    return views;
  }

  undoTo(changeCount: number): void {
    for (let change = this.changeCount - 1; change >= changeCount; change--) {
      const view = this.changes[change * Change.Size + Change.View];
      const previous = this.changes[change * Change.Size + Change.Previous];
      this.latest[view] = previous;
      this.lowers[view] = this.boundAfter(view, previous);
      this.literals.release(this.literalOf(change));
    }
    this.changeCount = changeCount;
  }

  private raise(view: View, bound: number, cause: Literal): boolean {
    const { engine, literals } = this;
    const before = this.lowers[view];
    this.lowers[view] = bound;
    if (engine.trail.level === 0) this.rootLowers[view] = bound;
    else this.record(view, cause);
    engine.creeping.onRise(view);

    const { first, entries } = this.subscriptions;
    for (let entry = first[view]; entry !== 0; entry = entries[entry + Entry.Next]) {
      engine.propagators[entries[entry + Entry.Propagator]].onBound(entries[entry + Entry.Detail], bound - before);
    }
    for (let rung = literals.rungAbove(view, before); ; rung++) {
      const passed = literals.literalAt(view, rung);
      if (passed === NO_LITERAL || literals.boundOf(passed) > bound) return true;
      if (!engine.imply(passed, Reason.Literal, cause)) return false;
    }
  }

  private record(view: View, literal: Literal): void {
    const change = this.changeCount++;
    if (this.changeCount * Change.Size > this.changes.length) this.changes = grown(this.changes, 0);
    this.changes[change * Change.Size + Change.View] = view;
    this.changes[change * Change.Size + Change.Literal] = literal;
    this.changes[change * Change.Size + Change.Previous] = this.latest[view];
    this.latest[view] = change;
  }

  private literalOf(change: number): Literal {
    return this.changes[change * Change.Size + Change.Literal];
  }

  private boundAfter(view: View, change: number): number {
    return change === 0 ? this.rootLowers[view] : this.literals.boundOf(this.literalOf(change));
  }
}
