import type { View } from "../../engine/bound-literals.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, not } from "../../engine/literal.js";
import { Propagator } from "../../engine/propagator.js";
import type { IntegerList } from "../../support/integer-list.js";
import type { LiteralTerm } from "./sum.js";

export interface ViewTerm {
  /** Positive. */
  readonly coefficient: number;
  readonly view: View;
}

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
  /** How many entries of `counted` are valid. */
  Counted,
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
  readonly literals: Int32Array;
  private readonly weights: Float64Array;
  /** The indices of the true literals, in the order in which they were counted. */
  private readonly counted: Int32Array;
  /** The widest term first. It is often the sum's own result, so it stays out of the threshold. */
  private readonly views: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly order: Int32Array;
  private readonly amounts: number;
  private readonly cursors: number;

  /** The literals are unassigned. */
  constructor(
    engine: Engine,
    literalTerms: readonly LiteralTerm[],
    viewTerms: readonly ViewTerm[],
    private readonly limit: number,
    private readonly condition: Literal,
  ) {
    super(engine);
    const { bounds, numbers, words } = engine;
    const reach = ({ coefficient, view }: ViewTerm): number => coefficient * (bounds.upper(view) - bounds.lower(view));
    const byWeight = literalTerms.toSorted((left, right) => right.weight - left.weight);
    const byReach = viewTerms.toSorted((left, right) => reach(right) - reach(left));
    this.literals = new Int32Array(byWeight.map(({ literal }) => literal));
    this.weights = new Float64Array(byWeight.map(({ weight }) => weight));
    this.counted = new Int32Array(byWeight.length);
    this.views = new Int32Array(byReach.map(({ view }) => view));
    this.coefficients = new Float64Array(byReach.map(({ coefficient }) => coefficient));
    this.order = new Int32Array(byReach.map((_, index) => index));

    this.amounts = numbers.allocate(Amount.Count);
    this.cursors = words.allocate(Cursor.Count);
    const least = byReach.reduce((sum, { coefficient, view }) => sum + coefficient * bounds.lower(view), 0);
    numbers.set(this.amounts + Amount.Slack, limit - least);
    numbers.set(this.amounts + Amount.Threshold, Infinity);
    words.set(this.cursors + Cursor.Unfixed, byReach.length);

    engine.subscribe(condition, this, Detail.Condition);
    this.literals.forEach((literal, index) => engine.subscribe(literal, this, index));
    this.views.forEach((view, index) => bounds.subscribe(view, this, index));
  }

  /** How much the sum may still grow. */
  slack(): number {
    return this.engine.numbers.values[this.amounts + Amount.Slack];
  }

  /** Whether it is a limit on literals alone, and in force. */
  isQuota(): boolean {
    return this.views.length === 0 && this.engine.isTrue(this.condition);
  }

  override onLiteral(index: number): boolean {
    if (index === Detail.Condition) return super.onLiteral(index);
    const { words } = this.engine;
    const count = words.values[this.cursors + Cursor.Counted];
    this.counted[count] = index;
    words.set(this.cursors + Cursor.Counted, count + 1);
    this.consume(this.weights[index]);
    return true;
  }

  override onBound(index: number, increase: number): void {
    this.consume(this.coefficients[index] * increase);
  }

  propagate(): boolean {
    const { engine } = this;
    const slack = this.slack();
    if (slack < 0) return engine.imply(not(this.condition), this.id, Detail.Condition);
    if (!engine.isTrue(this.condition)) return true;
    if (this.views.length > 0 && !this.pruneView(0, slack)) return false;
    return slack >= engine.numbers.values[this.amounts + Amount.Threshold] || this.pruneRest(slack);
  }

  override explain(literal: Literal, detail: number, position: number, antecedents: IntegerList): void {
    const { engine, literals, weights, counted, views, coefficients } = this;
    const { bounds, trail } = engine;
    const ownView = detail - literals.length;
    // The sum would pass the limit by `surplus + 1` if the literal were false; that much can be left unexplained.
    let surplus = -this.limit - 1;
    if (detail !== Detail.Condition) {
      antecedents.push(this.condition);
      if (ownView < 0) surplus += weights[detail];
      else surplus += coefficients[ownView] * (1 - bounds.boundStatedBy(literal, views[ownView] ^ 1));
    }
    let count = engine.words.values[this.cursors + Cursor.Counted];
    while (count > 0 && trail.positionOf(literals[counted[count - 1]]) >= position) count--;
    for (let entry = 0; entry < count; entry++) surplus += weights[counted[entry]];
    for (let index = 0; index < views.length; index++) {
      if (index !== ownView) surplus += coefficients[index] * bounds.lowerBefore(views[index], position);
    }

    for (let entry = count - 1; entry >= 0; entry--) {
      const index = counted[entry];
      if (weights[index] <= surplus && trail.levelOf(literals[index]) > 0) surplus -= weights[index];
      else antecedents.push(literals[index]);
    }
    for (let index = views.length - 1; index >= 0; index--) {
      const view = views[index];
      const lower = bounds.lowerBefore(view, position);
      if (index === ownView || lower === bounds.rootLower(view)) continue;
      const relaxed = Math.max(bounds.rootLower(view), lower - Math.floor(surplus / coefficients[index]));
      const antecedent = bounds.literalImplying(view, relaxed);
      const stated = relaxed === bounds.rootLower(view) ? relaxed : bounds.literals.boundOf(antecedent);
      surplus -= coefficients[index] * (lower - stated);
      antecedents.push(antecedent);
    }
  }

  private consume(amount: number): void {
    const { numbers } = this.engine;
    const slack = this.slack() - amount;
    numbers.set(this.amounts + Amount.Slack, slack);
    if (slack < numbers.values[this.amounts + Amount.Threshold] || this.views.length > 0) this.engine.schedule(this.id);
  }

  private pruneView(index: number, slack: number): boolean {
    const { bounds } = this.engine;
    const view = this.views[index];
    const upper = bounds.lower(view) + Math.floor(slack / this.coefficients[index]);
    return upper >= bounds.upper(view) || bounds.setUpper(view, upper, this.id, this.literals.length + index);
  }

  private pruneRest(slack: number): boolean {
    const { engine, literals, weights, views, order } = this;
    const { bounds, words } = engine;
    let scanned = words.values[this.cursors + Cursor.Scanned];
    for (; scanned < literals.length && (weights[scanned] > slack || !engine.isOpen(literals[scanned])); scanned++) {
      if (engine.isOpen(literals[scanned])) engine.imply(not(literals[scanned]), this.id, scanned);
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
    engine.numbers.set(this.amounts + Amount.Threshold, threshold);
    return true;
  }
}
