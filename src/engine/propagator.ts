// The contract between the engine and a propagator. A propagator never sees the engine itself, only one of three
// contexts, each with what is allowed at that moment: posting, propagating or explaining.
import type { Literal, Truth, View } from "./literal.js";

/**
 * Why a literal holds: a reason and one word of detail. A reason is one of these, or the id of a propagator, which
 * gives the detail its own meaning and explains it only if a conflict needs it.
 */
export const enum Reason {
  /** A decision, or an inference at the root. */
  None = -1,
  /** The detail is the one true literal that implies it. */
  Literal = -2,
  /** The detail is the place of a clause in the engine's store. */
  Clause = -3,
  /** The detail is what `endReason` gave for a list of literals. */
  Listed = -4,
}

/** Numbers that backtracking restores: the only state that a propagator may carry from call to call. */
export interface TrailedNumbers<Values> {
  /** Read freely, write through `set`. Replaced by `allocate`. */
  readonly values: Values;
  /** The first of `count` new adjacent slots. */
  allocate(count: number, initial?: number): number;
  set(slot: number, value: number): void;
}

/** The bounds of the integers, as exact doubles within ±(2^53 − 1). */
export interface CurrentBounds {
  lower(view: View): number;
  upper(view: View): number;
  rootLower(view: View): number;
  isFixed(view: View): boolean;
  /** The true literals that state the current bounds. */
  lowerLiteral(view: View): Literal;
  upperLiteral(view: View): Literal;
  /** The earliest true literal that implies `view >= bound`, which must hold. It makes the most general reason. */
  literalImplying(view: View, bound: number): Literal;
}

/** Each of these is false on a conflict. A bound beyond the exact range is fine, as it can only fail. */
export interface BoundInferences extends CurrentBounds {
  setLower(view: View, bound: number, reason: number, detail: number): boolean;
  setUpper(view: View, bound: number, reason: number, detail: number): boolean;
  /** Infers `to >= bound + offset` from `from >= bound` and `condition`, which both hold. */
  passLower(from: View, bound: number, to: View, offset?: number, condition?: Literal): boolean;
}

/** For reading the current state and inferring from it, on any level. */
export interface PropagationContext {
  readonly bounds: BoundInferences;
  readonly numbers: TrailedNumbers<Float64Array>;
  readonly words: TrailedNumbers<Int32Array>;
  isAtRoot(): boolean;
  truthOf(literal: Literal): Truth;
  isTrue(literal: Literal): boolean;
  isFalse(literal: Literal): boolean;
  isUnassigned(literal: Literal): boolean;
  /** Infers a literal; false on a conflict, after which the caller must return false at once. */
  imply(literal: Literal, reason: number, detail: number): boolean;
  /** Reports a conflict; always false. */
  fail(reason: number, detail: number): boolean;
  /** Adds a true literal to the reason being listed. */
  because(literal: Literal): void;
  /** Ends that list, and gives the detail to pass with `Reason.Listed`, as often as needed on this level. */
  endReason(): number;
  schedule(propagator: number): void;
  /** Schedules a costly propagator to run once no other is waiting. */
  defer(propagator: number): void;
}

export interface PostedBounds extends BoundInferences {
  newView(lower: number, upper: number): View;
  /** Has `onBound` called whenever the lower bound of `view` rises. Pass the negated view for the upper bound. */
  subscribe(view: View, propagator: Propagator, detail?: number): void;
  /** The permanent literal for `view >= bound`. */
  atLeast(view: View, bound: number): Literal;
}

/** What a large constraint is about to need. Saying so saves repeated growth. */
export interface Room {
  readonly variables: number;
  readonly subscriptions?: number;
  readonly watches?: number;
  readonly words?: number;
}

/**
 * For building at the root. Only literals and clauses may also be added below it, and only on matters that the current
 * state leaves undecided. A contradiction sets `refuted` quietly, so posting need not check for one.
 */
export interface PostingContext extends PropagationContext {
  readonly bounds: PostedBounds;
  readonly refuted: boolean;
  /** The positive literal of the first of `count` new adjacent variables. */
  newLiteral(count?: number): Literal;
  addClause(literals: ArrayLike<Literal>): void;
  /** Exactly one of two or more new, adjacent variables is true. */
  addExactlyOne(first: Literal, count: number): void;
  register(propagator: Propagator): number;
  /** Has `onLiteral` called when `literal` becomes true. One that is assigned already is never reported. */
  subscribe(literal: Literal, propagator: Propagator, detail?: number): void;
  makeRoom(room: Room): void;
}

/** For explaining one inference, long after it was made. The state has moved on, so this looks back to that moment. */
export interface ExplanationContext {
  /** Adds a literal that was true then. */
  because(literal: Literal): void;
  wasTrue(literal: Literal): boolean;
  /** The same, a little faster, for a literal that is true now. */
  cameBefore(literal: Literal): boolean;
  /** Of two literals, at least one of which was true then, the one that became true first. */
  earlier(first: Literal, second: Literal): Literal;
  /** Whether a true literal counts as given, so that an explanation may leave it out. */
  isFact(literal: Literal): boolean;
  lowerThen(view: View): number;
  /** The lower bound that is being explained, for an inference that was made by `setLower(view, …)`. */
  inferredBound(view: View): number;
}

/**
 * For stating why a lower bound keeps rising, in a form that holds whatever the bounds of the sources are: given the
 * literals of the reason, the view is at least one of the alternatives. Most rules have one; a minimum has several.
 */
export interface DifferenceRule {
  /** The alternative `source + offset`. */
  atLeast(source: View, offset: number | bigint): void;
  atLeastConstant(value: number): void;
  /** Adds a true literal to the reason. */
  because(literal: Literal): void;
  /** When a view's lower bound last rose. Of several sources, the latest is the likeliest to be on a cycle. */
  raisedAt(view: View): number;
}

/**
 * A constraint's filtering. Its constructor runs at the root and subscribes; `propagate` then runs at least once.
 * Once all its variables are fixed it must fail unless the constraint holds.
 *
 * Each inference needs a reason. The easy way is to list it on the spot, with `because` and `endReason`. The fast way
 * is to pass `id` and a detail, since most inferences never take part in a conflict, and to implement `explain`.
 */
export abstract class Propagator {
  readonly id: number;
  protected readonly context: PropagationContext;

  constructor(context: PostingContext) {
    this.context = context;
    this.id = context.register(this);
  }

  /** A subscribed literal has become true. May infer; returns false on a conflict. */
  onLiteral(_detail: number): boolean {
    this.context.schedule(this.id);
    return true;
  }

  /** A subscribed lower bound has risen by `increase`. Runs inside another inference, so it must not infer. */
  onBound(_detail: number, _increase: number): void {
    this.context.schedule(this.id);
  }

  /** Runs when scheduled, once the clauses and all notifications are done. Returns false on a conflict. */
  abstract propagate(): boolean;

  /**
   * Gives literals that together imply `literal`, and must not infer. That is the literal which was inferred with
   * `detail`, or a weaker bound, or `FALSE` for a failure.
   */
  explain(_literal: Literal, _detail: number, _explanation: ExplanationContext): void {
    throw new Error(`${this.constructor.name} gave its id as a reason but does not explain`);
  }

  /**
   * Called when a lower bound keeps rising, most likely through this propagator. If the constraint now makes `view` at
   * least another view plus a constant, saying so lets the engine cut a cycle short. Saying nothing is always safe.
   */
  explainDifference(_view: View, _rule: DifferenceRule): void {}
}

/**
 * States a precondition. Breaking one is a bug of the solver, never a fault of the input. There are two grades:
 *
 * - a plain call always runs, and guards what is done rarely, such as posting;
 * - a call labelled `COSTLY:` stands in a hot loop. It runs in the tests of the source, and the build drops it.
 */
export function assert(holds: boolean, precondition: string): asserts holds {
  if (!holds) throw new Error(`broken precondition: ${precondition}`);
}
