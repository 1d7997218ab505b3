import { negated, type View } from "../engine/bound-literals.js";
import type { Engine } from "../engine/engine.js";
import { type Literal, not } from "../engine/literal.js";
import { Propagator } from "../engine/propagator.js";
import { Reason } from "../engine/reason.js";
import type { IntegerList } from "../support/integer-list.js";

/**
 * `full[t]` holds exactly when the `limit + extra` members from `t` on exist and are all true. Variable limits and
 * `stretch_path_spans` are clauses over such windows.
 *
 * Memory does not depend on the limit. An assigned member costs about one window, and a moved bound one pass.
 */
export class Windows extends Propagator {
  /** There are no more windows than members. */
  constructor(
    engine: Engine,
    private readonly members: Int32Array,
    private readonly full: Int32Array,
    private readonly limit: View,
    private readonly extra: number,
  ) {
    super(engine);
    const subscribe = (literal: Literal, detail: number): void => {
      engine.subscribe(literal, this, detail);
      engine.subscribe(not(literal), this, detail);
    };
    members.forEach((member, position) => subscribe(member, position));
    full.forEach((window, position) => subscribe(window, ~position));
    engine.bounds.subscribe(limit, this);
    engine.bounds.subscribe(negated(limit), this);
  }

  propagate(): boolean {
    return this.sweep(0, this.members.length - 1);
  }

  override onLiteral(detail: number): boolean {
    if (detail < 0) return this.sweep(~detail, ~detail);
    // The member matters to the windows that surely cover it, and to those that may and lack only one other member.
    const { engine, members } = this;
    const narrowest = this.narrowest();
    const earliest = Math.max(0, detail + 1 - this.widest());
    let first = detail;
    for (let lacking = 0; first > earliest && !engine.isFalse(members[first - 1]); first--) {
      if (engine.isOpen(members[first - 1])) lacking++;
      if (lacking > 1 && detail - first + 1 >= narrowest) break;
    }
    return this.sweep(first, detail);
  }

  /** The limit was raised past the true members from `first` on, because their window is not full. */
  override explain(_literal: Literal, first: number, position: number, antecedents: IntegerList): void {
    const { engine, members } = this;
    antecedents.push(not(this.full[first]));
    for (let at = first; at < members.length && engine.wasTrue(members[at], position); at++)
      antecedents.push(members[at]);
  }

  private narrowest(): number {
    return this.engine.bounds.lower(this.limit) + this.extra;
  }

  private widest(): number {
    return this.engine.bounds.upper(this.limit) + this.extra;
  }

  /** Revises the windows from `last` down to `first`. What it infers on the way brings further notifications. */
  private sweep(first: number, last: number): boolean {
    const { engine, members } = this;
    const horizon = Math.min(members.length, last + 1 + this.widest());
    // From the current position on: the first member that is not true, the second, and the first that is false.
    let gap = this.nextNotTrue(last + 1, horizon);
    let secondGap = this.nextNotTrue(gap + 1, horizon);
    let hole = this.nextFalse(gap, Math.max(gap + 1, last + 1 + this.narrowest()));
    for (let start = last; start >= first; start--) {
      if (!engine.isTrue(members[start])) {
        secondGap = gap;
        gap = start;
        if (engine.isFalse(members[start])) hole = start;
      }
      if (start < this.full.length && !this.revise(start, gap, secondGap, hole)) return false;
    }
    return true;
  }

  private nextNotTrue(from: number, horizon: number): number {
    let position = from;
    while (position < horizon && this.engine.isTrue(this.members[position])) position++;
    return position;
  }

  /** The end of the sequence counts as false. `Infinity` if there is none before the horizon. */
  private nextFalse(from: number, horizon: number): number {
    for (let position = from; position < horizon; position++) {
      if (position === this.members.length || this.engine.isFalse(this.members[position])) return position;
    }
    return Infinity;
  }

  private revise(start: number, gap: number, secondGap: number, hole: number): boolean {
    const { engine, members, limit, extra } = this;
    const { bounds } = engine;
    const window = this.full[start];
    if (start + this.widest() <= gap) {
      if (engine.isTrue(window)) return true;
      this.becauseFilled(start, -1);
      return engine.imply(window, Reason.Listed, engine.listed());
    }
    if (start + this.narrowest() > hole) {
      if (engine.isFalse(window)) return true;
      this.becauseHole(hole);
      engine.because(bounds.literalImplying(limit, hole - start + 1 - extra));
      return engine.imply(not(window), Reason.Listed, engine.listed());
    }
    if (engine.isTrue(window)) return this.fill(start, gap, hole);
    if (engine.isOpen(window)) return true;
    if (start + this.widest() <= secondGap && gap < members.length && !engine.isFalse(members[gap])) {
      engine.because(not(window));
      this.becauseFilled(start, gap);
      if (!engine.imply(not(members[gap]), Reason.Listed, engine.listed())) return false;
    }
    return bounds.setLower(limit, gap - start + 1 - extra, this.id, start);
  }

  /** A full window ends before the hole, and the members that it surely covers are true. */
  private fill(start: number, gap: number, hole: number): boolean {
    const { engine, members, limit, extra } = this;
    const { bounds } = engine;
    const window = this.full[start];
    if (start + this.widest() > hole) {
      engine.because(window);
      this.becauseHole(hole);
      if (!bounds.setUpper(limit, hole - start - extra, Reason.Listed, engine.listed())) return false;
    }
    const stop = Math.min(members.length, start + this.narrowest());
    for (let position = gap; position < stop; position++) {
      if (engine.isTrue(members[position])) continue;
      engine.because(window);
      engine.because(bounds.literalImplying(limit, position - start + 1 - extra));
      if (!engine.imply(members[position], Reason.Listed, engine.listed())) return false;
    }
    return true;
  }

  /** The window at its widest holds only true members, but for `exception`. */
  private becauseFilled(start: number, exception: number): void {
    const { engine } = this;
    engine.because(engine.bounds.upperLiteral(this.limit));
    const stop = start + this.widest();
    for (let position = start; position < stop; position++)
      if (position !== exception) engine.because(this.members[position]);
  }

  private becauseHole(hole: number): void {
    if (hole < this.members.length) this.engine.because(not(this.members[hole]));
  }
}
