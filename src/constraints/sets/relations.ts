import { FALSE, type Literal, not } from "../../engine/literal.js";
import type { Builder } from "../../variables/builder.js";
import type { SetVariable } from "../../variables/set-variable.js";
import { type Definitions, relation } from "../definition.js";
import { columnsOf } from "./columns.js";

const PAIR = ["var set", "var set"] as const;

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
