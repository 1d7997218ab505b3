import { type Literal, negated, not, Truth, type View } from "../../engine/literal.js";
import type { DifferenceRule, ExplanationContext } from "../../engine/propagator.js";
import { grown, IntegerList } from "../../support/arrays.js";
import type { Builder } from "../../variables/builder.js";
import { BoundsNetwork } from "./bounds-network.js";
import { explainSumAsDifference } from "./difference.js";
import type { ViewTerm } from "./sum.js";

/** The number of terms. */
export const SHORT_SUM = 3;

/**
 * All the constraints `condition -> a·x + b·y + c·z <= limit` of a model, bounds consistent, as in "this task ends
 * before that one starts". Adding up three bounds anew is cheaper than keeping a slack up to date. Every partial sum
 * must be exact in a double.
 */
export class ShortSums extends BoundsNetwork {
  /**
   * A sum is named by its first place in these. That holds its condition and its limit, and the next ones its terms.
   */
  private readonly words = new IntegerList();
  private numbers = new Float64Array(0);
  /** For each view, the place of the term that last capped it, or 0. */
  private cappedBy = new Int32Array(0);

  constructor({ context }: Builder) {
    super(context);
  }

  /** At the root. */
  add(terms: readonly ViewTerm[], limit: number, condition: Literal): void {
    const { words } = this;
    const sum = words.length;
    if (this.numbers.length <= sum + SHORT_SUM) this.numbers = grown(this.numbers, sum + SHORT_SUM + 1);
    this.numbers[sum] = limit;
    words.push(condition);
    for (const { coefficient, view } of terms) {
      this.numbers[words.length] = coefficient;
      words.push(view);
      this.addReader(view, sum);
    }
    if (this.cappedBy.length < this.readers.length) this.cappedBy = grown(this.cappedBy, this.readers.length);
    this.posting.subscribe(condition, this, sum);
  }

  override onLiteral(sum: number): boolean {
    return this.filter(sum, Truth.True);
  }

  /** The detail is the place of the condition that was denied, or of the term that was capped. */
  override explain(_literal: Literal, detail: number, explanation: ExplanationContext): void {
    const { bounds } = this.context;
    const { numbers } = this;
    const { items } = this.words;
    const sum = sumAt(detail);
    // The sum would pass the limit by `surplus + 1` if the literal were false; that much can be left unexplained.
    let surplus = -1 - numbers[sum];
    for (let term = sum + 1; term <= sum + SHORT_SUM; term++) {
      const view = items[term] as View;
      const least = term === detail ? 1 - explanation.inferredBound(negated(view)) : explanation.lowerThen(view);
      surplus += numbers[term] * least;
    }
    if (detail !== sum) explanation.because(items[sum] as Literal);
    for (let term = sum + 1; term <= sum + SHORT_SUM; term++) {
      if (term === detail) continue;
      const view = items[term] as View;
      const least = explanation.lowerThen(view);
      const spared = Math.min(Math.floor(surplus / numbers[term]), least - bounds.rootLower(view));
      surplus -= numbers[term] * spared;
      explanation.because(bounds.literalImplying(view, least - spared));
    }
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const capped = this.cappedBy[negated(view)];
    if (!capped) return;
    const { items } = this.words;
    const sum = sumAt(capped);
    const terms = Array.from({ length: SHORT_SUM }, (_, index) => ({
      view: items[sum + 1 + index] as View,
      coefficient: this.numbers[sum + 1 + index],
    }));
    const current = { condition: items[sum] as Literal, literals: [], terms, slack: BigInt(this.slackOf(sum)) };
    explainSumAsDifference(this.context, current, view, rule);
  }

  protected scan(view: View): boolean {
    const { items } = this.words;
    const { items: sums, length } = this.readers[view]!;
    for (let index = 0; index < length; index++) {
      const truth = this.context.truthOf(items[sums[index]] as Literal);
      if (truth !== Truth.False && !this.filter(sums[index], truth)) return false;
    }
    return true;
  }

  private filter(sum: number, truth: Truth): boolean {
    const { context, numbers } = this;
    const { bounds } = context;
    const { items } = this.words;
    const slack = this.slackOf(sum);
    if (slack < 0) return context.imply(not(items[sum] as Literal), this.id, sum);
    if (truth !== Truth.True) return true;
    for (let term = sum + 1; term <= sum + SHORT_SUM; term++) {
      const view = items[term] as View;
      const lower = bounds.lower(view);
      if (numbers[term] * (bounds.upper(view) - lower) <= slack) continue;
      this.cappedBy[view] = term;
      if (!bounds.setUpper(view, lower + Math.floor(slack / numbers[term]), this.id, term)) return false;
    }
    return true;
  }

  private slackOf(sum: number): number {
    const { numbers } = this;
    const { items } = this.words;
    let slack = numbers[sum];
    for (let term = sum + 1; term <= sum + SHORT_SUM; term++)
      slack -= numbers[term] * this.context.bounds.lower(items[term] as View);
    return slack;
  }
}

function sumAt(place: number): number {
  return place - (place % (SHORT_SUM + 1));
}
