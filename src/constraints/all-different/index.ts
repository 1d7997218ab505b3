import { type Literal, negated, not } from "../../engine/literal.js";
import { type PostingContext, Propagator, Reason } from "../../engine/propagator.js";
import { packed, type Packed } from "../../support/arrays.js";
import { membersOf, setOfRanges, sizeOf } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { postUnequal, reifyEqual } from "../comparison.js";
import { type Definitions, relation } from "../definition.js";
import { HallIntervals } from "./hall-intervals.js";

/** Up to this many pairs of a variable and a value, each pair gets a literal even where a domain is not small. */
const MOST_VALUE_LITERALS = 2 ** 18;

/**
 * Bounds alone let search try a wide domain value by value. Up to this many variables with a domain of this size, each
 * pair therefore also gets a literal that orders it, about which search can learn.
 */
const MOST_ORDERED = 32;
const WIDE_DOMAIN = 1024;

function postAllDifferent(builder: Builder, variables: readonly IntegerVariable[]): void {
  const valueCount = sizeOf(setOfRanges(variables.flatMap(({ domain }) => domain)));
  if (valueCount < variables.length || new Set(variables).size < variables.length) return builder.clause([]);
  if (variables.length < 2) return;
  const allSmall = variables.every(({ isSmall }) => isSmall);
  if (variables.some(({ domain }) => sizeOf(domain) >= WIDE_DOMAIN) && variables.length <= MOST_ORDERED) {
    variables.forEach((left, index) =>
      variables.slice(index + 1).forEach((right) => postUnequal(builder, left, right)),
    );
  } else if (allSmall || variables.reduce((total, { domain }) => total + sizeOf(domain), 0) <= MOST_VALUE_LITERALS) {
    for (const takers of takersByValue(variables)) {
      if (takers.length > 1) new AtMostOne(builder.context, packed(takers));
      if (valueCount === variables.length) builder.clause(takers);
    }
  }
  if (allSmall) return;
  const views = packed(variables.map((variable) => variable.view()));
  new HallIntervals(builder.context, views);
  new HallIntervals(builder.context, views.map(negated));
}

/** For each value, the literals of the variables that may take it. */
function takersByValue(variables: readonly IntegerVariable[]): Iterable<Literal[]> {
  const takers = new Map<number, Literal[]>();
  for (const variable of variables) {
    for (const value of membersOf(variable.domain)) {
      if (!takers.has(value)) takers.set(value, []);
      takers.get(value)?.push(variable.equals(value));
    }
  }
  return takers.values();
}

function reifyAllDifferent(builder: Builder, variables: readonly IntegerVariable[]): Literal {
  const clashes = variables.flatMap((left, index) =>
    variables.slice(index + 1).map((right) => reifyEqual(builder, left, right)),
  );
  return not(builder.anyOf(clashes));
}

export const allDifferentConstraints: Definitions = {
  all_different_int: relation(["var int[]"], reifyAllDifferent, postAllDifferent),
};

/** At most one of the literals holds. It acts as the binary clauses would, in linear space. */
export class AtMostOne extends Propagator {
  constructor(
    context: PostingContext,
    private readonly literals: Packed<Literal>,
  ) {
    super(context);
    literals.forEach((literal, index) => context.subscribe(literal, this, index));
  }

  override onLiteral(chosen: number): boolean {
    const { context, literals } = this;
    for (let index = 0; index < literals.length; index++) {
      if (index !== chosen && !context.imply(not(literals[index]), Reason.Literal, literals[chosen])) return false;
    }
    return true;
  }

  /** Runs only once, for a literal that was true before it could be subscribed to. */
  propagate(): boolean {
    const chosen = this.literals.findIndex((literal) => this.context.isTrue(literal));
    return chosen < 0 || this.onLiteral(chosen);
  }
}
