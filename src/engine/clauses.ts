import { grown, type Packed } from "../support/arrays.js";
import { type Literal, literalAfter, not, TRUE, Truth } from "./literal.js";
import { Reason } from "./propagator.js";
import type { Trail } from "./trail.js";
import { Header, Target, Watches } from "./watches.js";

/** The words of a clause in the arena. The first two literals are watched; an implied literal is the first. */
export const enum Clause {
  Length,
  /** The number of levels that a learnt clause spans (its LBD); 0 in a clause of the problem. */
  Glue,
  /** The last conflict in which it took part. */
  LastUse,
  /** The offset at which the search for a new watch resumes (Gent, JAIR 2013). */
  Resume,
  Literals,
}

/** Clauses and at-most-one groups, and unit propagation over them. Binary clauses live in the watch lists alone. */
export class Clauses {
  arena = new Int32Array(1024);
  used = 0;
  readonly watches = new Watches();
  /** The trail position of the next literal to propagate. */
  head = 0;
  /** After `propagate` fails: a false literal, and the reason that implies it. */
  failedLiteral = TRUE;
  failedReason = 0;
  failedDetail = 0;

  constructor(private readonly trail: Trail) {}

  addBinary(first: Literal, second: Literal): void {
    this.watches.add(not(first), second, Target.Binary);
    this.watches.add(not(second), first, Target.Binary);
  }

  /** Stores two or more literals and watches the first two. */
  add(literals: Packed<Literal>, length: number, glue: number, lastUse: number): number {
    const clause = this.used;
    this.used += Clause.Literals + length;
    if (this.used > this.arena.length) this.arena = grown(this.arena, this.used);
    const { arena } = this;
    arena[clause + Clause.Length] = length;
    arena[clause + Clause.Glue] = glue;
    arena[clause + Clause.LastUse] = lastUse;
    arena[clause + Clause.Resume] = 2;
    for (let index = 0; index < length; index++) arena[clause + Clause.Literals + index] = literals[index];
    this.watch(clause);
    return clause;
  }

  /** At most one of the `count` unassigned variables from `first` on is true. */
  addAtMostOne(first: Literal, count: number): void {
    for (let index = 0; index < count; index++) this.watches.add(literalAfter(first, index), first, -count);
  }

  literalAt(clause: number, index: number): Literal {
    return this.arena[clause + Clause.Literals + index] as Literal;
  }

  watch(clause: number): void {
    const first = this.literalAt(clause, 0);
    const second = this.literalAt(clause, 1);
    this.watches.add(not(first), second, clause);
    this.watches.add(not(second), first, clause);
  }

  /** Runs to the fixpoint; false on a conflict. */
  propagate(): boolean {
    const { trail } = this;
    const { headers } = this.watches;
    while (this.head < trail.length) {
      const literal = trail.literals[this.head++];
      const header = literal * Header.Size;
      if (headers[header + Header.Start] !== headers[header + Header.End] && !this.visit(literal)) return false;
    }
    return true;
  }

  /**
   * Visits the watches of a literal that has become true, and moves those of clauses that have another literal to
   * watch.
   */
  private visit(trigger: Literal): boolean {
    const { trail, arena, watches } = this;
    const { values } = trail;
    const header = trigger * Header.Size;
    const falsified = trigger ^ 1;
    const end = watches.headers[header + Header.End];
    let { pool } = watches;
    let watch = watches.headers[header + Header.Start];
    let kept = watch;
    let consistent = true;

    while (watch < end && consistent) {
      const blocker = pool[watch++] as Literal;
      const target = pool[watch++];
      pool[kept++] = blocker;
      pool[kept++] = target;
      if (target < Target.Binary) {
        consistent = this.excludeOthers(trigger, blocker, -target);
        continue;
      }
      if (values[blocker] === Truth.True) continue;
      if (target === Target.Binary) {
        consistent = this.imply(blocker, Reason.Literal, trigger);
        continue;
      }

      const literals = target + Clause.Literals;
      // One of the two watched literals is the falsified one, so this is the other.
      const other = (arena[literals] ^ arena[literals + 1] ^ falsified) as Literal;
      pool[kept - 2] = other;
      if (values[other] === Truth.True) continue;

      const stop = literals + arena[target + Clause.Length];
      const resume = literals + arena[target + Clause.Resume];
      let slot = resume;
      while (slot < stop && values[arena[slot]] === Truth.False) slot++;
      if (slot === stop) {
        slot = literals + 2;
        while (slot < resume && values[arena[slot]] === Truth.False) slot++;
        if (slot === resume) slot = stop;
      }
      arena[literals] = other;
      if (slot === stop) {
        arena[literals + 1] = falsified;
        consistent = this.imply(other, Reason.Clause, target);
      } else {
        const replacement = arena[slot];
        arena[literals + 1] = replacement;
        arena[slot] = falsified;
        arena[target + Clause.Resume] = slot - literals;
        kept -= 2;
        watches.add((replacement ^ 1) as Literal, other, target);
        pool = watches.pool;
      }
    }

    while (watch < end) pool[kept++] = pool[watch++];
    watches.headers[header + Header.End] = kept;
    return consistent;
  }

  private excludeOthers(chosen: Literal, first: Literal, count: number): boolean {
    const { values } = this.trail;
    for (let literal: number = first; literal < first + 2 * count; literal += 2) {
      if (literal === chosen || values[literal] === Truth.False) continue;
      if (!this.imply((literal ^ 1) as Literal, Reason.Literal, chosen)) return false;
    }
    return true;
  }

  /** The literal is not true yet. */
  private imply(literal: Literal, reason: number, detail: number): boolean {
    if (this.trail.values[literal] === Truth.Unassigned) {
      this.trail.assign(literal, reason, detail);
      return true;
    }
    this.failedLiteral = literal;
    this.failedReason = reason;
    this.failedDetail = detail;
    return false;
  }
}
