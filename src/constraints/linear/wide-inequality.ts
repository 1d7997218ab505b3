import type { View } from "../../engine/bound-literals.js";
import type { DifferenceRule } from "../../engine/differences.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, not } from "../../engine/literal.js";
import { Propagator } from "../../engine/propagator.js";
import { Reason } from "../../engine/reason.js";
import { explainSumAsDifference } from "./difference.js";
import type { LiteralTerm, ViewTerm } from "./sum.js";

/** The same constraint as `Inequality`, for sums that may pass 2^53. It recomputes in BigInt: slow, but exact. */
export class WideInequality extends Propagator {
  constructor(
    engine: Engine,
    private readonly literals: readonly LiteralTerm[],
    private readonly views: readonly ViewTerm[],
    private readonly limit: bigint,
    private readonly condition: Literal,
  ) {
    super(engine);
    engine.subscribe(condition, this);
    for (const { literal } of literals) engine.subscribe(literal, this);
    for (const { view } of views) engine.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { engine, condition } = this;
    const { bounds } = engine;
    const slack = this.slack();
    if (slack < 0n) return engine.isFalse(condition) || engine.imply(not(condition), Reason.Listed, this.reason());
    if (!engine.isTrue(condition)) return true;

    let reason: number | undefined;
    for (const { weight, literal } of this.literals) {
      if (!engine.isOpen(literal) || weight <= slack) continue;
      engine.imply(not(literal), Reason.Listed, (reason ??= this.reason(condition)));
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
    explainSumAsDifference(this.engine, sum, view, rule);
  }

  private slack(): bigint {
    const { engine } = this;
    let slack = this.limit;
    for (const { weight, literal } of this.literals) if (engine.isTrue(literal)) slack -= BigInt(weight);
    for (const { coefficient, view } of this.views) slack -= BigInt(coefficient) * BigInt(engine.bounds.lower(view));
    return slack;
  }

  private reason(condition?: Literal): number {
    const { engine } = this;
    if (condition !== undefined) engine.because(condition);
    for (const { literal } of this.literals) if (engine.isTrue(literal)) engine.because(literal);
    for (const { view } of this.views) engine.because(engine.bounds.lowerLiteral(view));
    return engine.listed();
  }
}
