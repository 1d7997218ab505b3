// The choice between the native propagators and an automaton, for rules with fixed limits or prices.
import { postZero } from "../constraints/linear/post.js";
import { SumBuilder } from "../constraints/linear/sum.js";
import { type Automaton, REJECT } from "../constraints/regular/automaton.js";
import { unroll } from "../constraints/regular/layers.js";
import { checkUnrollable, lettersOf, postAutomaton, reifyAutomaton } from "../constraints/regular/post.js";
import { Regular } from "../constraints/regular/propagator.js";
import { type Literal, not, TRUE } from "../engine/literal.js";
import type { Packed } from "../support/arrays.js";
import { rangeSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { alphabetOf, stateCountOf, stretchAutomaton, wordOf } from "./automaton.js";
import { breachesOf } from "./breaches.js";
import { postNativeStretch } from "./native/post.js";
import { postNativeCost } from "./priced/propagator.js";
import type { StretchRules } from "./rules.js";
import { type SequenceAutomaton, sequenceAutomaton } from "./sequence-automaton.js";

type Variables = readonly IntegerVariable[];

/** An automaton with the letters that it reads. */
export type Reading = [automaton: Automaton, letters: Packed<Literal>];

/** Posts that `x` keeps hard rules if `condition` holds. */
export function postStretch(builder: Builder, x: Variables, rules: StretchRules, condition: Literal = TRUE): void {
  const { context } = builder;
  if (x.length === 0 || context.isFalse(condition)) return;
  if (builder.options.stretch === "native") {
    countCall(builder, "native");
    postNativeStretch(builder, x, rules, context.isTrue(condition) ? TRUE : condition);
  } else if (context.isTrue(condition)) {
    postReading(builder, readingOf(x, rules));
  } else {
    builder.clause([not(condition), reifyReading(builder, readingOf(x, rules))]);
  }
}

/** The literal for "`x` keeps hard rules". Clauses define it, and the native propagator filters when it holds. */
export function reifyStretch(builder: Builder, x: Variables, rules: StretchRules): Literal {
  if (x.length === 0) return TRUE;
  if (builder.options.stretch === "regular") return reifyReading(builder, readingOf(x, rules));
  const holds = not(builder.anyOf(breachesOf(builder, x, rules)));
  postStretch(builder, x, rules, holds);
  return holds;
}

/** Posts that `cost` is what `x` pays under priced rules. */
export function postStretchCost(builder: Builder, x: Variables, rules: StretchRules, cost: IntegerVariable): void {
  if (x.length === 0) return cost.restrict(rangeSet(0, 0));
  countCall(builder, builder.options.stretch);
  if (builder.options.stretch === "native") postNativeCost(builder, x, rules, cost);
  else postChargedTransitions(builder, x, sequenceAutomaton(rules, x.length), cost);
}

export function postReading(builder: Builder, reading: Reading): void {
  countCall(builder, "regular");
  postAutomaton(builder, ...reading);
}

export function reifyReading(builder: Builder, reading: Reading): Literal {
  countCall(builder, "regular");
  return reifyAutomaton(builder, ...reading);
}

/** Both counts are printed once either is needed. */
function countCall(builder: Builder, way: "native" | "regular"): void {
  builder.count("stretchNative", way === "native" ? 1 : 0);
  builder.count("stretchRegular", way === "regular" ? 1 : 0);
}

/** The Catalog's automaton knows no history, but reads a circuit with far fewer states. */
function readingOf(x: Variables, rules: StretchRules): Reading {
  if (rules.shape === "after") {
    const automaton = tabulated(sequenceAutomaton(rules, x.length), x.length);
    return [automaton, lettersOf(x, automaton.symbols)];
  }
  const word = wordOf(x, rules);
  checkUnrollable(word.length, stateCountOf(rules, x.length), alphabetOf(rules.classes).symbols.length);
  const automaton = stretchAutomaton(rules, x.length);
  return [automaton, lettersOf(word, automaton.symbols)];
}

/** Numbers the reachable states densely. `states` gives their own numbers. */
function tabulated(automaton: SequenceAutomaton, length: number): Automaton & { states: number[] } {
  const { symbols, start } = automaton;
  const numbers = new Map([[start, 0]]);
  const transitions: number[] = [];
  for (const state of numbers.keys()) {
    checkUnrollable(length, numbers.size, symbols.length);
    for (const symbol of symbols.keys()) {
      const target = automaton.next(state, symbol);
      if (target !== REJECT && !numbers.has(target)) numbers.set(target, numbers.size);
      transitions.push(numbers.get(target) ?? REJECT);
    }
  }
  const states = [...numbers.keys()];
  const accepting = states.map((state) => automaton.finalCost(state) < Infinity);
  return { symbols, start: 0, accepting, transitions: new Int32Array(transitions), states };
}

/** The decomposition of a priced call: `regular`, and a sum over the transitions that it takes. */
function postChargedTransitions(
  builder: Builder,
  x: Variables,
  charges: SequenceAutomaton,
  cost: IntegerVariable,
): void {
  const automaton = tabulated(charges, x.length);
  const { states, symbols } = automaton;
  const letters = lettersOf(x, symbols);
  const nodes = unroll(builder.context, automaton, letters);
  new Regular(builder.context, automaton, letters, nodes);

  const sum = new SumBuilder(builder).add(-1, cost);
  for (const [index, state] of states.entries()) {
    sum.addLiteral(charges.finalCost(state), nodes[x.length * states.length + index]);
    for (const symbol of symbols.keys()) {
      const charge = charges.cost(state, symbol);
      for (let at = 0; charge !== 0 && at < x.length; at++) {
        sum.addLiteral(
          charge,
          builder.allOf([nodes[at * states.length + index], letters[at * symbols.length + symbol]]),
        );
      }
    }
  }
  postZero(builder, sum.build());
}
