import { FALSE, type Literal, TRUE } from "../../engine/literal.js";
import type { PostingContext } from "../../engine/propagator.js";
import { filled, type Packed } from "../../support/arrays.js";
import { type Automaton, REJECT } from "./automaton.js";

/**
 * Unrolls an automaton over a word. `letters[position * symbols + symbol]` says that the word has that symbol there.
 *
 * The result holds, at `layer * states + state`, the literal for "the run is in this state after `layer` symbols". It
 * is `FALSE` where no accepted word passes, and a clause makes one of each layer true.
 */
export function unroll(context: PostingContext, automaton: Automaton, letters: Packed<Literal>): Packed<Literal> {
  const states = automaton.accepting.length;
  const onPath = nodesOnPaths(context, automaton, letters);
  const nodes = filled(onPath.length, FALSE);
  context.makeRoom({ variables: onPath.reduce((count, flag) => count + flag, 0) });
  for (let first = 0; first < nodes.length; first += states) {
    const isAlone = onPath.indexOf(1, first) === onPath.lastIndexOf(1, first + states - 1);
    const layer: Literal[] = [];
    for (let node = first; node < first + states; node++) {
      if (onPath[node] === 1) layer.push((nodes[node] = isAlone ? TRUE : context.newLiteral()));
    }
    context.addClause(layer);
    if (layer.length === 0) break;
  }
  return nodes;
}

/** 1 for each node that the start reaches and that reaches an accepting state of the last layer. */
function nodesOnPaths(context: PostingContext, automaton: Automaton, letters: Packed<Literal>): Uint8Array {
  const { accepting, transitions } = automaton;
  const states = accepting.length;
  const symbols = automaton.symbols.length;
  const length = letters.length / symbols;
  const targetOf = (layer: number, state: number, symbol: number): number => {
    const target = transitions[state * symbols + symbol];
    return target === REJECT || context.isFalse(letters[layer * symbols + symbol]) ? -1 : (layer + 1) * states + target;
  };

  const flags = new Uint8Array((length + 1) * states);
  flags[automaton.start] = 1;
  for (let layer = 0; layer < length; layer++) {
    for (let state = 0; state < states; state++) {
      if (flags[layer * states + state] === 0) continue;
      for (let symbol = 0; symbol < symbols; symbol++) {
        const target = targetOf(layer, state, symbol);
        if (target >= 0) flags[target] = 1;
      }
    }
  }
  for (let state = 0; state < states; state++) if (!accepting[state]) flags[length * states + state] = 0;
  for (let layer = length - 1; layer >= 0; layer--) {
    for (let state = 0; state < states; state++) {
      if (flags[layer * states + state] === 0) continue;
      let continues = 0;
      for (let symbol = 0; symbol < symbols && continues === 0; symbol++) {
        const target = targetOf(layer, state, symbol);
        if (target >= 0) continues = flags[target];
      }
      flags[layer * states + state] = continues;
    }
  }
  return flags;
}
