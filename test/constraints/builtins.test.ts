import { describe, expect, it } from "vitest";
import { builtinConstraints } from "../../src/constraints/registry.js";
import { type Builtin, builtins } from "../support/builtins.js";
import { Dice, seeds } from "../support/dice.js";
import { Draft, type Style } from "../support/draft.js";
import { checkPropagation, type Consistency } from "../support/harness.js";

const MOST_ASSIGNMENTS = 3000;

function check({ name, create }: Builtin, seed: number, style: Style, consistency: Consistency) {
  const dice = new Dice(seed);
  for (;;) {
    const draft = new Draft(dice, style);
    if (dice.chance(0.7)) draft.addPlanted(name, () => create(draft));
    if (draft.constraints.length === 0) draft.add(name, create(draft));
    if (draft.assignmentCount() <= MOST_ASSIGNMENTS) return checkPropagation(draft.text(), { seed, consistency });
  }
}

describe("every builtin through the harness", () => {
  it.each(builtins)("$name is $consistency consistent on distinct variables", (builtin) => {
    const { consistency } = builtin;
    const style = {
      constants: 0.1,
      repeats: 0,
      mostVariables: 99,
      gaps: consistency === "bounds" ? 0 : 0.4,
      extremes: 0,
    };
    for (const seed of seeds(8)) check(builtin, seed, style, consistency);
  });

  it.each(builtins)("$name is right with repeated variables, constants and extreme values", (builtin) => {
    const style = { constants: 0.15, repeats: 0.2, mostVariables: 6, gaps: 0.3, extremes: 0.35 };
    for (const seed of seeds(10)) check(builtin, seed, style, "checking");
  });

  it("leaves none out", () => {
    const tested = new Set(builtins.map(({ name }) => name.replace(/^fzn_/, "")));
    expect(builtinConstraints.flatMap(Object.keys).filter((name) => !tested.has(name))).toEqual([]);
  });
});
