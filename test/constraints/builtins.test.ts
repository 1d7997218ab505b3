import { describe, expect, it } from "vitest";
import { builtinConstraints } from "../../src/constraints/registry.js";
import { type Builtin, builtins } from "../support/builtins.js";
import { Dice, seeds } from "../support/dice.js";
import { Draft, type Style } from "../support/draft.js";
import { checkPropagation } from "../support/harness.js";

const MOST_ASSIGNMENTS = 1000;

/** These propagators have the most cases of their own. */
const INTRICATE = /^(int_(times|div|mod|pow|max|abs|ne|lin_le|lin_eq)|array_int_minimum|array_var_int_element)$/;

function seedsFor({ name }: Builtin) {
  return seeds(INTRICATE.test(name) ? 60 : 4);
}

function instance({ name, create }: Builtin, seed: number, style: Style) {
  const dice = new Dice(seed + 1000 * name.length);
  for (;;) {
    const draft = new Draft(dice, style);
    if (dice.chance(0.7)) draft.addPlanted(name, () => create(draft));
    if (draft.constraints.length === 0) draft.add(name, create(draft));
    if (draft.assignmentCount() <= MOST_ASSIGNMENTS) return draft;
  }
}

describe.each(builtins)("$name", (builtin) => {
  const { consistency } = builtin;

  it(`reaches ${consistency} consistency on distinct variables`, () => {
    const gaps = consistency === "bounds" ? 0 : 0.4;
    const style = { constants: 0.1, repeats: 0, mostVariables: 99, gaps, extremes: 0 };
    for (const seed of seedsFor(builtin))
      checkPropagation(instance(builtin, seed, style).text(), { seed, consistency });
  });

  it("is right with repeated variables, constants, extreme values and wide domains", () => {
    for (const seed of seedsFor(builtin)) {
      for (const [extremes, widening] of [
        [0.35, 0],
        [0.15, 0.8],
      ]) {
        const draft = instance(builtin, -seed, {
          constants: 0.15,
          repeats: 0.2,
          mostVariables: 6,
          gaps: 0.3,
          extremes,
        });
        const text = draft.text(() => draft.dice.chance(widening));
        checkPropagation(text, { seed, consistency: "checking" });
      }
    }
  });
});

it("leaves no builtin out of the harness", () => {
  const tested = new Set(builtins.map(({ name }) => name.replace(/^fzn_/, "")));
  expect(builtinConstraints.flatMap(Object.keys).filter((name) => !tested.has(name))).toEqual([]);
});
