// The choice between the native propagator and the automaton, for rules with fixed limits.
import type { Automaton } from "../constraints/regular/automaton.js";
import { checkUnrollable, lettersOf, postAutomaton, reifyAutomaton } from "../constraints/regular/post.js";
import type { Literal } from "../engine/literal.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { alphabetOf, stateCountOf, stretchAutomaton, wordOf } from "./automaton.js";
import { postNativeStretch } from "./native/post.js";
import type { StretchRules } from "./rules.js";

/** An automaton with the letters that it reads. */
export type Reading = [automaton: Automaton, letters: Int32Array];

export function postStretch(builder: Builder, x: readonly IntegerVariable[], rules: StretchRules): void {
  if (builder.options.stretch === "regular") return postReading(builder, readingOf(x, rules));
  countCall(builder, "native");
  postNativeStretch(builder, x, rules);
}

/** The native propagator has no reified form. */
export function reifyStretch(builder: Builder, x: readonly IntegerVariable[], rules: StretchRules): Literal {
  return reifyReading(builder, readingOf(x, rules));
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

function readingOf(x: readonly IntegerVariable[], rules: StretchRules): Reading {
  const word = wordOf(x, rules);
  checkUnrollable(word.length, stateCountOf(rules, x.length), alphabetOf(rules.classes).symbols.length);
  const automaton = stretchAutomaton(rules, x.length);
  return [automaton, lettersOf(word, automaton.symbols)];
}
