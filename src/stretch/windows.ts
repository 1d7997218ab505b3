import { type Literal, negated, not, type View } from "../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator, Reason } from "../engine/propagator.js";
import type { Packed } from "../support/arrays.js";

/**
 * `full[t]` holds exactly when the `limit + extra` members from `t` on exist and are all true. Variable limits and
 * `stretch_path_spans` are clauses over such windows.
 *
 * Memory does not depend on the limit. An assigned member costs about one window, and a moved bound one pass.
 */
export class Windows extends Propagator {
  /** There are no more windows than members. */
  constructor(
    context: PostingContext,
    private readonly members: Packed<Literal>,
    private readonly full: Packed<Literal>,
    private readonly limit: View,
    private readonly extra: number,
  ) {
    super(context);
    const subscribe = (literal: Literal, detail: number): void => {
      context.subscribe(literal, this, detail);
      context.subscribe(not(literal), this, detail);
    };
    members.forEach((member, position) => subscribe(member, position));
    full.forEach((window, position) => subscribe(window, ~position));
    context.bounds.subscribe(limit, this);
    context.bounds.subscribe(negated(limit), this);
  }

  propagate(): boolean {
    return this.sweep(0, this.members.length - 1);
  }

  override onLiteral(detail: number): boolean {
    if (detail < 0) return this.sweep(~detail, ~detail);
    // The member matters to the windows that surely cover it, and to those that may and lack only one other member.
    const { context, members } = this;
    const narrowest = this.narrowest();
    const earliest = Math.max(0, detail + 1 - this.widest());
    let first = detail;
    for (let lacking = 0; first > earliest && !context.isFalse(members[first - 1]); first--) {
      if (context.isUnassigned(members[first - 1])) lacking++;
      if (lacking > 1 && detail - first + 1 >= narrowest) break;
    }
    return this.sweep(first, detail);
  }

  /** The limit was raised past the true members from `first` on, because their window is not full. */
  override explain(_literal: Literal, first: number, explanation: ExplanationContext): void {
    const { members } = this;
    explanation.because(not(this.full[first]));
    for (let at = first; at < members.length && explanation.wasTrue(members[at]); at++)
      explanation.because(members[at]);
  }

  private narrowest(): number {
    return this.context.bounds.lower(this.limit) + this.extra;
  }

  private widest(): number {
    return this.context.bounds.upper(this.limit) + this.extra;
  }

  /** Revises the windows from `last` down to `first`. What it infers on the way brings further notifications. */
  private sweep(first: number, last: number): boolean {
    const { context, members } = this;
    const horizon = Math.min(members.length, last + 1 + this.widest());
    // From the current position on: the first member that is not true, the second, and the first that is false.
    let gap = this.nextNotTrue(last + 1, horizon);
    let secondGap = this.nextNotTrue(gap + 1, horizon);
    let hole = this.nextFalse(gap, Math.max(gap + 1, last + 1 + this.narrowest()));
    for (let start = last; start >= first; start--) {
      if (!context.isTrue(members[start])) {
        secondGap = gap;
        gap = start;
        if (context.isFalse(members[start])) hole = start;
      }
      if (start < this.full.length && !this.revise(start, gap, secondGap, hole)) return false;
    }
    return true;
  }

  private nextNotTrue(from: number, horizon: number): number {
    let position = from;
    while (position < horizon && this.context.isTrue(this.members[position])) position++;
    return position;
  }

  /** The end of the sequence counts as false. `Infinity` if there is none before the horizon. */
  private nextFalse(from: number, horizon: number): number {
    for (let position = from; position < horizon; position++) {
      if (position === this.members.length || this.context.isFalse(this.members[position])) return position;
    }
    return Infinity;
  }

  private revise(start: number, gap: number, secondGap: number, hole: number): boolean {
    const { context, members, limit, extra } = this;
    const { bounds } = context;
    const window = this.full[start];
    if (start + this.widest() <= gap) {
      if (context.isTrue(window)) return true;
      this.becauseFilled(start, -1);
      return context.imply(window, Reason.Listed, context.endReason());
    }
    if (start + this.narrowest() > hole) {
      if (context.isFalse(window)) return true;
      this.becauseHole(hole);
      context.because(bounds.literalImplying(limit, hole - start + 1 - extra));
      return context.imply(not(window), Reason.Listed, context.endReason());
    }
    if (context.isTrue(window)) return this.fill(start, gap, hole);
    if (context.isUnassigned(window)) return true;
    if (start + this.widest() <= secondGap && gap < members.length && !context.isFalse(members[gap])) {
      context.because(not(window));
      this.becauseFilled(start, gap);
      if (!context.imply(not(members[gap]), Reason.Listed, context.endReason())) return false;
    }
    return bounds.setLower(limit, gap - start + 1 - extra, this.id, start);
  }

  /** A full window ends before the hole, and the members that it surely covers are true. */
  private fill(start: number, gap: number, hole: number): boolean {
    const { context, members, limit, extra } = this;
    const { bounds } = context;
    const window = this.full[start];
    if (start + this.widest() > hole) {
      context.because(window);
      this.becauseHole(hole);
      if (!bounds.setUpper(limit, hole - start - extra, Reason.Listed, context.endReason())) return false;
    }
    const stop = Math.min(members.length, start + this.narrowest());
    for (let position = gap; position < stop; position++) {
      if (context.isTrue(members[position])) continue;
      context.because(window);
      context.because(bounds.literalImplying(limit, position - start + 1 - extra));
      if (!context.imply(members[position], Reason.Listed, context.endReason())) return false;
    }
    return true;
  }

  /** The window at its widest holds only true members, but for `exception`. */
  private becauseFilled(start: number, exception: number): void {
    const { context } = this;
    context.because(context.bounds.upperLiteral(this.limit));
    const stop = start + this.widest();
    for (let position = start; position < stop; position++)
      if (position !== exception) context.because(this.members[position]);
  }

  private becauseHole(hole: number): void {
    if (hole < this.members.length) this.context.because(not(this.members[hole]));
  }
}
