import { type Literal, not } from "../../engine/literal.js";
import { type ExplanationContext, type PropagationContext, Reason } from "../../engine/propagator.js";
import type { Packed } from "../../support/arrays.js";
import type { Boundaries } from "./boundaries.js";
import type { PositionSet } from "./position-set.js";

export interface SpanLimits {
  /** From 1 up. */
  readonly minimum: number;
  /** For the first and for the last stretch of a path: 1 if it is cut, else at most `minimum`. The lower one counts. */
  readonly firstMinimum: number;
  readonly lastMinimum: number;
  readonly maximum: number;
}

/** The starts and ends that are not known to be false, and the members that are. */
export interface LaneState {
  readonly starts: PositionSet;
  readonly ends: PositionSet;
  readonly holes: PositionSet;
}

/** The low bits of a lane's reason; the position, as the filter counts it, comes above them. */
export const enum Rule {
  Definition = 0,
  NoEnd = 2,
  TooLong = 4,
  /** Added to any of them when it is read right to left. */
  Mirrored = 1,
  Bits = 3,
}

/**
 * The span rules of one class, read left to right or mirrored, where "start" and "end" change places:
 *
 * 1. A start needs an alive end at a distance within the limits, with no hole before it.
 * 2. A member needs the latest alive start and the earliest alive end round it to be at most `maximum` apart.
 *
 * When a literal dies, those that it alone supported form one range, found by a few searches in the position sets.
 * Neither memory nor filtering depends on the limits.
 */
export class SpanFilter {
  private readonly length: number;
  private readonly cyclic: boolean;
  private readonly members: Packed<Literal>;
  private readonly starts: Packed<Literal>;
  private readonly ends: Packed<Literal>;
  private readonly aliveStarts: PositionSet;
  private readonly aliveEnds: PositionSet;
  private readonly holes: PositionSet;
  private readonly minimum: number;
  private readonly firstMinimum: number;
  private readonly lastMinimum: number;
  /** The longest stretch that has a start. */
  private readonly maximum: number;
  /** Whether the maximum forbids anything. */
  private readonly capped: boolean;

  constructor(
    private readonly context: PropagationContext,
    private readonly reason: number,
    { cyclic, members, starts, ends }: Boundaries,
    state: LaneState,
    limits: SpanLimits,
    private readonly mirrored: boolean,
  ) {
    this.length = members.length;
    this.cyclic = cyclic;
    this.members = members;
    this.starts = mirrored ? ends : starts;
    this.ends = mirrored ? starts : ends;
    this.aliveStarts = mirrored ? state.ends : state.starts;
    this.aliveEnds = mirrored ? state.starts : state.ends;
    this.holes = state.holes;
    this.minimum = limits.minimum | 0;
    this.firstMinimum = (mirrored ? limits.lastMinimum : limits.firstMinimum) | 0;
    this.lastMinimum = (mirrored ? limits.firstMinimum : limits.lastMinimum) | 0;
    this.maximum = Math.min(limits.maximum, cyclic ? this.length - 1 : this.length) | 0;
    this.capped = limits.maximum < this.length;
  }

  // The public methods take positions of the sequence; the private ones count in the direction of reading.

  /** Applies both rules at one position, from scratch. */
  check(position: number): boolean {
    const here = this.real(position);
    if (this.aliveStarts.has(position)) {
      const end = this.next(this.aliveEnds, this.earliestEnd(here));
      if ((end >= here + this.maximum || end >= this.next(this.holes, here)) && !this.killStart(here)) return false;
      if (this.context.isTrue(this.starts[position]) && !this.onStart(position)) return false;
    }
    if (this.mirrored || !this.capped || this.holes.has(position)) return true;
    return (
      this.next(this.aliveEnds, here) - this.previous(this.aliveStarts, here) < this.maximum || this.killMember(here)
    );
  }

  /** A stretch starts here, so it covers its minimum. */
  onStart(position: number): boolean {
    const start = this.real(position);
    const last = Math.min(this.earliestEnd(start), this.cyclic ? start + this.length - 1 : this.length - 1);
    for (let member = start + 1; member <= last; member++) {
      if (!this.context.imply(this.members[this.real(member)], Reason.Literal, this.starts[position])) return false;
    }
    return true;
  }

  /** Rule 1, after the end at this position died or a hole appeared there. */
  onEndLost(position: number): boolean {
    const lost = this.real(position);
    const before = this.previous(this.aliveEnds, lost - 1);
    let start = this.next(this.aliveStarts, Math.max(lost - this.maximum + 1, before - this.minimum + 2));
    if (start > lost) return true;
    const after = this.next(this.aliveEnds, lost + 1);
    const last = this.next(this.holes, lost) <= after ? lost : Math.min(lost, after - this.maximum);
    for (; start <= last; start = this.next(this.aliveStarts, start + 1)) {
      if (this.earliestEnd(start) > before && !this.killStart(start)) return false;
    }
    return true;
  }

  /** Rule 2, after the start here died. It kills the first member out of reach; the definitions kill the rest. */
  onStartLost(position: number): boolean {
    if (!this.capped) return true;
    const lost = this.real(position);
    const reach = this.previous(this.aliveStarts, lost - 1) + this.maximum - 1;
    const first = reach < lost ? lost : Math.max(lost, this.previous(this.aliveEnds, reach) + 1);
    if (!this.cyclic && first >= this.length) return true;
    return first >= this.next(this.aliveStarts, lost + 1) || this.killMember(first);
  }

  explainNoEnd(start: number, explanation: ExplanationContext): void {
    const earliest = this.earliestEnd(start);
    const stop = this.cyclic ? start + this.maximum : Math.min(start + this.maximum, this.length);
    for (let end = start; end < stop; end++) {
      const hole = not(this.members[this.real(end)]);
      if (explanation.wasTrue(hole)) return explanation.because(hole);
      if (end >= earliest) explanation.because(not(this.ends[this.real(end)]));
    }
  }

  explainTooLong(member: number, explanation: ExplanationContext): void {
    let start = member;
    for (; start > member - this.maximum; start--) {
      if (start < 0 && !this.cyclic) return;
      const dead = not(this.starts[this.real(start)]);
      if (!explanation.wasTrue(dead)) break;
      explanation.because(dead);
    }
    const stop = this.cyclic ? start + this.maximum : Math.min(start + this.maximum, this.length);
    for (let end = member; end < stop; end++) explanation.because(not(this.ends[this.real(end)]));
  }

  private earliestEnd(start: number): number {
    if (this.cyclic) return start + this.minimum - 1;
    const end = start + (start > 0 ? this.minimum : this.firstMinimum) - 1;
    return end < this.length ? end : Math.max(start + this.lastMinimum - 1, this.length - 1);
  }

  private killStart(start: number): boolean {
    const position = this.real(start);
    this.aliveStarts.delete(position);
    return this.context.imply(not(this.starts[position]), this.reason, this.detail(Rule.NoEnd, position));
  }

  private killMember(member: number): boolean {
    const position = this.real(member);
    return this.context.imply(not(this.members[position]), this.reason, this.detail(Rule.TooLong, position));
  }

  private detail(rule: Rule, position: number): number {
    return (this.real(position) << Rule.Bits) | rule | (this.mirrored ? Rule.Mirrored : 0);
  }

  /** Converts between the two ways of counting, and wraps round a cycle. */
  private real(position: number): number {
    const { length } = this;
    const wrapped = position < 0 ? position + length : position >= length ? position - length : position;
    return this.mirrored ? length - 1 - wrapped : wrapped;
  }

  private next(set: PositionSet, from: number): number {
    return this.mirrored ? this.length - 1 - set.previous(this.length - 1 - from) : set.next(from);
  }

  private previous(set: PositionSet, from: number): number {
    return this.mirrored ? this.length - 1 - set.next(this.length - 1 - from) : set.previous(from);
  }
}
