import type { StretchAutomaton } from "../stretch/automaton.js";
import type { ValueLimits } from "./automaton.js";

/** A predicate that calls `regular`, whose states and symbols count from 1, with 0 for "reject". */
export function automatonAsMiniZinc(
  { states, symbols, transitions, start, accepting }: StretchAutomaton,
  limits: readonly ValueLimits[],
  notes: readonly string[],
): string {
  const width = String(states.length).length;
  const rows = states.map(({ label }, state) => {
    const targets = [...transitions.subarray(state * symbols.length, (state + 1) * symbols.length)];
    const cells = targets.map((target) => String(target + 1).padStart(width));
    return `    ${state === 0 ? "[|" : " |"} ${cells.join(", ")}  % ${state + 1}: ${label}`;
  });
  const branches = limits.map(({ value }, symbol) => `v = ${value} then ${symbol + 1}`);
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
