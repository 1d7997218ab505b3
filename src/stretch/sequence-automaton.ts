import type { IntegerSet } from "../support/integer-set.js";

/**
 * A deterministic automaton with costs, which reads one sequence of a known length once, from its first value to its
 * last. Its states are safe integers from 0 that need not be dense, and it computes each transition when asked, so
 * its size does not depend on the limits.
 */
export interface SequenceAutomaton {
  /** Disjoint sets of values that it does not tell apart. It rejects every other value. */
  readonly symbols: readonly IntegerSet[];
  readonly start: number;
  /** Equal for two automata only if they do the same. */
  readonly key: string;
  /** The state after a symbol, or `REJECT`. */
  next(state: number, symbol: number): number;
  /** What a transition costs that is not rejected. */
  cost(state: number, symbol: number): number;
  /** What it costs to end in a state; `Infinity` if the sequence may not end there. */
  finalCost(state: number): number;
}
