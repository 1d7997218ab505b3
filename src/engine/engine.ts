import { grown } from "../support/grow.js";
import { IntegerList } from "../support/integer-list.js";
import { Activity } from "./activity.js";
import type { View } from "./bound-literals.js";
import { Bounds } from "./bounds.js";
import { Cells } from "./cells.js";
import { Clause, Clauses } from "./clauses.js";
import { Creeping } from "./creeping.js";
import { FALSE, type Literal, positive, removeRepeats, TRUE, Truth } from "./literal.js";
import type { Propagator } from "./propagator.js";
import { Queue } from "./queue.js";
import { Reason } from "./reason.js";
import { Entry, Subscriptions } from "./subscriptions.js";
import { Trail } from "./trail.js";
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

/** A state in the middle of a propagation. */
export interface Snapshot {
  readonly trailLength: number;
  readonly changeCount: number;
  readonly marks: Int32Array;
  readonly scheduled: readonly number[];
  readonly deferred: readonly number[];
}

const enum Cost {
  Notification = 1,
  Propagation = 32,
  Slice = 8192,
}

/** The state of a lazy clause generation solver (Ohrimenko, Stuckey and Codish, 2009), and propagation over it. */
export class Engine {
  readonly trail = new Trail();
  readonly clauses = new Clauses(this.trail);
  readonly subscriptions = new Subscriptions();
  readonly propagators: Propagator[] = [];
  /** Trailed doubles and trailed 32-bit words. */
  readonly numbers = new Cells(Float64Array);
  readonly words = new Cells(Int32Array);
  readonly activity: Activity;
  readonly bounds: Bounds;
  readonly creeping = new Creeping(this);
  /** For each variable, 1 if it was last true. */
  phases = new Uint8Array(0);
  variableCount = 0;
  /** Every variable before this one is assigned or transient. */
  firstOpenVariable = 0;
  propagations = 0;
  /** The number of assignments undone: a measure of work that, unlike time, is the same in every run. */
  effort = 0;
  /** The levels up to this one count as facts: explanations and learnt clauses may leave out their literals. */
  factLevel = 0;
  /** Set by a conflict at the root, for good. */
  refuted = false;
  /** After a conflict: true literals that cannot all hold. */
  readonly conflict = new IntegerList();

  private readonly queue = new Queue();
  private readonly deferred = new Queue();
  private readonly marks = new IntegerList();
  /** Listed reasons, each its literals followed by their number. */
  private readonly reasons = new IntegerList();
  private reasonStart = 0;
  /** The trail position of the next literal to tell its subscribers about. */
  private notified = 0;
  private readonly clauseBuffer = new IntegerList();

  constructor(readonly tuning: EngineTuning = ENGINE_TUNING) {
    this.activity = new Activity(tuning.activityDecay);
    this.bounds = new Bounds(this);
    this.trail.assign(this.newLiteral(), Reason.None, 0);
  }

  /** The positive literal of the first of `count` new adjacent variables. Replaces the trail's arrays at times. */
  newLiteral(count: number = 1): Literal {
    const first = this.variableCount;
    this.variableCount += count;
    if (this.variableCount > this.phases.length) this.reserve(this.variableCount);
    return positive(first);
  }

  /** Makes room for this many variables in all, which saves repeated growth when the number is known. */
  reserve(variables: number): void {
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
    const id = this.propagators.push(propagator) - 1;
    this.queue.reserve(id + 1);
    this.deferred.reserve(id + 1);
    this.queue.push(id);
    return id;
  }

  /** Has `onLiteral` called when `literal` becomes true. One that is assigned already is never reported. */
  subscribe(literal: Literal, propagator: Propagator, detail: number = 0): void {
    if (this.isOpen(literal)) this.subscriptions.add(literal, propagator.id, detail);
  }

  schedule(propagator: number): void {
    this.queue.push(propagator);
  }

  /** Schedules a costly propagator to run once no other is waiting. */
  defer(propagator: number): void {
    this.deferred.push(propagator);
  }

  /** Adds a clause for good, or as a learnt one if it has a `glue`. Below the root its literals must be unassigned. */
  addClause(literals: ArrayLike<Literal>, glue: number = 0): void {
    const buffer = this.clauseBuffer;
    buffer.length = 0;
    for (let index = 0; index < literals.length; index++) {
      if (this.isTrue(literals[index])) return;
      if (this.isOpen(literals[index])) buffer.push(literals[index]);
    }
    if (!removeRepeats(buffer)) return;
    if (buffer.length <= 1) this.imply(buffer.length === 0 ? FALSE : buffer.items[0], Reason.None, 0);
    else if (buffer.length === 2) this.clauses.addBinary(buffer.items[0], buffer.items[1]);
    else this.clauses.add(buffer.items, buffer.length, glue, 0);
  }

  /** Exactly one of two or more new, adjacent variables is true. */
  addExactlyOne(first: Literal, count: number): void {
    const buffer = this.clauseBuffer;
    buffer.length = 0;
    for (let index = 0; index < count; index++) buffer.push(first + 2 * index);
    this.clauses.add(buffer.items, count, 0, 0);
    this.clauses.addAtMostOne(first, count);
  }

  isTrue(literal: Literal): boolean {
    return this.trail.values[literal] === Truth.True;
  }

  isFalse(literal: Literal): boolean {
    return this.trail.values[literal] === Truth.False;
  }

  isOpen(literal: Literal): boolean {
    return this.trail.values[literal] === Truth.Unknown;
  }

  isAtFixpoint(): boolean {
    return !this.refuted && this.notified === this.trail.length && this.queue.isEmpty() && this.deferred.isEmpty();
  }

  /** Whether every Boolean variable in use is assigned. */
  isComplete(): boolean {
    return this.trail.length + this.bounds.literals.unusedCount() === this.variableCount;
  }

  wasTrue(literal: Literal, position: number): boolean {
    return this.isTrue(literal) && this.trail.positionOf(literal) < position;
  }

  /** Adds a true literal to the reason being built. */
  because(literal: Literal): void {
    if (this.trail.level > 0 && literal !== TRUE) this.reasons.push(literal);
  }

  /** Closes that reason and gives the detail to pass with `Reason.Listed`, as often as needed on this level. */
  listed(): number {
    if (this.trail.level === 0) return -1;
    this.reasons.push(this.reasons.length - this.reasonStart);
    this.reasonStart = this.reasons.length;
    return this.reasonStart - 1;
  }

  /** Infers a literal; false on a conflict, after which the caller must return false at once. */
  imply(literal: Literal, reason: number, detail: number): boolean {
    const value = this.trail.values[literal];
    if (value === Truth.Unknown) this.trail.assign(literal, reason, detail);
    else if (value === Truth.False) return this.recordConflict(literal, reason, detail);
    return true;
  }

  /** Reports a conflict; always false. */
  fail(reason: number, detail: number): boolean {
    return this.recordConflict(FALSE, reason, detail);
  }

  /** Appends the true literals that implied the true `literal`. */
  explain(literal: Literal, antecedents: IntegerList): void {
    const { trail } = this;
    this.expand(literal, trail.reasonOf(literal), trail.detailOf(literal), trail.positionOf(literal), antecedents);
  }

  /** Opens a level. The engine must be at a fixpoint. */
  pushLevel(): void {
    this.pushMarks(this.marks);
    this.trail.level++;
    this.numbers.logging = this.words.logging = true;
  }

  /** Opens a level with an unassigned literal, which may be a transient bound. */
  decide(literal: Literal): void {
    this.pushLevel();
    this.assume(literal);
  }

  /** Sets an unassigned literal without a reason. Analysis needs all but the first of a level to lie below its own. */
  assume(literal: Literal): void {
    this.trail.assign(literal, Reason.None, 0);
    if (this.bounds.literals.transient[literal >> 1] === 1) this.bounds.onLiteral(literal);
  }

  /** Assumes `view >= bound`; false if that is ruled out already. */
  assumeBound(view: View, bound: number): boolean {
    if (bound <= this.bounds.lower(view)) return true;
    if (bound > this.bounds.upper(view)) return false;
    const literal = this.bounds.literals.obtain(view, bound);
    if (this.isOpen(literal)) this.assume(literal);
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

  /** Below the root, once every literal has been notified. It is valid until the propagation ends. */
  snapshot(): Snapshot {
    const marks = new IntegerList(Mark.Size);
    this.pushMarks(marks);
    return {
      trailLength: this.trail.length,
      changeCount: this.bounds.changeCount,
      marks: marks.items,
      scheduled: this.queue.toArray(),
      deferred: this.deferred.toArray(),
    };
  }

  rewind({ marks, scheduled, deferred }: Snapshot): void {
    this.undoTo(marks, 0);
    for (const propagator of scheduled) this.queue.push(propagator);
    for (const propagator of deferred) this.deferred.push(propagator);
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
    let firstOpen = this.firstOpenVariable;
    for (let position = trail.length - 1; position >= length; position--) {
      const literal = literals[position];
      const variable = literal >> 1;
      values[literal] = values[literal ^ 1] = Truth.Unknown;
      phases[variable] = (literal & 1) ^ 1;
      activity.requeue(variable);
      if (variable < firstOpen) firstOpen = variable;
    }
    this.firstOpenVariable = firstOpen;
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
    if (this.refuted) return Outcome.Conflict;
    for (let spent = 0; spent < Cost.Slice;) {
      if (clauses.head < trail.length && !clauses.propagate()) {
        this.recordConflict(clauses.failedLiteral, clauses.failedReason, clauses.failedDetail);
        return Outcome.Conflict;
      }
      if (this.notified < trail.length) {
        spent += Cost.Notification;
        if (!this.notify(trail.literals[this.notified++])) return Outcome.Conflict;
      } else if (queue.isEmpty() && deferred.isEmpty()) {
        creeping.reset();
        return Outcome.Fixpoint;
      } else if (creeping.hasSuspect()) {
        if (!creeping.examine()) return Outcome.Conflict;
      } else {
        spent += Cost.Propagation;
        this.propagations++;
        creeping.propagator = (queue.isEmpty() ? deferred : queue).pop();
        if (!this.propagators[creeping.propagator].propagate()) return Outcome.Conflict;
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
      this.conflict.push(literal ^ 1);
      this.expand(literal, reason, detail, this.trail.length, this.conflict);
    }
    return false;
  }

  private expand(literal: Literal, reason: number, detail: number, position: number, antecedents: IntegerList): void {
    if (reason >= 0) {
      this.propagators[reason].explain(literal, detail, position, antecedents);
    } else if (reason === Reason.Literal) {
      antecedents.push(detail);
    } else if (reason === Reason.Clause) {
      const { arena } = this.clauses;
      const stop = detail + Clause.Literals + arena[detail + Clause.Length];
      for (let slot = detail + Clause.Literals + 1; slot < stop; slot++) antecedents.push(arena[slot] ^ 1);
    } else if (reason === Reason.Listed && detail >= 0) {
      const { items } = this.reasons;
      for (let slot = detail - items[detail]; slot < detail; slot++) antecedents.push(items[slot]);
    }
  }
}
