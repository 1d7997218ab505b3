import { type Literal, not } from "../../engine/literal.js";
import { membersOf, rangeSet } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import { defineAny } from "../../variables/gates.js";
import { constraint, type Definition, type Definitions } from "../definition.js";
import { columnsOf } from "./relations.js";

/** An operation that treats each value on its own. */
function pointwise(post: (builder: Builder, left: Literal, right: Literal, result: Literal) => void): Definition {
  return constraint(["var set", "var set", "var set"], (builder, ...sets) => {
    for (const [left, right, result] of columnsOf(sets)) post(builder, left, right, result);
  });
}

const element = constraint(["var int", "var set[]", "var set"], (builder, index, entries, result) => {
  index.restrict(rangeSet(1, entries.length));
  if (builder.context.refuted) return;
  const indices = membersOf(index.domain);
  const selectors = indices.map((value) => index.equals(value));
  for (const [inResult, ...inEntries] of columnsOf([result, ...indices.map((value) => entries[value - 1])])) {
    postSelected(builder, selectors, inEntries, inResult);
    postSelected(builder, selectors, inEntries.map(not), not(inResult));
  }
});

/** Posts `result -> the selected entry`. */
function postSelected(builder: Builder, selectors: Literal[], entries: Literal[], result: Literal): void {
  selectors.forEach((selector, index) => builder.clause([not(result), not(selector), entries[index]]));
  builder.clause([not(result), ...selectors.filter((_, index) => !builder.context.isFalse(entries[index]))]);
}

export const setOperations: Definitions = {
  set_union: pointwise(({ context }, left, right, result) => defineAny(context, result, [left, right])),
  set_intersect: pointwise(({ context }, left, right, result) =>
    defineAny(context, not(result), [not(left), not(right)]),
  ),
  set_diff: pointwise(({ context }, left, right, result) => defineAny(context, not(result), [not(left), right])),
  set_symdiff: pointwise((builder, left, right, result) => builder.equate(result, builder.differ(left, right))),
  array_set_element: element,
  array_var_set_element: element,
  array_var_set_element_nonshifted: element,
};
