import { it } from "vitest";
import { Dice, seeds, times } from "../support/dice.js";
import { checkPropagation } from "../support/harness.js";

/** Declares a variable for each range that has more than one value. */
function model(write: (term: (low: number, high: number) => string) => string) {
  const declarations: string[] = [];
  const call = write((low, high) => {
    if (low === high) return `${low}`;
    declarations.push(`var ${low}..${high}: x${declarations.length} :: output_var;\n`);
    return `x${declarations.length - 1}`;
  });
  return `${declarations.join("")}constraint ${call};\nsolve satisfy;\n`;
}

it("explains cumulative where the resource is tight", () => {
  for (const seed of seeds(40)) {
    const dice = new Dice(seed);
    const text = model((term) => {
      let varying = 2;
      const amount = (low: number) => (dice.chance(0.25) && varying-- > 0 ? term(low - 1, low + 1) : `${low}`);
      // A long fixed task makes a short one jump over it in one step.
      const tasks = times(4, (task) => {
        const start = dice.between(0, 4);
        if (task === 0) return [`${start}`, amount(dice.pick([2, 7])), amount(dice.between(1, 2))];
        const slack = task === 1 ? dice.between(3, 9) : dice.between(1, 3);
        return [term(start, start + slack), amount(dice.between(1, 3)), amount(dice.between(1, 2))];
      });
      const columns = [0, 1, 2].map((part) => `[${tasks.map((task) => task[part]).join()}]`);
      return `fzn_cumulative(${columns.join()}, ${amount(dice.between(2, 4))})`;
    });
    checkPropagation(text, { seed, consistency: "checking" });
  }
});

it.each(["circuit", "subcircuit"])("explains %s where there is room for two cycles", (name) => {
  for (const seed of seeds(6)) {
    const text = model((term) => `fzn_${name}_from([${times(5, () => term(1, 5)).join()}], 1)`);
    checkPropagation(text, { seed, consistency: "checking" });
  }
});
