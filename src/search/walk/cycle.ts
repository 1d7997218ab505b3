import { REJECT } from "../../constraints/regular/automaton.js";
import { stateCountOf, type StretchAutomaton, stretchAutomaton } from "../../stretch/automaton.js";
import { FORBIDDEN, type LocalTerm, type Row, type RowAutomaton } from "../../structure/structure.js";
import { intersection } from "../../support/integer-set.js";

/** A letter takes this many bits, and a *history* holds the last two letters, the newer in its low bits. */
export const enum Bits {
  Letter = 4,
  History = 2 * Letter,
}

/**
 * The hard rules of a cyclic row that the walk keeps: the product of its circuits' automata, and the local terms that
 * lie within three neighbouring cells. A *slot* is `position << Bits.Letter | letter`.
 */
export interface Cycle {
  readonly length: number;
  readonly stateCount: number;
  readonly symbolCount: number;
  /** By `state * symbolCount + symbol`. State 0 is the start, which lies on no cycle. */
  readonly transitions: Int32Array;
  /** By slot. */
  readonly symbols: Int32Array;
  /** By `position << Bits.History | history`: a bit for each letter that may stand there. */
  readonly allowed: Uint16Array;
  /** A state and its history depend on at most this many of the last letters. */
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

  const transitions = product(factors, alphabet.tuples, mostStates);
  const symbolCount = alphabet.tuples.length;
  if (!transitions || symbolCount === 0) return undefined;
  const longestSpan = Math.max(2, ...factors.flatMap(({ states }) => states.map(({ span }) => span)));
  return {
    length,
    stateCount: transitions.length / symbolCount,
    symbolCount,
    transitions,
    symbols,
    allowed,
    memory: longestSpan + 1,
  };
}

/** Numbers tuples in the order in which they are met. */
class Numbering {
  readonly tuples: (readonly number[])[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(tuple: readonly number[]): number {
    const number = this.numbers.get(tuple.join()) ?? this.tuples.push(tuple) - 1;
    this.numbers.set(tuple.join(), number);
    return number;
  }
}

/** For each symbol of the row's automaton, that of the other. */
function translate({ automaton }: RowAutomaton, other: StretchAutomaton): number[] {
  return automaton.symbols.map((own) => other.symbols.findIndex((values) => intersection(own, values).length > 0));
}

function product(
  factors: readonly StretchAutomaton[],
  alphabet: readonly (readonly number[])[],
  mostStates: number,
): Int32Array | undefined {
  const states = new Numbering();
  states.numberOf(factors.map(({ start }) => start));
  const result: number[] = [];
  for (const state of states.tuples) {
    if (states.tuples.length > mostStates) return undefined;
    for (const symbol of alphabet) {
      const next = factors.map(
        ({ transitions, symbols }, index) => transitions[state[index] * symbols.length + symbol[index]],
      );
      result.push(next.includes(REJECT) ? REJECT : states.numberOf(next));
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
