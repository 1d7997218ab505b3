import { grown, IntegerList } from "../support/arrays.js";
import { Activity } from "./activity.js";
import { Bounds } from "./bounds.js";
import { Clause, Clauses } from "./clauses.js";
import { Creeping, type Snapshot } from "./creeping.js";
import { Explanation } from "./explanation.js";
import {
  type BooleanVariable,
  FALSE,
  type Literal,
  literalAfter,
  NO_VARIABLE,
  NO_VIEW,
  not,
  positive,
  TRUE,
  Truth,
  type View,
} from "./literal.js";
import { assert, type PostingContext, type Propagator, Reason, type Room } from "./propagator.js";
import { Entry, PropagatorQueue, Subscriptions } from "./scheduling.js";
import { Trail } from "./trail.js";
import { Trailed } from "./trailed.js";
import { ENGINE_TUNING, type EngineTuning } from "./tuning.js";

export const enum Outcome {
  Fixpoint,
  Conflict,
  /** More is to do: call `propagate` again. This lets a caller keep a deadline inside a long propagation. */
  Interrupted,
}

/** What each level remembers of the one before. */
const enum Mark {
  Trail,
  Numbers,
  Words,
  Changes,
  Reasons,
  Size,
}

/**
 * The state of a lazy clause generation solver (Ohrimenko, Stuckey and Codish, 2009), and propagation over it. Search
 * drives it, and constraints see it only as one of the contexts in `propagator.ts`, which documents those methods.
 */
export class Engine implements PostingContext {
  readonly trail = new Trail();
  readonly clauses = new Clauses(this.trail);
  readonly subscriptions = new Subscriptions();
  readonly propagators: Propagator[] = [];
  /** Trailed doubles and trailed 32-bit words. */
  readonly numbers = new Trailed(Float64Array);
  readonly words = new Trailed(Int32Array);
  readonly activity: Activity;
  readonly bounds: Bounds;
  /** For each variable, 1 if it was last true. */
  phases = new Uint8Array(0);
  variableCount = 0;
  propagations = 0;
  /** The number of assignments undone: a measure of work that, unlike time, is the same in every run. */
  effort = 0;
  /** Set by a conflict at the root, for good. */
  refuted = false;
  /** After a conflict: true literals that cannot all hold. */
  readonly conflict = new IntegerList<Literal>();

  private readonly creeping: Creeping = new Creeping(this);
  private readonly explanation: Explanation;
  private readonly queue = new PropagatorQueue();
  private readonly deferred = new PropagatorQueue();
  private readonly marks = new IntegerList();
  /** Listed reasons, each its literals followed by their number. */
  private readonly reasons = new IntegerList();
  private reasonStart = 0;
  /** Every variable before this one is assigned or transient. */
  private firstUnassigned = 0;
  /** The trail position of the next literal to tell its subscribers about. */
  private notified = 0;
  private readonly clauseBuffer = new IntegerList<Literal>();

  constructor(readonly tuning: EngineTuning = ENGINE_TUNING) {
    this.activity = new Activity(tuning.activityDecay);
    this.bounds = new Bounds(this, tuning);
    this.explanation = new Explanation(this.trail, this.bounds);
    this.trail.assign(this.newLiteral(), Reason.None, 0);
  }

  /** Replaces the trail's arrays at times. */
  newLiteral(count: number = 1): Literal {
    const first = this.variableCount as BooleanVariable;
    this.variableCount += count;
    if (this.variableCount > this.phases.length) this.reserve(this.variableCount);
    return positive(first);
  }

  makeRoom({ variables, subscriptions = 0, watches = 0, words = 0 }: Room): void {
    this.reserve(this.variableCount + variables);
    this.subscriptions.expect(subscriptions);
    this.clauses.watches.expect(watches);
    this.words.expect(words);
  }

  private reserve(variables: number): void {
    if (variables <= this.phases.length) return;
    const capacity = Math.max(variables, 2 * this.phases.length, 256);
    this.phases = grown(this.phases, capacity);
    this.trail.reserve(capacity);
    this.clauses.watches.reserve(capacity);
    this.subscriptions.reserve(2 * capacity);
    this.activity.reserve(capacity);
    this.bounds.literals.reserve(capacity);
  }

  register(propagator: Propagator): number {
    assert(this.isAtRoot(), "propagators are posted at the root");
    const id = this.propagators.push(propagator) - 1;
    this.queue.reserve(id + 1);
    this.deferred.reserve(id + 1);
    this.queue.push(id);
    return id;
  }

  subscribe(literal: Literal, propagator: Propagator, detail: number = 0): void {
    COSTLY: assert(this.isAtRoot(), "propagators subscribe at the root");
    if (this.isUnassigned(literal)) this.subscriptions.add(literal, propagator.id, detail);
  }

  schedule(propagator: number): void {
    this.queue.push(propagator);
  }

  defer(propagator: number): void {
    this.deferred.push(propagator);
  }

  /** Adds a clause for good, or as a learnt one if it has a `glue`. Below the root its literals must be unassigned. */
  addClause(literals: ArrayLike<Literal>, glue: number = 0): void {
    const buffer = this.clauseBuffer;
    buffer.length = 0;
    for (let index = 0; index < literals.length; index++) {
      if (this.isTrue(literals[index])) return;
      if (this.isUnassigned(literals[index])) buffer.push(literals[index]);
    }
    if (!removeRepeats(buffer)) return;
    if (buffer.length <= 1) this.imply(buffer.length === 0 ? FALSE : buffer.items[0], Reason.None, 0);
    else if (buffer.length === 2) this.clauses.addBinary(buffer.items[0], buffer.items[1]);
    else this.clauses.add(buffer.items, buffer.length, glue, 0);
  }

  addExactlyOne(first: Literal, count: number): void {
    assert(count >= 2, "a choice has at least two members");
    const buffer = this.clauseBuffer;
    buffer.length = 0;
    for (let index = 0; index < count; index++) buffer.push(literalAfter(first, index));
    this.clauses.add(buffer.items, count, 0, 0);
    this.clauses.addAtMostOne(first, count);
  }

  isAtRoot(): boolean {
    return this.trail.level === 0;
  }

  truthOf(literal: Literal): Truth {
    return this.trail.values[literal];
  }

  isTrue(literal: Literal): boolean {
    return this.trail.values[literal] === Truth.True;
  }

  isFalse(literal: Literal): boolean {
    return this.trail.values[literal] === Truth.False;
  }

  isUnassigned(literal: Literal): boolean {
    return this.trail.values[literal] === Truth.Unassigned;
  }

  /** The most active unassigned variable among those that have taken part in conflicts, or `NO_VARIABLE`. */
  mostActiveVariable(): BooleanVariable {
    const { activity } = this;
    while (activity.peek() !== NO_VARIABLE && !this.isUnassigned(positive(activity.peek()))) activity.pop();
    return activity.peek();
  }

  /** The first unassigned variable in use, or `NO_VARIABLE`. */
  firstUnassignedVariable(): BooleanVariable {
    const { values } = this.trail;
    const { transient } = this.bounds.literals;
    let variable = this.firstUnassigned;
    while (variable < this.variableCount && (values[2 * variable] !== Truth.Unassigned || transient[variable] === 1))
      variable++;
    this.firstUnassigned = variable;
    return variable < this.variableCount ? (variable as BooleanVariable) : NO_VARIABLE;
  }

  isAtFixpoint(): boolean {
    return !this.refuted && this.notified === this.trail.length && this.queue.isEmpty() && this.deferred.isEmpty();
  }

  /** Whether every Boolean variable in use is assigned. */
  isComplete(): boolean {
    return this.trail.length + this.bounds.literals.unusedCount() === this.variableCount;
  }

  because(literal: Literal): void {
    COSTLY: assert(this.isTrue(literal), "a reason holds only true literals");
    if (this.trail.level > 0 && literal !== TRUE) this.reasons.push(literal);
  }

  endReason(): number {
    if (this.trail.level === 0) return -1;
    this.reasons.push(this.reasons.length - this.reasonStart);
    this.reasonStart = this.reasons.length;
    return this.reasonStart - 1;
  }

  imply(literal: Literal, reason: number, detail: number): boolean {
    const value = this.trail.values[literal];
    if (value === Truth.Unassigned) this.trail.assign(literal, reason, detail);
    else if (value === Truth.False) return this.recordConflict(literal, reason, detail);
    return true;
  }

  fail(reason: number, detail: number): boolean {
    return this.recordConflict(FALSE, reason, detail);
  }

  /** Appends the true literals that implied the true `literal`. */
  explain(literal: Literal, antecedents: IntegerList<Literal>): void {
    const { trail } = this;
    this.expand(literal, trail.reasonOf(literal), trail.detailOf(literal), trail.positionOf(literal), antecedents);
  }

  pushLevel(): void {
    COSTLY: assert(this.isAtFixpoint(), "a level is opened at a fixpoint");
    this.pushMarks(this.marks);
    this.trail.level++;
    this.numbers.logging = this.words.logging = true;
  }

  /** Opens a level with an unassigned literal, which may be a transient bound. */
  decide(literal: Literal): void {
    this.pushLevel();
    this.assume(literal);
  }

  /**
   * Sets an unassigned literal without a reason. A level may have several, but conflict analysis can then only run on
   * deeper levels.
   */
  assume(literal: Literal): void {
    this.creeping.reset();
    this.trail.assign(literal, Reason.None, 0);
    if (this.bounds.literals.isTransient(literal)) this.bounds.onLiteral(literal);
  }

  /** Assumes `view >= bound`; false if that is ruled out already. */
  assumeBound(view: View, bound: number): boolean {
    if (bound <= this.bounds.lower(view)) return true;
    if (bound > this.bounds.upper(view)) return false;
    const literal = this.bounds.literals.obtain(view, bound);
    if (this.isUnassigned(literal)) this.assume(literal);
    return this.isTrue(literal);
  }

  /** The trail position at which a level from 1 up begins, with its decision. */
  levelStart(level: number): number {
    return this.marks.items[(level - 1) * Mark.Size + Mark.Trail];
  }

  decisionAt(level: number): Literal {
    return this.trail.literals[this.levelStart(level)];
  }

  backtrack(level: number): void {
    if (level >= this.trail.level) return;
    this.undoTo(this.marks.items, level * Mark.Size);
    this.marks.length = level * Mark.Size;
    this.trail.level = level;
    this.numbers.logging = this.words.logging = level > 0;
    this.creeping.reset();
  }

  snapshot(): Snapshot {
    assert(!this.isAtRoot() && this.notified === this.trail.length, "a snapshot is taken between propagators");
    const marks = new IntegerList(Mark.Size);
    this.pushMarks(marks);
    const [scheduled, deferred] = [this.queue.toArray(), this.deferred.toArray()];
    const restore = (): void => {
      this.undoTo(marks.items, 0);
      for (const propagator of scheduled) this.schedule(propagator);
      for (const propagator of deferred) this.defer(propagator);
    };
    return { trailLength: this.trail.length, changeCount: this.bounds.changeCount, restore };
  }

  private pushMarks(marks: IntegerList): void {
    marks.push(this.trail.length);
    marks.push(this.numbers.logLength);
    marks.push(this.words.logLength);
    marks.push(this.bounds.changeCount);
    marks.push(this.reasons.length);
  }

  private undoTo(marks: Int32Array, mark: number): void {
    const { trail, phases, activity } = this;
    const { values, literals } = trail;
    const length = marks[mark + Mark.Trail];
    let firstUnassigned = this.firstUnassigned;
    for (let position = trail.length - 1; position >= length; position--) {
      const literal = literals[position];
      const variable = (literal >> 1) as BooleanVariable;
      values[literal] = values[literal ^ 1] = Truth.Unassigned;
      phases[variable] = (literal & 1) ^ 1;
      activity.requeue(variable);
      if (variable < firstUnassigned) firstUnassigned = variable;
    }
    this.firstUnassigned = firstUnassigned;
    this.effort += trail.length - length;
    trail.length = this.clauses.head = this.notified = length;
    this.numbers.undoTo(marks[mark + Mark.Numbers]);
    this.words.undoTo(marks[mark + Mark.Words]);
    this.bounds.undoTo(marks[mark + Mark.Changes]);
    this.reasons.length = this.reasonStart = marks[mark + Mark.Reasons];
    this.queue.clear();
    this.deferred.clear();
  }

  /** Runs clauses first, then notifications, then scheduled propagators. */
  propagate(): Outcome {
    const { trail, clauses, queue, deferred, creeping } = this;
    const { rises } = this.bounds;
    const { sliceWork, propagatorWork } = this.tuning;
    if (this.refuted) return Outcome.Conflict;
    for (let spent = 0; spent < sliceWork;) {
      if (clauses.head < trail.length && !clauses.propagate()) {
        this.recordConflict(clauses.failedLiteral, clauses.failedReason, clauses.failedDetail);
        return Outcome.Conflict;
      }
      if (this.notified < trail.length) {
        spent++;
        if (!this.notify(trail.literals[this.notified++])) return Outcome.Conflict;
      } else if (queue.isEmpty() && deferred.isEmpty()) {
        creeping.reset();
        return Outcome.Fixpoint;
      } else if (rises.suspect !== NO_VIEW) {
        if (!creeping.examine(rises.suspect)) return Outcome.Conflict;
      } else {
        spent += propagatorWork;
        this.propagations++;
        rises.propagator = (queue.isEmpty() ? deferred : queue).pop();
        if (!this.propagators[rises.propagator].propagate()) return Outcome.Conflict;
      }
    }
    return Outcome.Interrupted;
  }

  private notify(literal: Literal): boolean {
    const { first, entries } = this.subscriptions;
    for (let entry = first[literal]; entry !== 0; entry = entries[entry + Entry.Next]) {
      if (!this.propagators[entries[entry + Entry.Propagator]].onLiteral(entries[entry + Entry.Detail])) return false;
    }
    return true;
  }

  private recordConflict(literal: Literal, reason: number, detail: number): boolean {
    this.conflict.length = 0;
    if (this.trail.level === 0) {
      this.refuted = true;
    } else {
      this.conflict.push(not(literal));
      this.expand(literal, reason, detail, this.trail.length, this.conflict);
    }
    return false;
  }

  private expand(
    literal: Literal,
    reason: number,
    detail: number,
    position: number,
    antecedents: IntegerList<Literal>,
  ): void {
    if (reason >= 0) {
      this.explanation.ask(this.propagators[reason], literal, detail, position, antecedents);
    } else if (reason === Reason.Literal) {
      antecedents.push(detail as Literal);
    } else if (reason === Reason.Clause) {
      const { arena } = this.clauses;
      const stop = detail + Clause.Literals + arena[detail + Clause.Length];
      for (let slot = detail + Clause.Literals + 1; slot < stop; slot++) antecedents.push((arena[slot] ^ 1) as Literal);
    } else if (reason === Reason.Listed && detail >= 0) {
      const { items } = this.reasons;
      for (let slot = detail - items[detail]; slot < detail; slot++) antecedents.push(items[slot] as Literal);
    }
  }
}

/** Sorts the literals and drops repeats; false if two are opposite, so that the clause always holds. */
function removeRepeats(literals: IntegerList<Literal>): boolean {
  literals.sort();
  const { items } = literals;
  let kept = Math.min(1, literals.length);
  for (let index = 1; index < literals.length; index++) {
    if (items[index] === not(items[kept - 1])) return false;
    if (items[index] !== items[kept - 1]) items[kept++] = items[index];
  }
  literals.length = kept;
  return true;
}
