import { type Literal, not, Truth } from "../../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator, Reason } from "../../engine/propagator.js";
import { type Boundaries, literalAt } from "./boundaries.js";
import { PositionSet } from "./position-set.js";
import { type LaneState, Rule, SpanFilter, type SpanLimits } from "./span-filter.js";
import type { Succession } from "./succession.js";

/** The low bits of a subscription's detail; the position comes above them. */
const enum Event {
  Member,
  Hole,
  Start,
  StartLost,
  End,
  EndLost,
  Bits = 3,
}

/** A lane's place among the classes of one constraint. */
export interface Seat {
  readonly index: number;
  readonly forward: Succession;
  readonly backward: Succession;
}

/**
 * The native stretch propagator, for one class on one sequence. It ties starts and ends to members, and passes each
 * event to the span rules and to the succession rules. Constraints that speak of the same class share one lane.
 *
 * The fixpoint of the lanes of one constraint is domain consistent on a path without repeated variables, and sound
 * on a cycle.
 */
export class Lane extends Propagator {
  limits: SpanLimits;
  readonly seats: Seat[] = [];
  private readonly state: LaneState;
  /** Absent while the limits allow everything, and until the lane has caught up with new limits. */
  private forward: SpanFilter | undefined = undefined;
  private backward: SpanFilter | undefined = undefined;

  /** Of the lanes that share starts and ends, only one `defines` them. */
  constructor(
    context: PostingContext,
    readonly boundaries: Boundaries,
    private readonly defines: boolean,
  ) {
    super(context);
    const { cyclic, members, starts, ends } = boundaries;
    const { length } = members;
    const newSet = (): PositionSet => new PositionSet(context.words, length, cyclic);
    this.state = { starts: newSet(), ends: newSet(), holes: newSet() };
    this.limits = { minimum: 1, firstMinimum: 1, lastMinimum: 1, maximum: length };
    for (let position = 0; position < length; position++) {
      const detail = position << Event.Bits;
      if (defines) context.subscribe(members[position], this, detail | Event.Member);
      context.subscribe(not(members[position]), this, detail | Event.Hole);
      context.subscribe(starts[position], this, detail | Event.Start);
      context.subscribe(not(starts[position]), this, detail | Event.StartLost);
      context.subscribe(ends[position], this, detail | Event.End);
      context.subscribe(not(ends[position]), this, detail | Event.EndLost);
    }
  }

  /** Adds limits to those it has, at the root. */
  tighten({ minimum, firstMinimum, lastMinimum, maximum }: SpanLimits): void {
    this.limits = {
      minimum: Math.max(this.limits.minimum, minimum),
      firstMinimum: Math.max(this.limits.firstMinimum, firstMinimum),
      lastMinimum: Math.max(this.limits.lastMinimum, lastMinimum),
      maximum: Math.min(this.limits.maximum, maximum),
    };
    this.forward = this.backward = undefined;
    this.context.schedule(this.id);
  }

  /** Filters from scratch. This runs at the root only; afterwards every event is dealt with as it comes. */
  propagate(): boolean {
    const { context, id, boundaries, state, limits } = this;
    const { members, starts, ends } = boundaries;
    const { length } = members;
    if (limits.minimum > 1 || limits.maximum < length) {
      for (let position = 0; position < length; position++) {
        if (context.isFalse(members[position])) state.holes.add(position);
        if (context.isFalse(starts[position])) state.starts.delete(position);
        else state.starts.add(position);
        if (context.isFalse(ends[position])) state.ends.delete(position);
        else state.ends.add(position);
      }
      const forward = (this.forward = new SpanFilter(context, id, boundaries, state, limits, false));
      const backward = (this.backward = new SpanFilter(context, id, boundaries, state, limits, true));
      for (let position = 0; position < length; position++) {
        if (!forward.check(position) || !backward.check(position)) return false;
      }
    }
    for (let position = 0; this.defines && position < length; position++) {
      if (!this.define(position, 0) || !this.define(position, Rule.Mirrored)) return false;
    }
    return true;
  }

  override onLiteral(detail: number): boolean {
    const position = detail >> Event.Bits;
    switch (detail & ((1 << Event.Bits) - 1)) {
      case Event.Member:
        return this.defineAround(position);
      case Event.Hole:
        return this.onHole(position);
      case Event.Start:
        return this.onBoundary(position, 0, this.forward);
      case Event.End:
        return this.onBoundary(position, Rule.Mirrored, this.backward);
      case Event.StartLost:
        return this.onBoundaryLost(position, 0, this.forward, this.backward);
      default:
        return this.onBoundaryLost(position, Rule.Mirrored, this.backward, this.forward);
    }
  }

  override explain(literal: Literal, detail: number, explanation: ExplanationContext): void {
    const position = detail >> Rule.Bits;
    const side = detail & Rule.Mirrored;
    const filter = side === 0 ? this.forward : this.backward;
    if ((detail & Rule.NoEnd) !== 0) return filter?.explainNoEnd(position, explanation);
    if ((detail & Rule.TooLong) !== 0) return filter?.explainTooLong(position, explanation);
    const boundary = this.boundaryAt(position, side);
    const inside = this.boundaries.members[position];
    const outside = this.outsideOf(position, side);
    if (literal !== boundary) explanation.because(not(boundary));
    if (literal !== not(inside)) explanation.because(inside);
    if (literal !== outside) explanation.because(not(outside));
  }

  private onHole(position: number): boolean {
    const { forward, backward } = this;
    if (this.defines && !this.defineAround(position)) return false;
    if (!forward || !backward) return true;
    this.state.holes.add(position);
    return forward.onEndLost(position) && backward.onEndLost(position);
  }

  /** `filter` is the one that reads this boundary as a start. */
  private onBoundary(position: number, side: number, filter: SpanFilter | undefined): boolean {
    if (this.defines && !this.define(position, side)) return false;
    if (filter && !filter.onStart(position)) return false;
    for (let seat = 0; seat < this.seats.length; seat++) {
      const { index, forward, backward } = this.seats[seat];
      if (!(side === 0 ? backward : forward).revise(index, position)) return false;
    }
    return true;
  }

  private onBoundaryLost(position: number, side: number, filter?: SpanFilter, opposite?: SpanFilter): boolean {
    if (this.defines && !this.define(position, side)) return false;
    if (filter && opposite) {
      const { starts, ends, holes } = this.state;
      (side === 0 ? starts : ends).delete(position);
      // At a hole, the hole's own event has applied rule 1.
      if (!filter.onStartLost(position) || !(holes.has(position) || opposite.onEndLost(position))) return false;
    }
    for (let seat = 0; seat < this.seats.length; seat++) {
      const { index, forward, backward } = this.seats[seat];
      if (!(side === 0 ? forward : backward).onStartLost(index, position)) return false;
    }
    return true;
  }

  /** Revises the four boundaries whose definitions mention a member. */
  private defineAround(position: number): boolean {
    const { cyclic, members } = this.boundaries;
    const last = members.length - 1;
    return (
      this.define(position, 0) &&
      this.define(position, Rule.Mirrored) &&
      (position < last ? this.define(position + 1, 0) : !cyclic || this.define(0, 0)) &&
      (position > 0 ? this.define(position - 1, Rule.Mirrored) : !cyclic || this.define(last, Rule.Mirrored))
    );
  }

  /** Unit propagation on `boundary <-> inside and not outside`. */
  private define(position: number, side: number): boolean {
    const { context } = this;
    const boundary = this.boundaryAt(position, side);
    const inside = this.boundaries.members[position];
    const outside = this.outsideOf(position, side);
    const isInside = context.truthOf(inside);
    const isOutside = context.truthOf(outside);
    const isBoundary = context.truthOf(boundary);
    if (isInside === Truth.False) return context.imply(not(boundary), Reason.Literal, not(inside));
    if (isOutside === Truth.True) return context.imply(not(boundary), Reason.Literal, outside);
    if (isBoundary === Truth.True) {
      return context.imply(inside, Reason.Literal, boundary) && context.imply(not(outside), Reason.Literal, boundary);
    }
    const detail = (position << Rule.Bits) | Rule.Definition | side;
    if (isBoundary === Truth.Unassigned) {
      const holds = isInside === Truth.True && isOutside === Truth.False;
      return !holds || context.imply(boundary, this.id, detail);
    }
    if (inside === outside) return true;
    if (isInside === Truth.True) return context.imply(outside, this.id, detail);
    return isOutside === Truth.Unassigned || context.imply(not(inside), this.id, detail);
  }

  private boundaryAt(position: number, side: number): Literal {
    return side === 0 ? this.boundaries.starts[position] : this.boundaries.ends[position];
  }

  private outsideOf(position: number, side: number): Literal {
    return literalAt(this.boundaries.members, side === 0 ? position - 1 : position + 1, this.boundaries.cyclic);
  }
}
