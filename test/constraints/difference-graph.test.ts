import { expect, it } from "vitest";
import { Dice, seeds, times } from "../support/dice.js";
import { checkPropagation } from "../support/harness.js";
import { runSearch } from "../support/search.js";

it("explains differences that form paths and cycles", () => {
  for (const seed of seeds(30)) {
    const dice = new Dice(seed);
    const arcs = times(5, (arc) => {
      const from = dice.between(0, 2);
      const scale = dice.pick([1, 1, 2]);
      const sum = `[${scale}, ${-scale}], [x${from}, x${(from + dice.between(1, 2)) % 3}], ${dice.between(-3, 2)}`;
      const call = arc === 0 ? `int_lin_le(${sum})` : `int_lin_le_${dice.pick(["reif", "imp"])}(${sum}, b${arc % 3})`;
      return `constraint ${call};\n`;
    });
    const variables = times(3, (index) => `var 0..5: x${index} :: output_var; var bool: b${index} :: output_var;\n`);
    checkPropagation(`${variables.join("")}${arcs.join("")}solve satisfy;\n`, { seed, consistency: "checking" });
  }
});

it.each([3, 2000])("refutes a cycle of %i precedences without walking round the horizon", (length) => {
  const variables = times(length, (index) => `var 0..1000000000: x${index};`);
  const arcs = times(length, (index) => `constraint int_lt_imp(x${index}, x${(index + 1) % length}, b);`);
  const { solutions, statistics } = runSearch(
    `var bool: b :: output_var; ${variables.join(" ")} ${arcs.join(" ")} solve satisfy;`,
  );
  expect(solutions).toHaveLength(1);
  expect(statistics.propagations).toBeLessThan(10 * length);
});
