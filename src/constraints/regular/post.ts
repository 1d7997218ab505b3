import { FALSE, type Literal, not } from "../../engine/literal.js";
import { filled, type Packed } from "../../support/arrays.js";
import { InputError } from "../../support/input-error.js";
import type { IntegerSet } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { type Automaton, REJECT } from "./automaton.js";
import { unroll } from "./layers.js";
import { Regular } from "./propagator.js";

/** Each node costs a literal, and each edge a step of unrolling. */
const MOST_NODES = 10_000_000;
const MOST_EDGES = 200_000_000;

/** Refuses an automaton that is too large to unroll. Call it before building one. */
export function checkUnrollable(length: number, states: number, symbols: number): void {
  const nodes = length * states;
  if (nodes <= MOST_NODES && nodes * symbols <= MOST_EDGES) return;
  const size = nodes > MOST_NODES ? `${nodes} nodes` : `${nodes * symbols} edges`;
  throw new InputError(
    `an automaton of ${states} states and ${symbols} symbols is too large to unroll over ${length} positions: ` +
      `that makes ${size}, and the limit is ${nodes > MOST_NODES ? MOST_NODES : MOST_EDGES}`,
  );
}

/** For each position and symbol, the literal that says that the variable holds the symbol. */
export function lettersOf(word: readonly IntegerVariable[], symbols: readonly IntegerSet[]): Packed<Literal> {
  const letters = filled(word.length * symbols.length, FALSE);
  word.forEach((variable, position) => {
    symbols.forEach((values, symbol) => (letters[position * symbols.length + symbol] = variable.among(values)));
  });
  return letters;
}

/** Posts that the automaton accepts a word, of which exactly one letter holds at each position. */
export function postAutomaton({ context }: Builder, automaton: Automaton, letters: Packed<Literal>): void {
  new Regular(context, automaton, letters, unroll(context, automaton, letters));
}

/** The literal for the same. An automaton that never rejects reads the word, and its last state decides. */
export function reifyAutomaton(builder: Builder, automaton: Automaton, letters: Packed<Literal>): Literal {
  const { accepting, symbols, start } = automaton;
  const rejected = accepting.length;
  const transitions = new Int32Array((rejected + 1) * symbols.length).fill(rejected);
  transitions.set(automaton.transitions.map((target) => (target === REJECT ? rejected : target)));
  const total = { symbols, start, transitions, accepting: Array<boolean>(rejected + 1).fill(true) };
  const nodes = unroll(builder.context, total, letters);
  new Regular(builder.context, total, letters, nodes);

  const lastLayer = [...nodes.subarray(-(rejected + 1))];
  const accepted = builder.anyOf(lastLayer.filter((_, state) => accepting[state]));
  builder.equate(not(accepted), builder.anyOf(lastLayer.filter((_, state) => !accepting[state])));
  return accepted;
}
