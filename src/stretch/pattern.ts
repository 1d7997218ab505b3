// `pattern` from the Global Constraint Catalog, as one automaton over the values of the latest stretches.
import { reifyEqual } from "../constraints/comparison.js";
import { type Automaton, REJECT } from "../constraints/regular/automaton.js";
import { checkUnrollable, lettersOf } from "../constraints/regular/post.js";
import { FALSE, type Literal, not } from "../engine/literal.js";
import type { Packed } from "../support/arrays.js";
import { difference, membersOf, rangeSet, setOf, setOfRanges, sizeOf } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import { type IntegerVariable, SMALL_DOMAIN } from "../variables/integer-variable.js";
import type { Reading } from "./post.js";

type Rows = readonly (readonly number[])[];

export function patternReading(builder: Builder, x: IntegerVariable[], width: number, rows: Rows): Reading {
  const listed = setOf(rows.flat());
  const unlisted = difference(setOfRanges(x.flatMap(({ domain }) => domain)), listed);
  // Without a symbol, the letters would not show the length of the word.
  const isNarrow = sizeOf(unlisted) <= SMALL_DOMAIN && listed.length > 0;
  const values = [...membersOf(listed), ...(isNarrow ? membersOf(unlisted) : [])];
  const symbols = [...values.map((value) => rangeSet(value, value)), ...(isNarrow ? [] : [unlisted, unlisted])];
  const symbolRows = rows.map((row) => row.map((value) => values.indexOf(value)));
  const automaton = { symbols, ...patternStates(x.length, symbols.length, width, symbolRows) };
  const letters = lettersOf(x, symbols);
  if (!isNarrow) alternateLastSymbols(builder, x, letters);
  return [automaton, letters];
}

/** Many unlisted values share two symbols. The parity of a stretch's number picks one, so neighbours differ. */
function alternateLastSymbols(builder: Builder, x: IntegerVariable[], letters: Packed<Literal>): void {
  const symbols = letters.length / x.length;
  let isOdd = FALSE;
  x.forEach((variable, position) => {
    if (position > 0) isOdd = builder.differ(isOdd, not(reifyEqual(builder, variable, x[position - 1])));
    const last = (position + 1) * symbols - 1;
    letters[last - 1] = builder.allOf([letters[last], not(isOdd)]);
    letters[last] = builder.allOf([letters[last], isOdd]);
  });
}

/** A state is the symbols of the latest stretches, up to `width - 1` of them. Every state accepts. */
function patternStates(length: number, symbols: number, width: number, rows: Rows): Omit<Automaton, "symbols"> {
  const prefixes = new Set(rows.flatMap((row) => row.map((_, column) => row.slice(0, column + 1).join())));
  const states: number[][] = [];
  const numbers = new Map<string, number>();
  const stateOf = (latest: number[]): number => {
    // Of stretches that begin no row, only their number and the last symbol matter.
    const key = prefixes.has(latest.join()) ? latest.join() : `${latest.length} to ${latest.at(-1)}`;
    if (!numbers.has(key)) numbers.set(key, states.push(latest) - 1);
    return numbers.get(key)!;
  };

  const start = stateOf([]);
  const transitions: number[] = [];
  for (const [state, latest] of states.entries()) {
    checkUnrollable(length, states.length, symbols);
    for (let symbol = 0; symbol < symbols; symbol++) {
      const longer = [...latest, symbol];
      if (symbol === latest.at(-1)) transitions.push(state);
      else if (longer.length > length) transitions.push(REJECT);
      else if (longer.length < width) transitions.push(stateOf(longer));
      else transitions.push(prefixes.has(longer.join()) ? stateOf(longer.slice(1)) : REJECT);
    }
  }
  return { start, accepting: states.map(() => true), transitions: new Int32Array(transitions) };
}
