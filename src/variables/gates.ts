import { FALSE, type Literal, not, TRUE } from "../engine/literal.js";
import type { PostingContext } from "../engine/propagator.js";

// Boolean connectives as clauses. They are built at the root, and fold the literals that are decided there.

export function equate(context: PostingContext, left: Literal, right: Literal): void {
  context.addClause([not(left), right]);
  context.addClause([left, not(right)]);
}

/** Posts `result <-> any of literals`. */
export function defineAny(context: PostingContext, result: Literal, literals: readonly Literal[]): void {
  for (const literal of literals) context.addClause([not(literal), result]);
  context.addClause([not(result), ...literals]);
}

export function anyOf(context: PostingContext, literals: readonly Literal[]): Literal {
  if (literals.some((literal) => context.isTrue(literal))) return TRUE;
  const open = literals.filter((literal) => context.isUnassigned(literal));
  if (open.length <= 1) return open[0] ?? FALSE;
  const result = context.newLiteral();
  defineAny(context, result, open);
  return result;
}

export function allOf(context: PostingContext, literals: readonly Literal[]): Literal {
  return not(anyOf(context, literals.map(not)));
}

/** Exclusive or. */
export function differ(context: PostingContext, left: Literal, right: Literal): Literal {
  if (!context.isUnassigned(left)) return context.isTrue(left) ? not(right) : right;
  if (!context.isUnassigned(right)) return context.isTrue(right) ? not(left) : left;
  if (left === right) return FALSE;
  if (left === not(right)) return TRUE;
  const result = context.newLiteral();
  context.addClause([not(result), left, right]);
  context.addClause([not(result), not(left), not(right)]);
  context.addClause([result, not(left), right]);
  context.addClause([result, left, not(right)]);
  return result;
}
