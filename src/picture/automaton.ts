import { runOf } from "../constraints/regular/automaton.js";
import { stateCountOf, stretchAutomaton } from "../stretch/automaton.js";
import { type Violation, violationsOf } from "../stretch/definition.js";
import { checkedRules } from "../stretch/restrictions.js";
import { InputError } from "../support/input-error.js";
import { automatonAsDot } from "./automaton-dot.js";
import { automatonAsMiniZinc } from "./automaton-minizinc.js";

export type AutomatonFormat = "svg" | "dot" | "mzn";

export interface ValueLimits {
  readonly value: number;
  readonly minimum: number;
  /** May be infinite. */
  readonly maximum: number;
}

/** Past these sizes a drawing cannot be read, and a text is of no use. */
const MOST_TRANSITIONS: Record<AutomatonFormat, number> = { svg: 2000, dot: 1_000_000, mzn: 1_000_000 };

/** The Catalog's automaton for these limits, and a sentence for each stretch of `sequence` that breaks one. */
export async function showAutomaton(
  limits: readonly ValueLimits[],
  format: AutomatonFormat,
  sequence?: readonly number[],
): Promise<{ text: string; faults: string[] }> {
  const values = limits.map(({ value }) => value);
  const call = { val: values, lmin: limits.map(({ minimum }) => minimum), lmax: limits.map(({ maximum }) => maximum) };
  const rules = checkedRules("stretch_path", "path", Infinity, call);
  const [states, symbols, most] = [stateCountOf(rules), values.length + 1, MOST_TRANSITIONS[format]];
  if (states * symbols > most) {
    throw new InputError(
      `the automaton has ${states} states and ${symbols} symbols, but --format ${format} takes at most ${most} ` +
        "transitions; VALUE:MIN.. needs no states for a maximum",
    );
  }
  const automaton = stretchAutomaton(rules);
  const faults = sequence ? violationsOf(sequence, rules).map(describeViolation) : [];
  const verdict = sequence ? [`${sequence.join(", ")} is ${faults.length > 0 ? "rejected" : "accepted"}.`] : [];
  const notes = [...verdict, ...faults];
  if (format === "mzn") return { text: automatonAsMiniZinc(automaton, limits, notes), faults };

  const run = sequence && { states: runOf(automaton, sequence), isAccepted: faults.length === 0 };
  const dot = automatonAsDot(automaton, limits, notes, run);
  if (format === "dot") return { text: dot, faults };
  const graphviz = await (await import("@viz-js/viz")).instance();
  return { text: graphviz.renderString(dot, { format: "svg" }), faults };
}

function describeViolation(violation: Violation): string {
  const { value, position, span } = violation;
  const place = span === 1 ? `position ${position + 1}` : `positions ${position + 1}..${position + span}`;
  const limit = "limit" in violation ? violation.limit : undefined;
  const breach = violation.kind === "too-short" ? `below its minimum of ${limit}` : `above its maximum of ${limit}`;
  return `The stretch of ${value} at ${place} has span ${span}, ${breach}.`;
}
