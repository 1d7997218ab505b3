import { REJECT } from "../../constraints/regular/automaton.js";
import { stateCountOf, type StretchAutomaton, stretchAutomaton } from "../../stretch/automaton.js";
import type { SequenceAutomaton } from "../../stretch/sequence-automaton.js";
import { FORBIDDEN, type LocalTerm, type Row, type RowAutomaton } from "../../structure/structure.js";
import { intersection } from "../../support/integer-set.js";

/** A letter takes this many bits, and a *history* holds the last two letters, the newer in its low bits. */
export const enum Bits {
  Letter = 4,
  History = 2 * Letter,
}

/** Two blank cells clear the history between two rows. */
const BLANKS = 2;

/**
 * The hard rules that the walk keeps: the product of a row's automata, and the local terms that lie within three
 * neighbouring cells. The cycle is one cyclic row, or else all the rows in a ring, each followed by blank cells. A
 * *slot* is `position << Bits.Letter | letter`.
 */
export interface Cycle {
  readonly length: number;
  /** By position. */
  readonly letterCounts: readonly number[];
  /** The position at which each row begins. */
  readonly offsets: readonly number[];
  /** In a ring, the last position always leads to state 0. On a cyclic row that state is only the start. */
  readonly isRing: boolean;
  readonly stateCount: number;
  readonly symbolCount: number;
  /** By `state * symbolCount + symbol`. */
  readonly transitions: Int32Array;
  /** By slot. */
  readonly symbols: Int32Array;
  /** By `position << Bits.History | history`: a bit for each letter that may stand there. */
  readonly allowed: Uint16Array;
  /** A state and its history depend mostly on this many of the last letters. */
  readonly memory: number;
}

/** Undefined if the row is no circuit, or has too many letters or states. */
export function cycleOf({ cells, automata, terms }: Row, mostStates: number): Cycle | undefined {
  const { length } = cells;
  const circuits = automata.flatMap((own) => {
    const rules = own.positions.length === length ? own.stretch?.rules : undefined;
    return rules?.shape === "circuit" && rules.classes.every(({ price }) => !price) ? [{ own, rules }] : [];
  });
  if (circuits.length === 0 || length < 3 || cells.some(({ letterCount }) => letterCount > 1 << Bits.Letter))
    return undefined;
  if (circuits.some(({ rules }) => stateCountOf(rules, length) > mostStates)) return undefined;
  const factors = circuits.map(({ rules }) => stretchAutomaton(rules, length));
  const translations = circuits.map(({ own }, index) => translate(own, factors[index]));

  const alphabet = new Numbering();
  const symbols = new Int32Array(length << Bits.Letter);
  const allowed = new Uint16Array(length << Bits.History);
  cells.forEach(({ letterCount }, position) => {
    let letters = 0;
    for (let letter = 0; letter < letterCount; letter++) {
      const joint = circuits.map(({ own }, index) => translations[index][own.symbols[position][letter]] ?? FORBIDDEN);
      if (joint.includes(FORBIDDEN)) continue;
      symbols[(position << Bits.Letter) | letter] = alphabet.numberOf(joint);
      letters |= 1 << letter;
    }
    allowed.fill(letters, position << Bits.History, (position + 1) << Bits.History);
  });
  const letterCounts = cells.map(({ letterCount }) => letterCount);
  for (const term of terms) forbidTriples(term, letterCounts, allowed);

  const starts = factors.map(({ start }) => start);
  const transitions = tabulate(starts, alphabet.tuples, mostStates, (states, joint) =>
    factors.map((own, index) => own.transitions[states[index] * own.symbols.length + joint[index]]),
  );
  const symbolCount = alphabet.tuples.length;
  if (!transitions || symbolCount === 0) return undefined;
  const longestSpan = Math.max(2, ...factors.flatMap(({ states }) => states.map(({ span }) => span)));
  return {
    length,
    letterCounts,
    offsets: [0],
    isRing: false,
    stateCount: transitions.length / symbolCount,
    symbolCount,
    transitions,
    symbols,
    allowed,
    memory: longestSpan + 1,
  };
}

/** Undefined if a row has too many letters, or the rows have too many states or an automaton that skips cells. */
export function ringOf(rows: readonly Row[], mostStates: number, usualSpan: number): Cycle | undefined {
  const isWhole = ({ cells, automata }: Row): boolean =>
    automata.every(({ positions }) => positions.length === cells.length);
  const letterCounts = rows.flatMap(({ cells }) => [
    ...cells.map(({ letterCount }) => letterCount),
    ...Array<number>(BLANKS).fill(1),
  ]);
  if (!rows.every(isWhole) || letterCounts.some((count) => count > 1 << Bits.Letter)) return undefined;
  // Rows with the same automata are of one kind, which is named after the first of them.
  const keys = rows.map(({ automata }) => automata.map(({ automaton }) => automaton.key).join());
  const kinds = keys.map((key) => keys.indexOf(key));

  const { length } = letterCounts;
  const alphabet = new Numbering();
  const symbols = new Int32Array(length << Bits.Letter);
  const allowed = new Uint16Array(length << Bits.History);
  const offsets: number[] = [];
  let position = 0;
  const addCell = (symbolOf: (letter: number) => number[] | undefined): void => {
    let letters = 0;
    for (let letter = 0; letter < letterCounts[position]; letter++) {
      const symbol = symbolOf(letter);
      if (symbol) symbols[(position << Bits.Letter) | letter] = alphabet.numberOf(symbol);
      if (symbol) letters |= 1 << letter;
    }
    allowed.fill(letters, position << Bits.History, ++position << Bits.History);
  };
  rows.forEach(({ cells, automata }, row) => {
    offsets.push(position);
    for (const index of cells.keys()) {
      addCell((letter) => {
        const joint = automata.map((own) => own.symbols[index][letter]);
        return joint.includes(FORBIDDEN) ? undefined : [kinds[row], ...joint];
      });
    }
    addCell(() => [Blank.Closing]);
    addCell(() => [Blank.Opening, kinds[(row + 1) % rows.length]]);
  });
  rows.forEach(({ terms }, row) => {
    for (const term of terms)
      forbidTriples({ ...term, positions: term.positions.map((own) => offsets[row] + own) }, letterCounts, allowed);
  });

  const factorsOf = (kind: number): SequenceAutomaton[] => rows[kind].automata.map(({ automaton }) => automaton);
  const startOf = (kind: number): number[] => [kind, ...factorsOf(kind).map(({ start }) => start)];
  const transitions = tabulate(startOf(0), alphabet.tuples, mostStates, ([kind, ...states], [symbolKind, ...joint]) => {
    if (kind === Blank.Closing) return symbolKind === Blank.Opening ? startOf(joint[0]) : undefined;
    const factors = factorsOf(kind);
    if (symbolKind === Blank.Closing)
      return factors.every((own, index) => own.finalCost(states[index]) < Infinity) ? [Blank.Closing] : undefined;
    return symbolKind === kind
      ? [kind, ...factors.map((own, index) => own.next(states[index], joint[index]))]
      : undefined;
  });
  if (!transitions) return undefined;
  const spans = rows.flatMap(({ cells, automata }) =>
    automata.flatMap(
      ({ stretch }) =>
        stretch?.rules.classes.map(({ minimum, maximum }) => (maximum < cells.length ? maximum : minimum)) ?? usualSpan,
    ),
  );
  const symbolCount = alphabet.tuples.length;
  const memory = spans.reduce((most, span) => Math.max(most, span), 2) + 1;
  const stateCount = transitions.length / symbolCount;
  return {
    length,
    letterCounts,
    offsets,
    isRing: true,
    stateCount,
    symbolCount,
    transitions,
    symbols,
    allowed,
    memory,
  };
}

/** Where the kind of a row stands in a symbol. `Closing` is also the state between the two blanks. */
const enum Blank {
  Closing = -2,
  Opening = -3,
}

type Tuple = readonly number[];

/** Numbers tuples in the order in which they are met. */
class Numbering {
  readonly tuples: Tuple[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(tuple: Tuple): number {
    const number = this.numbers.get(tuple.join()) ?? this.tuples.push(tuple) - 1;
    this.numbers.set(tuple.join(), number);
    return number;
  }
}

/** For each symbol of the row's automaton, that of the other. */
function translate({ automaton }: RowAutomaton, other: StretchAutomaton): number[] {
  return automaton.symbols.map((own) => other.symbols.findIndex((values) => intersection(own, values).length > 0));
}

/** The transitions of a product automaton, whose states and symbols are tuples. A state with `REJECT` in it is none. */
function tabulate(
  start: Tuple,
  alphabet: readonly Tuple[],
  mostStates: number,
  next: (state: Tuple, symbol: Tuple) => Tuple | undefined,
): Int32Array | undefined {
  const states = new Numbering();
  states.numberOf(start);
  const result: number[] = [];
  for (const state of states.tuples) {
    if (states.tuples.length > mostStates) return undefined;
    for (const symbol of alphabet) {
      const target = next(state, symbol);
      result.push(!target || target.includes(REJECT) ? REJECT : states.numberOf(target));
    }
  }
  return Int32Array.from(result);
}

/** Removes from `allowed` what the term forbids, if it lies within three neighbouring cells of the cycle. */
function forbidTriples({ positions, diagram }: LocalTerm, letterCounts: readonly number[], allowed: Uint16Array): void {
  const { length } = letterCounts;
  const distance = (from: number, to: number): number => (to - from + length) % length;
  const last = positions.find((candidate) => positions.every((position) => distance(position, candidate) <= 2));
  if (last === undefined) return;
  // The letters of the last cell and of the two before it; −1 for any.
  const letters = [-1, -1, -1];
  const choices = (ago: number): number[] =>
    letters[ago] >= 0
      ? [letters[ago]]
      : Array.from({ length: letterCounts[distance(ago, last)] }, (_, letter) => letter);
  const forbid = (): void => {
    const bits = letters[0] >= 0 ? 1 << letters[0] : -1;
    for (const older of choices(2)) {
      for (const newer of choices(1)) allowed[(last << Bits.History) | (older << Bits.Letter) | newer] &= ~bits;
    }
  };
  const visit = (layer: number, node: number): void => {
    const [ago, letterCount] = [distance(positions[layer], last), letterCounts[positions[layer]]];
    for (let letter = 0; letter < letterCount; letter++) {
      const target = diagram.layers[layer].targets[node * letterCount + letter];
      letters[ago] = letter;
      if (target === FORBIDDEN) forbid();
      else if (layer + 1 < positions.length) visit(layer + 1, target);
    }
    letters[ago] = -1;
  };
  visit(0, 0);
}
