import { runOf } from "../constraints/regular/automaton.js";
import { nameLiteral } from "../instance/values.js";
import { stateCountOf, type StretchAutomaton, stretchAutomaton } from "../stretch/automaton.js";
import { type Violation, violationsOf } from "../stretch/definition.js";
import { checkedRules } from "../stretch/restrictions.js";
import { InputError } from "../support/input-error.js";
import { automatonAsDot, type ValueLimits } from "./automaton-dot.js";

export type AutomatonFormat = "svg" | "dot" | "mzn";

/** Past these sizes a drawing cannot be read, and a text is of no use. */
const MOST_TRANSITIONS: Record<AutomatonFormat, number> = { svg: 2000, dot: 1_000_000, mzn: 1_000_000 };

/** The Catalog's automaton for these limits, and a sentence for each stretch of `sequence` that breaks one. */
export async function showAutomaton(
  limits: readonly ValueLimits[],
  format: AutomatonFormat,
  sequence?: readonly (number | string)[],
): Promise<{ text: string; faults: string[] }> {
  const names = [...new Set([...limits.map(({ value }) => value), ...(sequence ?? [])])];
  const hasNames = names.some((name) => typeof name === "string");
  const numberOf = (value: number | string): number => (hasNames ? names.indexOf(value) : (value as number));
  const nameOf = (value: number): number | string => (hasNames ? names[value] : value);
  const values = limits.map(({ value }) => numberOf(value));
  const call = { val: values, lmin: limits.map(({ minimum }) => minimum), lmax: limits.map(({ maximum }) => maximum) };
  const rules = withNames(nameOf, () => checkedRules("stretch_path", "path", Infinity, call));
  const [states, symbols, most] = [stateCountOf(rules), values.length + 1, MOST_TRANSITIONS[format]];
  if (states * symbols > most) {
    throw new InputError(
      `the automaton has ${states} states and ${symbols} symbols, but --format ${format} takes at most ${most} ` +
        "transitions; VALUE:MIN.. needs no states for a maximum",
    );
  }
  const automaton = stretchAutomaton(rules);
  const word = sequence?.map(numberOf);
  const faults = word ? violationsOf(word, rules).map((fault) => describeViolation(fault, nameOf(fault.value))) : [];
  const verdict = sequence ? [`${sequence.join(", ")} is ${faults.length > 0 ? "rejected" : "accepted"}.`] : [];
  const notes = [...verdict, ...faults];
  if (format === "mzn") return { text: automatonAsMiniZinc(automaton, limits, notes), faults };

  const run = word && { states: runOf(automaton, word), isAccepted: faults.length === 0 };
  const dot = automatonAsDot(automaton, limits, notes, run);
  if (format === "dot") return { text: dot, faults };
  const graphviz = await (await import("@viz-js/viz")).instance();
  return { text: graphviz.renderString(dot, { format: "svg" }), faults };
}

/** Puts the user's names into the messages of the restrictions, which speak of numbers. */
function withNames<Result>(nameOf: (value: number) => number | string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/\bvalue (-?\d+)/g, (_, value) => `value ${nameOf(Number(value))}`));
  }
}

function describeViolation(violation: Violation, value: number | string): string {
  const { position, span } = violation;
  const place = span === 1 ? `position ${position + 1}` : `positions ${position + 1}..${position + span}`;
  const limit = "limit" in violation ? violation.limit : undefined;
  const breach = violation.kind === "too-short" ? `below its minimum of ${limit}` : `above its maximum of ${limit}`;
  return `The stretch of ${value} at ${place} has span ${span}, ${breach}.`;
}

/** A predicate that calls `regular`, whose states and symbols count from 1, with 0 for "reject". */
function automatonAsMiniZinc(
  { states, symbols, transitions, start, accepting }: StretchAutomaton,
  limits: readonly ValueLimits[],
  notes: readonly string[],
): string {
  const literalOf = (value: number | string): string => (typeof value === "string" ? nameLiteral(value) : `${value}`);
  const width = String(states.length).length;
  const rows = states.map(({ label }, state) => {
    const targets = [...transitions.subarray(state * symbols.length, (state + 1) * symbols.length)];
    const cells = targets.map((target) => String(target + 1).padStart(width));
    return `    ${state === 0 ? "[|" : " |"} ${cells.join(", ")}  % ${state + 1}: ${label}`;
  });
  const branches = limits.map(({ value }, symbol) => `v = ${literalOf(value)} then ${symbol + 1}`);
  const finals = states.flatMap((_, state) => (accepting[state] ? state + 1 : []));
  return [
    ...notes.map((note) => `% ${note}`),
    'include "regular.mzn";',
    "",
    `% The columns are for ${limits.map(({ value }) => value).join(", ")} and any other value.`,
    "predicate stretch_as_regular(array[int] of var int: x) =",
    "  regular(",
    `    [if ${branches.join(" elseif ")} else ${symbols.length} endif | v in x],`,
    `    ${states.length}, ${symbols.length},`,
    ...rows,
    "     |],",
    `    ${start + 1}, {${finals.join(", ")}});`,
    "",
  ].join("\n");
}
