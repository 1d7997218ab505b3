import { type Literal, negated, not, Truth, type View } from "../../engine/literal.js";
import {
  type DifferenceRule,
  type ExplanationContext,
  type PostingContext,
  Propagator,
} from "../../engine/propagator.js";
import { grown, packed, type Packed } from "../../support/arrays.js";
import { explainSumAsDifference } from "./difference.js";
import type { LiteralTerm, ViewTerm } from "./sum.js";

/** A sum of more views than this waits for the other propagators, which would otherwise wake it again and again. */
const LONG_SUM = 16;

const NO_WORDS = new Int32Array(0);
const NO_NUMBERS = new Float64Array(0);

/** Trailed numbers. */
const enum Amount {
  /** The limit minus the least possible sum. */
  Slack,
  /** No term can be pruned until the slack falls below this. */
  Threshold,
  Count,
}

/** Trailed words. */
const enum Cursor {
  /** The literals before this index are assigned. */
  Scanned,
  /** The length of the log. */
  Logged,
  /** The views in `order` from this index on are fixed. */
  Unfixed,
  Count,
}

/** A detail from 0 up is the index of a literal, and then of a view. */
const enum Detail {
  Condition = -1,
}

/**
 * `condition -> Σ weight · literal + Σ coefficient · view <= limit`, bounds consistent. The slack is kept up to date
 * term by term, so a sum over Booleans is a counter. Every partial sum must be exact in a double.
 */
export class Inequality extends Propagator {
  /** By falling weight. */
  private readonly literals: Packed<Literal>;
  private readonly weights: Float64Array;
  /** The widest term first. It is often the sum's own result, so it stays out of the threshold. */
  private readonly views: Packed<View>;
  private readonly coefficients: Float64Array;
  private readonly order: Int32Array;
  /** Each rise of a term below the root: the literal that states it and the term's index, and apart, its amount. */
  private log = NO_WORDS;
  private amountsLogged = NO_NUMBERS;
  /** While explaining: the terms whose strongest needed literal has been given. */
  private readonly explained: Uint8Array;
  private readonly amounts: number;
  private readonly cursors: number;

  /** The literals are unassigned. */
  constructor(
    context: PostingContext,
    literalTerms: readonly LiteralTerm[],
    viewTerms: readonly ViewTerm[],
    limit: number,
    private readonly condition: Literal,
  ) {
    super(context);
    const { bounds, numbers, words } = context;
    const reach = ({ coefficient, view }: ViewTerm): number => coefficient * (bounds.upper(view) - bounds.lower(view));
    const byWeight = literalTerms.toSorted((left, right) => right.weight - left.weight);
    const byReach = viewTerms.toSorted((left, right) => reach(right) - reach(left));
    this.literals = packed(byWeight.map(({ literal }) => literal));
    this.weights = new Float64Array(byWeight.map(({ weight }) => weight));
    this.explained = new Uint8Array(byWeight.length + byReach.length);
    this.views = packed(byReach.map(({ view }) => view));
    this.coefficients = new Float64Array(byReach.map(({ coefficient }) => coefficient));
    this.order = new Int32Array(byReach.map((_, index) => index));

    this.amounts = numbers.allocate(Amount.Count);
    this.cursors = words.allocate(Cursor.Count);
    const least = byReach.reduce((sum, { coefficient, view }) => sum + coefficient * bounds.lower(view), 0);
    numbers.set(this.amounts + Amount.Slack, limit - least);
    numbers.set(this.amounts + Amount.Threshold, Infinity);
    words.set(this.cursors + Cursor.Unfixed, byReach.length);

    context.subscribe(condition, this, Detail.Condition);
    this.literals.forEach((literal, index) => context.subscribe(literal, this, index));
    this.views.forEach((view, index) => bounds.subscribe(view, this, index));
  }

  /** How much the sum may still grow. */
  private slack(): number {
    return this.context.numbers.values[this.amounts + Amount.Slack];
  }

  override onLiteral(index: number): boolean {
    if (index === Detail.Condition) this.context.schedule(this.id);
    else this.consume(index, this.literals[index], this.weights[index]);
    return true;
  }

  override onBound(index: number, increase: number): void {
    const literal = this.context.bounds.lowerLiteral(this.views[index]);
    this.consume(this.literals.length + index, literal, this.coefficients[index] * increase);
  }

  propagate(): boolean {
    const { context } = this;
    const slack = this.slack();
    if (slack < 0) return context.imply(not(this.condition), this.id, Detail.Condition);
    if (!context.isTrue(this.condition)) return true;
    if (this.views.length > 0 && !this.pruneView(0, slack)) return false;
    return slack >= context.numbers.values[this.amounts + Amount.Threshold] || this.pruneRest(slack);
  }

  /** Reads the log from its end, so the terms that have not moved since the facts were fixed cost nothing. */
  override explain(_literal: Literal, detail: number, explanation: ExplanationContext): void {
    const { context, log, amountsLogged, explained } = this;
    // The sum would pass the limit by `surplus + 1` if the literal were false; that much can be left unexplained.
    let surplus = this.costOfDenying(detail, explanation) - this.slack() - 1;
    const last = context.words.values[this.cursors + Cursor.Logged] - 1;
    let first = last;
    for (; first >= 0 && !explanation.isFact(log[2 * first] as Literal); first--) {
      const term = log[2 * first + 1];
      explained[term] = 0;
      if (term !== detail && !explanation.cameBefore(log[2 * first] as Literal)) surplus -= amountsLogged[first];
    }

    if (detail !== Detail.Condition) explanation.because(this.condition);
    for (let entry = last; entry > first; entry--) {
      const term = log[2 * entry + 1];
      if (term === detail || explained[term] === 1 || !explanation.cameBefore(log[2 * entry] as Literal)) continue;
      if (amountsLogged[entry] <= surplus) {
        surplus -= amountsLogged[entry];
      } else {
        explained[term] = 1;
        explanation.because(log[2 * entry] as Literal);
      }
    }
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const terms = [...this.views].map((own, index) => ({ view: own, coefficient: this.coefficients[index] }));
    const sum = { condition: this.condition, literals: this.literals, terms, slack: BigInt(this.slack()) };
    explainSumAsDifference(this.context, sum, view, rule);
  }

  /** What the sum, as counted now, would grow by if the inferred literal were false. */
  private costOfDenying(term: number, explanation: ExplanationContext): number {
    if (term === Detail.Condition) return 0;
    if (term < this.literals.length) return this.weights[term];
    const { bounds } = this.context;
    const view = this.views[term - this.literals.length];
    const denied = 1 - explanation.inferredBound(negated(view));
    return this.coefficients[term - this.literals.length] * (denied - bounds.lower(view));
  }

  private consume(term: number, cause: Literal, amount: number): void {
    const { context } = this;
    const { numbers, words } = context;
    const truth = context.truthOf(this.condition);
    // Backtracking undoes this rise before it frees the condition.
    if (truth === Truth.False) return;
    if (!context.isAtRoot()) {
      const entry = words.values[this.cursors + Cursor.Logged];
      if (entry === this.amountsLogged.length) {
        this.log = grown(this.log, 2 * entry + 16);
        this.amountsLogged = grown(this.amountsLogged, entry + 8);
      }
      this.log[2 * entry] = cause;
      this.log[2 * entry + 1] = term;
      this.amountsLogged[entry] = amount;
      words.set(this.cursors + Cursor.Logged, entry + 1);
    }
    const slack = this.slack() - amount;
    numbers.set(this.amounts + Amount.Slack, slack);
    if (slack >= 0 && (truth === Truth.Unassigned || !this.canPrune(slack))) return;
    if (slack >= 0 && this.views.length > LONG_SUM) context.defer(this.id);
    else context.schedule(this.id);
  }

  private canPrune(slack: number): boolean {
    const { bounds, numbers } = this.context;
    if (slack < numbers.values[this.amounts + Amount.Threshold]) return true;
    if (this.views.length === 0) return false;
    return slack < this.coefficients[0] * (bounds.upper(this.views[0]) - bounds.lower(this.views[0]));
  }

  private pruneView(index: number, slack: number): boolean {
    const { bounds } = this.context;
    const view = this.views[index];
    const upper = bounds.lower(view) + Math.floor(slack / this.coefficients[index]);
    return upper >= bounds.upper(view) || bounds.setUpper(view, upper, this.id, this.literals.length + index);
  }

  private pruneRest(slack: number): boolean {
    const { context, literals, weights, views, order } = this;
    const { bounds, words } = context;
    let scanned = words.values[this.cursors + Cursor.Scanned];
    for (
      ;
      scanned < literals.length && (weights[scanned] > slack || !context.isUnassigned(literals[scanned]));
      scanned++
    ) {
      if (context.isUnassigned(literals[scanned])) context.imply(not(literals[scanned]), this.id, scanned);
    }
    words.set(this.cursors + Cursor.Scanned, scanned);
    let threshold = scanned < literals.length ? weights[scanned] : 0;

    let unfixed = words.values[this.cursors + Cursor.Unfixed];
    for (let slot = unfixed - 1; slot > 0; slot--) {
      const index = order[slot];
      if (!this.pruneView(index, slack)) return false;
      const width = bounds.upper(views[index]) - bounds.lower(views[index]);
      threshold = Math.max(threshold, this.coefficients[index] * width);
      if (width > 0) continue;
      order[slot] = order[--unfixed];
      order[unfixed] = index;
    }
    if (views.length > 1) words.set(this.cursors + Cursor.Unfixed, unfixed);
    context.numbers.set(this.amounts + Amount.Threshold, threshold);
    return true;
  }
}
