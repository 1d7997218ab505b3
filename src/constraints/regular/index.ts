import { InputError } from "../../support/input-error.js";
import {
  complement,
  contains,
  difference,
  type IntegerSet,
  membersOf,
  rangeSet,
  sizeOf,
} from "../../support/integer-set.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { type Definition, type Definitions, relation } from "../definition.js";
import { type Automaton, REJECT } from "./automaton.js";
import { checkUnrollable, lettersOf, postAutomaton, reifyAutomaton } from "./post.js";

/** MiniZinc's arguments. Its states count from 1, and state 0 rejects. */
type Call = [word: IntegerVariable[], Q: number, S: number | IntegerSet, d: number[], q0: number, F: IntegerSet];

function alphabetOf(S: number | IntegerSet): IntegerSet {
  return typeof S === "number" ? rangeSet(1, S) : S;
}

/** One symbol for each value of the alphabet, and a last one, without transitions, for all other values. */
function automatonOf(...[word, Q, S, d, q0, F]: Call): Automaton {
  const alphabet = alphabetOf(S);
  const width = sizeOf(alphabet);
  if (Q < 1 || width < 1) throw new InputError(`there must be a state and a symbol, but there are ${Q} and ${width}`);
  if (d.length !== Q * width)
    throw new InputError(`there are ${d.length} transitions for ${Q} states and ${width} symbols`);
  const stray = d.find((state) => state < 0 || state > Q);
  if (stray !== undefined) throw new InputError(`a transition leads to state ${stray}, outside 0..${Q}`);
  if (q0 < 1 || q0 > Q) throw new InputError(`the start state ${q0} is outside 1..${Q}`);
  const [strays] = difference(F, rangeSet(1, Q));
  if (strays) throw new InputError(`the accepting state ${strays[0]} is outside 1..${Q}`);
  checkUnrollable(word.length, Q, width);

  const transitions = new Int32Array(Q * (width + 1)).fill(REJECT);
  d.forEach((target, entry) => (transitions[entry + Math.floor(entry / width)] = target === 0 ? REJECT : target - 1));
  return {
    symbols: [...membersOf(alphabet).map((value) => rangeSet(value, value)), complement(alphabet)],
    start: q0 - 1,
    accepting: Array.from({ length: Q }, (_, state) => contains(F, state + 1)),
    transitions,
  };
}

function regular(alphabetType: "int" | "set"): Definition {
  return relation(
    ["var int[]", "int", alphabetType, "int[]", "int", "set"],
    (builder, ...call) => {
      const automaton = automatonOf(...call);
      return reifyAutomaton(builder, automaton, lettersOf(call[0], automaton.symbols));
    },
    (builder, ...call) => {
      const [word, , S] = call;
      const automaton = automatonOf(...call);
      for (const variable of word) variable.restrict(alphabetOf(S));
      postAutomaton(builder, automaton, lettersOf(word, automaton.symbols));
    },
  );
}

export const regularConstraints: Definitions = {
  regular: [regular("int"), regular("set")],
  regular_set: regular("set"),
};
