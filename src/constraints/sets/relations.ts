import { FALSE, type Literal, not } from "../../engine/literal.js";
import type { Builder } from "../../variables/builder.js";
import type { SetVariable } from "../../variables/set-variable.js";
import { type Definitions, relation } from "../definition.js";

const PAIR = ["var set", "var set"] as const;

/**
 * For each value in rising order, the literals that say which of the sets hold it. A range of values that only
 * constants can hold is represented by its first, so a constant costs nothing for its width.
 */
export function columnsOf(sets: readonly SetVariable[]): Literal[][] {
  const values = new Set<number>();
  for (const { members, universe } of sets) {
    for (const member of members) values.add(member);
    for (const [low, high] of universe) values.add(low).add(high + 1);
  }
  return Array.from(Float64Array.from(values).sort(), (value) => sets.map((set) => set.contains(value)));
}

function reifyDifferent(builder: Builder, left: SetVariable, right: SetVariable): Literal {
  return builder.anyOf(columnsOf([left, right]).map(([inLeft, inRight]) => builder.differ(inLeft, inRight)));
}

function postEqual(builder: Builder, left: SetVariable, right: SetVariable): void {
  for (const [inLeft, inRight] of columnsOf([left, right])) builder.equate(inLeft, inRight);
}

function reifySubset(builder: Builder, left: SetVariable, right: SetVariable): Literal {
  return builder.allOf(columnsOf([left, right]).map(([inLeft, inRight]) => builder.anyOf([not(inLeft), inRight])));
}

function postSubset(builder: Builder, left: SetVariable, right: SetVariable): void {
  for (const [inLeft, inRight] of columnsOf([left, right])) builder.clause([not(inLeft), inRight]);
}

/**
 * The lexicographic order of the ascending lists of members. The least value in only one set decides: that set comes
 * first if the other has a greater member, and last if the other ends there.
 */
function reifyLess(builder: Builder, left: SetVariable, right: SetVariable): Literal {
  // These three speak of the values above the current one.
  let less = FALSE;
  let leftGoesOn = FALSE;
  let rightGoesOn = FALSE;
  for (const [inLeft, inRight] of columnsOf([left, right]).reverse()) {
    less = builder.anyOf([
      builder.allOf([inLeft, not(inRight), rightGoesOn]),
      builder.allOf([not(inLeft), inRight, not(leftGoesOn)]),
      builder.allOf([not(builder.differ(inLeft, inRight)), less]),
    ]);
    leftGoesOn = builder.anyOf([inLeft, leftGoesOn]);
    rightGoesOn = builder.anyOf([inRight, rightGoesOn]);
  }
  return less;
}

export const setRelations: Definitions = {
  set_eq: relation(PAIR, (builder, left, right) => not(reifyDifferent(builder, left, right)), postEqual),
  set_ne: relation(PAIR, reifyDifferent),
  set_subset: relation(PAIR, reifySubset, postSubset),
  set_superset: relation(
    PAIR,
    (builder, left, right) => reifySubset(builder, right, left),
    (builder, left, right) => postSubset(builder, right, left),
  ),
  set_lt: relation(PAIR, reifyLess),
  set_le: relation(PAIR, (builder, left, right) => not(reifyLess(builder, right, left))),
};
