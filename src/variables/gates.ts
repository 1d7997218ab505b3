import type { Engine } from "../engine/engine.js";
import { FALSE, type Literal, not, TRUE } from "../engine/literal.js";

// Boolean connectives as clauses. They are built at the root, and fold the literals that are decided there.

export function equate(engine: Engine, left: Literal, right: Literal): void {
  engine.addClause([not(left), right]);
  engine.addClause([left, not(right)]);
}

/** Posts `result <-> any of literals`. */
export function defineAny(engine: Engine, result: Literal, literals: readonly Literal[]): void {
  for (const literal of literals) engine.addClause([not(literal), result]);
  engine.addClause([not(result), ...literals]);
}

export function anyOf(engine: Engine, literals: readonly Literal[]): Literal {
  if (literals.some((literal) => engine.isTrue(literal))) return TRUE;
  const open = literals.filter((literal) => engine.isOpen(literal));
  if (open.length <= 1) return open[0] ?? FALSE;
  const result = engine.newLiteral();
  defineAny(engine, result, open);
  return result;
}

export function allOf(engine: Engine, literals: readonly Literal[]): Literal {
  return not(anyOf(engine, literals.map(not)));
}

/** Exclusive or. */
export function differ(engine: Engine, left: Literal, right: Literal): Literal {
  if (!engine.isOpen(left)) return engine.isTrue(left) ? not(right) : right;
  if (!engine.isOpen(right)) return engine.isTrue(right) ? not(left) : left;
  if (left === right) return FALSE;
  if (left === not(right)) return TRUE;
  const result = engine.newLiteral();
  engine.addClause([not(result), left, right]);
  engine.addClause([not(result), not(left), not(right)]);
  engine.addClause([result, not(left), right]);
  engine.addClause([result, left, not(right)]);
  return result;
}
