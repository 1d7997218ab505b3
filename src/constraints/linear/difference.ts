import { type Literal, negated, type View } from "../../engine/literal.js";
import type { DifferenceRule, PropagationContext } from "../../engine/propagator.js";
import type { ViewTerm } from "./sum.js";

/** An inequality as it stands now. */
interface CurrentSum {
  readonly condition: Literal;
  readonly literals: Iterable<Literal>;
  readonly terms: readonly ViewTerm[];
  /** The limit minus the least possible sum. */
  readonly slack: bigint;
}

/**
 * Reads an inequality as a difference between the term that it caps and another with the same coefficient. All other
 * terms count at their lower bounds.
 */
export function explainSumAsDifference(
  context: PropagationContext,
  sum: CurrentSum,
  view: View,
  rule: DifferenceRule,
): void {
  const { bounds } = context;
  const { condition, literals, terms, slack } = sum;
  const capped = terms.find((term) => term.view === negated(view));
  if (!capped || slack < 0n || !context.isTrue(condition)) return;
  let source: ViewTerm | undefined;
  for (const term of terms) {
    if (term === capped || term.coefficient !== capped.coefficient) continue;
    if (!source || rule.raisedAt(term.view) > rule.raisedAt(source.view)) source = term;
  }
  if (!source) return;

  const room = slack / BigInt(capped.coefficient);
  rule.atLeast(source.view, -(BigInt(bounds.lower(capped.view)) + BigInt(bounds.lower(source.view)) + room));
  rule.because(condition);
  for (const literal of literals) if (context.isTrue(literal)) rule.because(literal);
  for (const term of terms) if (term !== capped && term !== source) rule.because(bounds.lowerLiteral(term.view));
}
