import { type IntegerSet, contains } from "../../support/integer-set.js";

/** The target of a missing transition. */
export const REJECT = -1;

/** A deterministic automaton over integers. States count from 0. */
export interface Automaton {
  /** Disjoint sets of values that the automaton does not tell apart. It rejects every other value. */
  readonly symbols: readonly IntegerSet[];
  readonly start: number;
  /** One entry for each state. */
  readonly accepting: readonly boolean[];
  /** At `state * symbols.length + symbol`: a state, or `REJECT`. */
  readonly transitions: Int32Array;
}

/** The start state, then the state after each value. It stops short at a value without a transition. */
export function runOf(automaton: Automaton, word: Iterable<number>): number[] {
  const { symbols, transitions } = automaton;
  const run = [automaton.start];
  for (const value of word) {
    const symbol = symbols.findIndex((values) => contains(values, value));
    const state = symbol < 0 ? REJECT : transitions[run[run.length - 1] * symbols.length + symbol];
    if (state === REJECT) break;
    run.push(state);
  }
  return run;
}

export function accepts(automaton: Automaton, word: readonly number[]): boolean {
  const run = runOf(automaton, word);
  return run.length > word.length && automaton.accepting[run[word.length]];
}
