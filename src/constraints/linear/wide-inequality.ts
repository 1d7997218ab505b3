import { type Literal, not, type View } from "../../engine/literal.js";
import { type DifferenceRule, type PostingContext, Propagator, Reason } from "../../engine/propagator.js";
import { explainSumAsDifference } from "./difference.js";
import type { LiteralTerm, ViewTerm } from "./sum.js";

/** The same constraint as `Inequality`, for sums that may pass 2^53. It recomputes in BigInt: slow, but exact. */
export class WideInequality extends Propagator {
  constructor(
    context: PostingContext,
    private readonly literals: readonly LiteralTerm[],
    private readonly views: readonly ViewTerm[],
    private readonly limit: bigint,
    private readonly condition: Literal,
  ) {
    super(context);
    context.subscribe(condition, this);
    for (const { literal } of literals) context.subscribe(literal, this);
    for (const { view } of views) context.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { context, condition } = this;
    const { bounds } = context;
    const slack = this.slack();
    if (slack < 0n) return context.isFalse(condition) || context.imply(not(condition), Reason.Listed, this.reason());
    if (!context.isTrue(condition)) return true;

    let reason: number | undefined;
    for (const { weight, literal } of this.literals) {
      if (!context.isUnassigned(literal) || weight <= slack) continue;
      context.imply(not(literal), Reason.Listed, (reason ??= this.reason(condition)));
    }
    for (const { coefficient, view } of this.views) {
      const upper = BigInt(bounds.lower(view)) + slack / BigInt(coefficient);
      if (upper >= bounds.upper(view)) continue;
      if (!bounds.setUpper(view, Number(upper), Reason.Listed, (reason ??= this.reason(condition)))) return false;
    }
    return true;
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const literals = this.literals.map(({ literal }) => literal);
    const sum = { condition: this.condition, literals, terms: this.views, slack: this.slack() };
    explainSumAsDifference(this.context, sum, view, rule);
  }

  private slack(): bigint {
    const { context } = this;
    let slack = this.limit;
    for (const { weight, literal } of this.literals) if (context.isTrue(literal)) slack -= BigInt(weight);
    for (const { coefficient, view } of this.views) slack -= BigInt(coefficient) * BigInt(context.bounds.lower(view));
    return slack;
  }

  private reason(condition?: Literal): number {
    const { context } = this;
    if (condition !== undefined) context.because(condition);
    for (const { literal } of this.literals) if (context.isTrue(literal)) context.because(literal);
    for (const { view } of this.views) context.because(context.bounds.lowerLiteral(view));
    return context.endReason();
  }
}
