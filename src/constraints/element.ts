import { FALSE, type Literal, negated, not, type View } from "../engine/literal.js";
import { type DifferenceRule, type PostingContext, Propagator, Reason } from "../engine/propagator.js";
import { packed, type Packed } from "../support/arrays.js";
import { membersOf, rangeSet, setOfRanges, sizeOf } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { MappedVariable } from "../variables/mapped-variable.js";
import { constraint, type Definitions, integerFunction } from "./definition.js";

/** Up to this many pairs of an index and a value, an element is clauses on value literals. */
const MOST_VALUE_PAIRS = 2048;

interface Choice {
  readonly selected: Literal;
  readonly entry: IntegerVariable;
}

/** Posts `result = entries[index]`, counting from 1. */
function postElement(
  builder: Builder,
  index: IntegerVariable,
  entries: readonly IntegerVariable[],
  result: IntegerVariable,
): void {
  index.restrict(rangeSet(1, entries.length));
  if (builder.context.refuted) return;
  const choices = membersOf(index.domain).map((value) => ({
    selected: index.equals(value),
    entry: entries[value - 1],
  }));
  postChoice(builder, choices, result);
}

/** Posts that `result` is the selected entry. Exactly one of the choices is selected. */
export function postChoice(builder: Builder, choices: readonly Choice[], result: IntegerVariable): void {
  result.restrict(setOfRanges(choices.flatMap(({ entry }) => entry.domain)));
  if (choices.every(({ entry }) => entry.isConstant)) {
    postLookup(builder, choices, result);
  } else if (result.isConstant || (result.isSmall && sizeOf(result.domain) * choices.length <= MOST_VALUE_PAIRS)) {
    postByValues(builder, choices, result);
  } else {
    const selectors = packed(choices.map(({ selected }) => selected));
    const views = packed(choices.map(({ entry }) => entry.view()));
    new ElementBound(builder.context, selectors, views, result.view());
    new ElementBound(builder.context, selectors, views.map(negated), negated(result.view()));
  }
}

function postLookup(builder: Builder, choices: readonly Choice[], result: IntegerVariable): void {
  const supports = new Map<number, Literal[]>();
  for (const { selected, entry } of choices) {
    const taken = result.equals(entry.minimum);
    builder.clause([not(selected), taken]);
    if (!supports.has(entry.minimum)) supports.set(entry.minimum, [not(taken)]);
    supports.get(entry.minimum)?.push(selected);
  }
  for (const clause of supports.values()) builder.clause(clause);
}

/**
 * The result and the selected entry agree value by value. Domain consistency would take a literal for each pair of an
 * index and a value, and those halve the speed of search.
 */
function postByValues(builder: Builder, choices: readonly Choice[], result: IntegerVariable): void {
  for (const { selected, entry } of choices) builder.clause([not(selected), entry.among(result.domain)]);
  for (const value of membersOf(result.domain)) {
    const taken = result.equals(value);
    const matches = choices.map(({ entry }) => entry.equals(value));
    choices.forEach(({ selected }, index) => {
      builder.clause([not(selected), not(taken), matches[index]]);
      builder.clause([not(selected), taken, not(matches[index])]);
    });
    builder.clause([not(taken), ...matches]);
    builder.clause([
      not(taken),
      ...choices.flatMap(({ selected }, index) => (matches[index] === FALSE ? [] : selected)),
    ]);
  }
}

/** The half of an element that says `result >= entries[i]` for the selected `i`. */
class ElementBound extends Propagator {
  constructor(
    context: PostingContext,
    private readonly selectors: Packed<Literal>,
    private readonly entries: Packed<View>,
    private readonly result: View,
  ) {
    super(context);
    for (const selector of selectors) {
      context.subscribe(selector, this);
      context.subscribe(not(selector), this);
    }
    for (const view of [...entries, negated(result)]) context.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { context, selectors, entries, result } = this;
    const { bounds } = context;
    let least = Infinity;
    for (let index = 0; index < selectors.length; index++) {
      if (context.isFalse(selectors[index])) continue;
      if (bounds.lower(entries[index]) > bounds.upper(result)) {
        context.because(bounds.upperLiteral(result));
        context.because(bounds.literalImplying(entries[index], bounds.upper(result) + 1));
        if (!context.imply(not(selectors[index]), Reason.Listed, context.endReason())) return false;
      } else if (context.isTrue(selectors[index])) {
        return (
          bounds.passLower(entries[index], bounds.lower(entries[index]), result, 0, selectors[index]) &&
          bounds.passLower(negated(result), 0 - bounds.upper(result), negated(entries[index]), 0, selectors[index])
        );
      } else {
        least = Math.min(least, bounds.lower(entries[index]));
      }
    }
    if (least <= bounds.lower(result)) return true;
    for (let index = 0; index < selectors.length; index++) {
      const highEnough = bounds.lower(entries[index]) >= least;
      context.because(highEnough ? bounds.literalImplying(entries[index], least) : not(selectors[index]));
    }
    return bounds.setLower(result, least, Reason.Listed, context.endReason());
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const { context, selectors, entries, result } = this;
    const selected = selectors.findIndex((selector) => context.isTrue(selector));
    if (selected >= 0) {
      if (view !== result && view !== negated(entries[selected])) return;
      rule.atLeast(view === result ? entries[selected] : negated(result), 0);
      rule.because(selectors[selected]);
    } else if (view === result) {
      selectors.forEach((selector, index) => {
        if (context.isFalse(selector)) rule.because(not(selector));
        else rule.atLeast(entries[index], 0);
      });
    }
  }
}

const integerElement = constraint(["var int", "var int[]", "var int"], postElement);

const booleanElement = constraint(["var int", "var bool[]", "var bool"], (builder, index, entries, result) => {
  const indicators = entries.map((entry) => builder.indicator(entry));
  postElement(builder, index, indicators, builder.indicator(result));
});

const constantElement = integerFunction(
  ["var int", "int[]"],
  (builder, index, entries) => {
    index.restrict(rangeSet(1, entries.length));
    if (builder.context.refuted || !index.isSmall) return undefined;
    return new MappedVariable(builder.context, index, (value) => entries[value - 1]);
  },
  (builder, index, entries, result) => {
    const constants = entries.map((entry) => builder.constant(entry));
    postElement(builder, index, constants, result);
  },
);

/** FlatZinc arrays start at 1, so the non-shifted forms are the same constraints. */
export const elementConstraints: Definitions = {
  array_int_element: constantElement,
  array_bool_element: booleanElement,
  array_var_int_element: [constantElement, integerElement],
  array_var_bool_element: booleanElement,
  array_var_int_element_nonshifted: [constantElement, integerElement],
  array_var_bool_element_nonshifted: booleanElement,
};
