import { grown } from "../support/arrays.js";
import { BoundLiterals } from "./bound-literals.js";
import { FALSE, type Literal, negated, NO_LITERAL, not, TRUE, variableOf, type View } from "./literal.js";
import { assert, type PostedBounds, type PostingContext, Propagator, Reason } from "./propagator.js";
import { Rises } from "./rises.js";
import { Entry, Subscriptions } from "./scheduling.js";
import type { Trail } from "./trail.js";
import type { EngineTuning } from "./tuning.js";

/** The three words of a change. Change 0 stands for the bound at the root, and its literal is `TRUE`. */
const enum Change {
  View,
  Literal,
  Previous,
  Size,
}

/** What the bounds need of the engine. */
export interface BoundsHost extends PostingContext {
  readonly trail: Trail;
  readonly subscriptions: Subscriptions;
  readonly propagators: readonly Propagator[];
}

/**
 * The bounds of the integers, with the history that lazy explanations need.
 * As a propagator it carries assigned bound literals over to the bounds.
 */
export class Bounds extends Propagator implements PostedBounds {
  readonly literals: BoundLiterals;
  readonly rises: Rises;
  viewCount = 0;
  changeCount = 1;
  private lowers = new Float64Array(0);
  private rootLowers = new Float64Array(0);
  /** For each view, the change that set its lower bound. */
  private latest = new Int32Array(0);
  private changes = new Int32Array(64 * Change.Size);
  private readonly subscriptions = new Subscriptions();

  constructor(
    private readonly engine: BoundsHost,
    tuning: EngineTuning,
  ) {
    super(engine);
    this.literals = new BoundLiterals(() => variableOf(engine.newLiteral()));
    this.rises = new Rises(tuning);
  }

  newView(lower: number, upper: number): View {
    assert(this.engine.isAtRoot(), "views are made at the root");
    const view = this.viewCount as View;
    this.viewCount += 2;
    if (this.viewCount > this.lowers.length) {
      this.lowers = grown(this.lowers, this.viewCount);
      this.rootLowers = grown(this.rootLowers, this.viewCount);
      this.latest = grown(this.latest, this.viewCount);
      this.subscriptions.reserve(this.viewCount);
      this.rises.reserve(this.lowers.length);
    }
    this.lowers[view] = this.rootLowers[view] = lower;
    this.lowers[view ^ 1] = this.rootLowers[view ^ 1] = 0 - upper;
    this.literals.addInteger();
    return view;
  }

  subscribe(view: View, propagator: Propagator, detail: number = 0): void {
    assert(this.engine.isAtRoot(), "propagators subscribe at the root");
    this.subscriptions.add(view, propagator.id, detail);
  }

  get integerCount(): number {
    return this.viewCount / 2;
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

  lowerLiteral(view: View): Literal {
    return this.literalOf(this.latest[view]);
  }

  upperLiteral(view: View): Literal {
    return this.lowerLiteral(negated(view));
  }

  literalImplying(view: View, bound: number): Literal {
    COSTLY: assert(bound <= this.lowers[view], "only a bound that holds has a literal that implies it");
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

  setLower(view: View, bound: number, reason: number, detail: number): boolean {
    const { engine } = this;
    if (bound <= this.lowers[view]) return true;
    if (bound > this.upper(view)) return engine.imply(not(this.upperLiteral(view)), reason, detail);
    if (engine.isAtRoot()) return this.raise(view, bound, TRUE);
    const literal = this.literals.obtain(view, bound);
    return engine.imply(literal, reason, detail) && this.raise(view, bound, literal);
  }

  setUpper(view: View, bound: number, reason: number, detail: number): boolean {
    return this.setLower(negated(view), 0 - bound, reason, detail);
  }

  /** A conflict is blamed on the weakest bound that causes it. */
  passLower(from: View, bound: number, to: View, offset: number = 0, condition: Literal = TRUE): boolean {
    if (bound + offset <= this.lowers[to]) return true;
    const needed = Math.min(bound + offset, this.upper(to) + 1);
    const least = needed - offset;
    const cause = least === this.lowers[from] ? this.lowerLiteral(from) : this.literalImplying(from, least);
    if (condition === TRUE) return this.setLower(to, needed, Reason.Literal, cause);
    this.engine.because(condition);
    this.engine.because(cause);
    return this.setLower(to, needed, Reason.Listed, this.engine.endReason());
  }

  /** Below the root, the bounds must not decide it yet. */
  atLeast(view: View, bound: number): Literal {
    if (bound <= this.rootLowers[view]) return TRUE;
    if (bound > -this.rootLowers[view ^ 1]) return FALSE;
    const literal = this.literals.obtain(view, bound);
    this.keep(literal);
    return literal;
  }

  /** Makes a literal fit to stand in a clause. */
  keep(literal: Literal): void {
    if (!this.literals.isTransient(literal)) return;
    this.literals.keep(literal);
    this.engine.subscriptions.add(literal, this.id, literal);
    this.engine.subscriptions.add(not(literal), this.id, not(literal));
  }

  override onLiteral(detail: number): boolean {
    const literal = detail as Literal;
    const view = this.literals.viewOf(literal);
    const bound = this.literals.boundOf(literal);
    if (bound <= this.lowers[view]) return true;
    if (bound > this.upper(view)) return this.engine.imply(not(this.upperLiteral(view)), Reason.Literal, literal);
    return this.raise(view, bound, literal);
  }

  propagate(): boolean {
    return true;
  }

  viewsChangedSince(changeCount: number): Set<View> {
    const views = new Set<View>();
    for (let change = changeCount; change < this.changeCount; change++) {
      views.add(this.viewOf(change));
    }
    return views;
  }

  undoTo(changeCount: number): void {
    for (let change = this.changeCount - 1; change >= changeCount; change--) {
      const view = this.viewOf(change);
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
    if (engine.isAtRoot()) this.rootLowers[view] = bound;
    else this.record(view, cause);
    this.rises.record(view);

    const { first, entries } = this.subscriptions;
    for (let entry = first[view]; entry !== 0; entry = entries[entry + Entry.Next]) {
      engine.propagators[entries[entry + Entry.Propagator]].onBound(entries[entry + Entry.Detail], bound - before);
    }
    if (!literals.hasLadder(view)) return true;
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
    return this.changes[change * Change.Size + Change.Literal] as Literal;
  }

  private viewOf(change: number): View {
    return this.changes[change * Change.Size + Change.View] as View;
  }

  private boundAfter(view: View, change: number): number {
    return change === 0 ? this.rootLowers[view] : this.literals.boundOf(this.literalOf(change));
  }
}
