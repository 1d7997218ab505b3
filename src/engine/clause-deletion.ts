import { grown, IntegerList } from "../support/arrays.js";
import { Clause, type Clauses } from "./clauses.js";
import { not, Truth } from "./literal.js";
import { Reason } from "./propagator.js";
import type { Trail } from "./trail.js";
import type { EngineTuning } from "./tuning.js";

const enum Glue {
  Deleted = -1,
}

/** Deletes the learnt clauses that are no longer useful, in three tiers by glue (Oh, SAT 2015). */
export class ClauseDeletion {
  rounds = 0;
  /** The number of clauses learnt so far. */
  clock = 0;
  /** No clause before this one is learnt, so none of them moves. */
  private firstLearnt = -1;
  private nextRound: number;
  private previousRound = 0;
  private readonly candidates = new IntegerList();
  private cleanings = 0;
  /** For each literal, the last cleaning that reached its watches. */
  private cleaned = new Int32Array(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly tuning: EngineTuning,
  ) {
    this.nextRound = tuning.deletionInterval;
  }

  /** Call before each learnt clause is added. */
  onConflict(): void {
    if (this.firstLearnt < 0) this.firstLearnt = this.clauses.used;
    if (++this.clock < this.nextRound) return;
    this.rounds++;
    this.markWorseHalf();
    this.unwatchFrom(this.firstLearnt);
    this.compact();
    this.previousRound = this.clock;
    this.nextRound = this.clock + this.tuning.deletionInterval + this.rounds * this.tuning.deletionIncrement;
  }

  /** Deletes the last clauses, from `first` on. None of them may be a reason. */
  dropFrom(first: number): void {
    this.unwatchFrom(first);
    this.clauses.used = first;
  }

  private markWorseHalf(): void {
    const { arena, used } = this.clauses;
    const { candidates, tuning } = this;
    candidates.length = 0;
    for (let clause = this.firstLearnt; clause < used; clause += Clause.Literals + arena[clause + Clause.Length]) {
      const glue = arena[clause + Clause.Glue];
      if (glue === 0 || this.isReason(clause)) continue;
      const active = glue <= tuning.middleGlue && arena[clause + Clause.LastUse] > this.previousRound;
      if (this.holdsAtRoot(clause)) arena[clause + Clause.Glue] = Glue.Deleted;
      else if (glue > tuning.coreGlue && !active) candidates.push(clause);
    }
    const byAge = candidates.items
      .subarray(0, candidates.length)
      .sort((left, right) => arena[left + Clause.LastUse] - arena[right + Clause.LastUse]);
    for (let rank = 0; 2 * rank < byAge.length; rank++) arena[byAge[rank] + Clause.Glue] = Glue.Deleted;
  }

  private unwatchFrom(first: number): void {
    const { arena, used, watches } = this.clauses;
    if (this.cleaned.length < this.trail.values.length) this.cleaned = grown(this.cleaned, this.trail.values.length);
    const stamp = ++this.cleanings;
    for (let clause = first; clause < used; clause += Clause.Literals + arena[clause + Clause.Length]) {
      for (let index = 0; index < 2; index++) {
        const trigger = not(this.clauses.literalAt(clause, index));
        if (this.cleaned[trigger] !== stamp) watches.removeClauses(trigger, first);
        this.cleaned[trigger] = stamp;
      }
    }
  }

  private compact(): void {
    const { clauses } = this;
    const { arena } = clauses;
    let target = this.firstLearnt;
    for (let clause = target; clause < clauses.used;) {
      const size = Clause.Literals + arena[clause + Clause.Length];
      if (arena[clause + Clause.Glue] !== Glue.Deleted) {
        if (this.isReason(clause)) this.trail.setDetail(clauses.literalAt(clause, 0), target);
        arena.copyWithin(target, clause, clause + size);
        clauses.watch(target);
        target += size;
      }
      clause += size;
    }
    clauses.used = target;
  }

  private isReason(clause: number): boolean {
    const { trail } = this;
    const first = this.clauses.literalAt(clause, 0);
    return (
      trail.values[first] === Truth.True && trail.reasonOf(first) === Reason.Clause && trail.detailOf(first) === clause
    );
  }

  private holdsAtRoot(clause: number): boolean {
    const { arena } = this.clauses;
    for (let index = 0; index < arena[clause + Clause.Length]; index++) {
      const literal = this.clauses.literalAt(clause, index);
      if (this.trail.values[literal] === Truth.True && this.trail.levelOf(literal) === 0) return true;
    }
    return false;
  }
}
