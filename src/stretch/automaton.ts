// The automaton of the Global Constraint Catalog's `stretch_path`, extended to parts, successors and open ends.
import { type Automaton, REJECT } from "../constraints/regular/automaton.js";
import { type IntegerSet, complement, difference, intersection, setOfRanges } from "../support/integer-set.js";
import { UNLISTED } from "./definition.js";
import type { StretchClass, StretchRules } from "./rules.js";

/** "The current stretch is of this class and has this span so far." */
export interface StretchState {
  /** The Catalog's name: `s` or `(k,j)`, with `k` from 1. The states of an open first stretch are primed. */
  readonly label: string;
  /** `UNLISTED`, with span 0, before the first value and after an unlisted one. */
  readonly classIndex: number;
  readonly span: number;
}

export interface StretchAutomaton extends Automaton {
  readonly states: readonly StretchState[];
  /** The class of each symbol, or `UNLISTED`. Without `next`, symbol `k` is class `k` and the last is all the rest. */
  readonly symbolClasses: readonly number[];
}

/** How one class's stretches are counted. */
interface Counter {
  readonly minimum: number;
  /** The states `(k,1)` to `(k,counted)`. */
  readonly counted: number;
  /** No stretch can pass the maximum, so the last state loops. */
  readonly loops: boolean;
  /** The states of an open first stretch while it is below the minimum. */
  readonly exempt: number;
}

function countersOf(rules: StretchRules, length: number): Counter[] {
  return rules.classes.map((limits) => {
    const minimum = Math.max(1, Math.min(limits.minimum, length + 1));
    const loops = limits.maximum >= length;
    const counted = loops ? minimum : limits.maximum;
    return { minimum, counted, loops, exempt: rules.shape === "path" ? 0 : minimum - 1 };
  });
}

/** The number of states of `stretchAutomaton(rules, length)`, without building it. */
export function stateCountOf(rules: StretchRules, length: number = Infinity): number {
  const counters = countersOf(rules, length);
  return counters.reduce((count, { counted, exempt }) => count + counted + exempt, rules.shape === "path" ? 1 : 2);
}

/**
 * The word that the automaton reads for a sequence. A circuit is an open path that goes on into a second lap, far
 * enough to show each stretch across the seam with both its neighbours. A closed path there, as the Catalog has it,
 * would wrongly hold the cut ends to their minimum.
 */
export function wordOf<Item>(sequence: readonly Item[], rules: StretchRules): readonly Item[] {
  if (rules.shape !== "circuit") return sequence;
  const overlap = countersOf(rules, sequence.length).reduce((most, { counted }) => Math.max(most, counted), 1);
  return sequence.concat(sequence.slice(0, overlap));
}

/** Accepts `wordOf(sequence, rules)` exactly when a sequence of `length` values satisfies the rules. */
export function stretchAutomaton(rules: StretchRules, length: number = Infinity): StretchAutomaton {
  const counters = countersOf(rules, length);
  const isOpen = rules.shape !== "path";
  const states: StretchState[] = [{ label: "s", classIndex: UNLISTED, span: 0 }];
  const addStates = (classIndex: number, count: number, mark: string): number => {
    for (let span = 1; span <= count; span++)
      states.push({ label: `(${classIndex + 1},${span})${mark}`, classIndex, span });
    return states.length - count;
  };
  const firstCounted = counters.map(({ counted }, classIndex) => addStates(classIndex, counted, ""));
  const countedEnd = states.length;
  const firstExempt = counters.map(({ exempt }, classIndex) => addStates(classIndex, exempt, "'"));
  const start = isOpen ? states.push({ label: "s'", classIndex: UNLISTED, span: 0 }) - 1 : 0;

  const mayEnd = (state: number): boolean =>
    state === 0 || state >= countedEnd || states[state].span >= counters[states[state].classIndex].minimum;
  const stateOf = (classIndex: number, span: number, isFirst: boolean): number => {
    if (classIndex === UNLISTED) return 0;
    const { counted, loops, exempt } = counters[classIndex];
    if (isFirst && span <= exempt) return firstExempt[classIndex] + span - 1;
    return span <= counted || loops ? firstCounted[classIndex] + Math.min(span, counted) - 1 : REJECT;
  };

  const { symbols, symbolClasses } = alphabetOf(rules.classes);
  const mayFollow = rules.classes.map(({ next }) =>
    symbols.map((values) => !next || intersection(values, next).length > 0),
  );
  const transitions = new Int32Array(states.length * symbols.length).fill(REJECT);
  for (const [state, { classIndex, span }] of states.entries()) {
    for (const [symbol, symbolClass] of symbolClasses.entries()) {
      const index = state * symbols.length + symbol;
      if (classIndex === UNLISTED || classIndex === symbolClass) {
        transitions[index] = stateOf(symbolClass, span + 1, state >= countedEnd);
      } else if (mayEnd(state) && mayFollow[classIndex][symbol]) {
        transitions[index] = stateOf(symbolClass, 1, false);
      }
    }
  }
  const accepting = states.map((_, state) => isOpen || mayEnd(state));
  return { symbols, symbolClasses, states, start, accepting, transitions };
}

/** The classes and the unlisted values, each split until it lies wholly inside or outside every `next`. */
export function alphabetOf(classes: readonly StretchClass[]): { symbols: IntegerSet[]; symbolClasses: number[] } {
  const unlisted = complement(setOfRanges(classes.flatMap(({ values }) => values)));
  let pieces = classes.map(({ values }, classIndex) => ({ values, classIndex }));
  pieces.push({ values: unlisted, classIndex: UNLISTED });
  for (const { next } of classes) {
    if (!next) continue;
    pieces = pieces.flatMap(({ values, classIndex }) =>
      [intersection(values, next), difference(values, next)]
        .filter((piece) => piece.length > 0)
        .map((piece) => ({ values: piece, classIndex })),
    );
  }
  return { symbols: pieces.map(({ values }) => values), symbolClasses: pieces.map(({ classIndex }) => classIndex) };
}
