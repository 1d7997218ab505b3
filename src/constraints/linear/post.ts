import { FALSE, type Literal, negated, not, TRUE } from "../../engine/literal.js";
import type { Builder } from "../../variables/builder.js";
import { OffsetEquality } from "../../variables/offset-variable.js";
import { DifferenceGraph, WIDEST_OFFSET } from "./difference-graph.js";
import { Inequality } from "./inequality.js";
import { SHORT_SUM, ShortSums } from "./short-sums.js";
import { type IntegerTerm, negation, plus, type Sum, type ViewTerm } from "./sum.js";
import { WideInequality } from "./wide-inequality.js";

/** Below this, slacks and explanations stay exact in doubles, with room for a term counted twice. */
const NARROW_MAGNITUDE = 2 ** 51;

/** The sums of a model, for the parts of the solver that reason across constraints. */
export class PostedSums {
  /** Each is at most 0. */
  readonly inequalities: Sum[] = [];
  /** Each is 0. The two halves of those with literals are among the inequalities. */
  readonly equations: Sum[] = [];
  /** Each is at most 0 if its condition holds. Only those of several integers are listed. */
  readonly conditionals: { readonly condition: Literal; readonly sum: Sum }[] = [];
}

/** Posts `condition -> sum <= 0`. */
export function postAtMostZero(builder: Builder, sum: Sum, condition: Literal = TRUE): void {
  const { context } = builder;
  if (context.isFalse(condition)) return;
  const known = asLiteral(sum);
  if (known !== undefined) return builder.clause([not(condition), known]);
  if (condition === TRUE) builder.shared(PostedSums).inequalities.push(sum);
  else if (sum.integers.length > 1) builder.shared(PostedSums).conditionals.push({ condition, sum });

  const views = sum.integers.map(viewTermOf);
  const literals = sum.literals.filter(({ literal }) => context.isUnassigned(literal));
  let limit = -sum.constant;
  for (const { weight, literal } of sum.literals) if (context.isTrue(literal)) limit -= BigInt(weight);

  if (magnitude(sum) >= NARROW_MAGNITUDE) {
    new WideInequality(context, literals, views, limit, condition);
    return;
  }
  const excess = literals.reduce((total, { weight }) => total + weight, -Number(limit));
  if (views.length === 0 && excess <= 0) return;
  if (views.length === 0 && literals.every(({ weight }) => weight >= excess)) {
    builder.clause([not(condition), ...literals.map(({ literal }) => not(literal))]);
  } else if (literals.length === 0 && isDifference(views, Number(limit))) {
    const offset = 0 - Math.floor(Number(limit) / views[0].coefficient);
    builder.shared(DifferenceGraph).add(views[0].view, offset, negated(views[1].view), condition);
  } else if (literals.length === 0 && views.length === SHORT_SUM) {
    builder.shared(ShortSums).add(views, Number(limit), condition);
  } else {
    new Inequality(context, literals, views, Number(limit), condition);
  }
}

/** Posts `sum = 0`. */
export function postZero(builder: Builder, sum: Sum): void {
  builder.shared(PostedSums).equations.push(sum);
  const isOffset = sum.literals.length === 0 && sum.integers.length === 2 && magnitude(sum) < NARROW_MAGNITUDE;
  if (isOffset && sum.integers.every(({ coefficient }) => Math.abs(coefficient) === 1)) {
    const [source, target] = sum.integers.map(viewTermOf);
    new OffsetEquality(builder.context, source.view, Number(sum.constant), negated(target.view));
  } else {
    postAtMostZero(builder, sum);
    postAtMostZero(builder, negation(sum));
  }
}

/** Posts `sum != 0`. */
export function postNonZero(builder: Builder, sum: Sum): void {
  if (isUnary(sum)) return builder.clause([not(reifyZero(builder, sum))]);
  if (sum.literals.length === 1 && sum.integers.length === 1) {
    const [{ weight, literal }] = sum.literals;
    const rest = { ...sum, literals: [] };
    builder.clause([literal, not(reifyZero(builder, rest))]);
    return builder.clause([not(literal), not(reifyZero(builder, plus(rest, weight)))]);
  }
  const negative = builder.newLiteral();
  postAtMostZero(builder, plus(sum, 1), negative);
  postAtMostZero(builder, plus(negation(sum), 1), not(negative));
}

/** The literal for `sum <= 0`. */
export function reifyAtMostZero(builder: Builder, sum: Sum): Literal {
  const known = asLiteral(sum);
  if (known !== undefined) return known;
  const literal = builder.newLiteral();
  postAtMostZero(builder, sum, literal);
  postAtMostZero(builder, plus(negation(sum), 1), not(literal));
  return literal;
}

/** The literal for `sum = 0`. */
export function reifyZero(builder: Builder, sum: Sum): Literal {
  if (!isUnary(sum)) return builder.allOf([reifyAtMostZero(builder, sum), reifyAtMostZero(builder, negation(sum))]);
  const [{ coefficient, variable }] = sum.integers;
  const divisor = BigInt(coefficient);
  return sum.constant % divisor === 0n ? variable.equals(Number(-sum.constant / divisor)) : FALSE;
}

function viewTermOf({ coefficient, variable }: IntegerTerm): ViewTerm {
  const view = variable.view();
  return coefficient > 0 ? { coefficient, view } : { coefficient: -coefficient, view: negated(view) };
}

function isDifference(terms: readonly ViewTerm[], limit: number): boolean {
  return terms.length === 2 && terms[0].coefficient === terms[1].coefficient && Math.abs(limit) <= WIDEST_OFFSET;
}

function isUnary(sum: Sum): boolean {
  return sum.literals.length === 0 && sum.integers.length === 1;
}

/** `sum <= 0` as an existing literal, where it has at most one term. */
function asLiteral(sum: Sum): Literal | undefined {
  if (isUnary(sum)) return boundLiteral(sum.integers[0], -sum.constant);
  if (sum.integers.length > 0 || sum.literals.length > 1) return undefined;
  if (sum.constant > 0n) return FALSE;
  const [term] = sum.literals;
  return term && sum.constant + BigInt(term.weight) > 0n ? not(term.literal) : TRUE;
}

/** The literal for `coefficient · variable <= limit`. */
function boundLiteral({ coefficient, variable }: IntegerTerm, limit: bigint): Literal {
  const divisor = BigInt(Math.abs(coefficient));
  const floor = limit / divisor - (limit % divisor < 0n ? 1n : 0n);
  return coefficient > 0 ? variable.atMost(Number(floor)) : variable.atLeast(Number(-floor));
}

function magnitude({ constant, literals, integers }: Sum): number {
  let total = Math.abs(Number(constant));
  for (const { weight } of literals) total += weight;
  for (const { coefficient, variable } of integers) {
    total += Math.abs(coefficient) * Math.max(Math.abs(variable.minimum), Math.abs(variable.maximum));
  }
  return total;
}
