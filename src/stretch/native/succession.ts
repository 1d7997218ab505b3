import { FALSE, type Literal, NO_LITERAL, not } from "../../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator } from "../../engine/propagator.js";
import type { Packed } from "../../support/arrays.js";

/**
 * An end of one class needs, at the next position, the start of a class that may follow it. With a `step` of −1,
 * "start" and "end" change places. These are clauses, left implicit because there are classes² literals in those of
 * one position. The lanes report the events.
 */
export class Succession extends Propagator {
  private readonly length: number;
  /** With more starts than this alive at a position, every end before it has two supports. */
  private readonly plenty: number;

  constructor(
    context: PostingContext,
    private readonly ends: readonly Packed<Literal>[],
    private readonly starts: readonly Packed<Literal>[],
    /** For each class, those that may follow it, and those that it may follow. */
    private readonly followers: readonly Int32Array[],
    private readonly leaders: readonly Int32Array[],
    private readonly step: number,
    private readonly cyclic: boolean,
  ) {
    super(context);
    this.length = ends[0].length;
    this.plenty = 1 + followers.reduce((most, allowed) => Math.max(most, followers.length - allowed.length), 0);
  }

  propagate(): boolean {
    for (let position = 0; position < this.length; position++) {
      for (let leader = 0; leader < this.ends.length; leader++) {
        if (this.ends[leader][position] !== FALSE && !this.revise(leader, position)) return false;
      }
    }
    return true;
  }

  onStartLost(follower: number, position: number): boolean {
    const before = this.moved(position, -this.step);
    if (before < 0) return true;
    const { context, starts } = this;
    let alive = 0;
    for (let index = 0; index < starts.length; index++) {
      if (!context.isFalse(starts[index][position]) && ++alive > this.plenty) return true;
    }
    const leaders = this.leaders[follower];
    for (let index = 0; index < leaders.length; index++) if (!this.revise(leaders[index], before)) return false;
    return true;
  }

  /** Unit propagation on the clause of one end. */
  revise(leader: number, position: number): boolean {
    const { context } = this;
    const end = this.ends[leader][position];
    const after = this.moved(position, this.step);
    if (context.isFalse(end) || after < 0) return true;
    const followers = this.followers[leader];
    let support = NO_LITERAL;
    for (let index = 0; index < followers.length; index++) {
      const start = this.starts[followers[index]][after];
      if (context.isFalse(start)) continue;
      if (support !== NO_LITERAL || context.isUnassigned(end)) return true;
      support = start;
    }
    return context.imply(support === NO_LITERAL ? not(end) : support, this.id, leader * this.length + position);
  }

  override explain(literal: Literal, detail: number, explanation: ExplanationContext): void {
    const leader = (detail / this.length) | 0;
    const position = detail - leader * this.length;
    const end = this.ends[leader][position];
    const followers = this.followers[leader];
    if (literal !== not(end)) explanation.because(end);
    for (let index = 0; index < followers.length; index++) {
      const dead = not(this.starts[followers[index]][this.moved(position, this.step)]);
      if (explanation.wasTrue(dead)) explanation.because(dead);
    }
  }

  /** Negative off the end of a path. */
  private moved(position: number, step: number): number {
    const moved = position + step;
    if (moved >= 0 && moved < this.length) return moved;
    return this.cyclic ? moved - step * this.length : -1;
  }
}
