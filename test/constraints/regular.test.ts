import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { createSearch } from "../../src/search/index.js";
import { Dice, seeds, times } from "../support/dice.js";
import { checkPropagation } from "../support/harness.js";

/** A random automaton on a word whose domains may reach outside the alphabet. */
function randomRegular(dice: Dice, suffix: string, repeats: boolean) {
  const [states, symbols, length] = [dice.between(1, 5), dice.between(1, 3), dice.between(0, 5)];
  const first = dice.pick([1, 1, -1, 5]);
  const domain = () => [first, ...times(symbols, (at) => first + at + 1).filter(() => dice.chance(0.7))];
  const word = times(length, (at) => (dice.chance(0.1) ? first : `x${repeats ? dice.between(0, at) : at}`));
  const transitions = times(states * symbols, () => (dice.chance(0.2) ? 0 : dice.between(1, states)));
  const accepting = times(states, (state) => state + 1).filter(() => dice.chance(0.6));
  const [name, alphabet] = first === 1 ? ["fzn_regular", symbols] : ["regular_set", `${first}..${first + symbols - 1}`];
  const call = `[${word}], ${states}, ${alphabet}, [${transitions}], ${dice.between(1, states)}, {${accepting}}`;
  return [
    ...times(length, (at) => `var {${domain()}}: x${at};`),
    suffix ? `var bool: b; constraint ${name}${suffix}(${call}, b);` : `constraint ${name}(${call});`,
    "solve satisfy;",
  ].join("\n");
}

describe("regular", () => {
  it.for(["", "_reif", "_imp"])("regular%s is domain consistent and explains itself", (suffix) => {
    for (const seed of seeds(60)) {
      checkPropagation(randomRegular(new Dice(seed), suffix, false), { seed, consistency: "domain" });
    }
  });

  it("is sound where a variable stands twice", () => {
    for (const seed of seeds(60)) {
      checkPropagation(randomRegular(new Dice(seed), "", true), { seed, consistency: "checking" });
    }
  });

  it.for([
    ["0, 2, [], 1, {}", "there must be a state and a symbol, but there are 0 and 2"],
    ["2, 2, [1, 2, 0], 1, {1}", "there are 3 transitions for 2 states and 2 symbols"],
    ["1, 2, [1, 2], 1, {1}", "a transition leads to state 2, outside 0..1"],
    ["1, 2, [1, 1], 0, {1}", "the start state 0 is outside 1..1"],
    ["1, 2, [1, 1], 1, 1..2", "the accepting state 2 is outside 1..1"],
  ])("refuses the automaton %s", ([automaton, message]) => {
    const model = parseFlatZinc(`var 1..2: x; constraint regular([x], ${automaton}); solve satisfy;`);
    expect(() => createSearch(model, {}).run(Infinity)).toThrow(`regular: ${message}`);
  });
});
