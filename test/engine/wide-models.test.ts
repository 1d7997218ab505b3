// Small models that count in minutes or seconds, as MiniZinc compiles them. Their work must not grow with the width.
import { expect, it } from "vitest";
import { compileModel, describeInstalled } from "../support/minizinc.js";
import { runSearch } from "../support/search.js";

/** A model without an optimum only has to be satisfied. */
const MODELS: Record<string, { model: string; optimum?: (scale: number) => number }> = {
  "a time that equals one of two others": {
    model: `array[1..3] of var 0..604800 * scale: t;
      constraint t[1] = t[2] \\/ t[1] = t[3];
      solve satisfy;`,
  },
  "four duties for two people": {
    model: `array[1..4] of var 0..44640 * scale: start;
      constraint cumulative(start, [480, 480, 360, 600], [1, 1, 1, 1], 2);
      solve satisfy;`,
  },
  "the fewest changes of a level": {
    model: `array[1..7] of var 0..20000 * scale: units;
      constraint sum(units) >= 70000 * scale;
      solve minimize sum(d in 1..6)(units[d] != units[d + 1]);`,
    optimum: () => 0,
  },
  "the least greatest gap": {
    model: `array[1..6] of var 0..604800 * scale: t;
      constraint increasing(t) /\\ t[6] - t[1] >= 1000 * scale;
      solve minimize max(i in 1..5)(t[i + 1] - t[i]);`,
    optimum: (scale) => 200 * scale,
  },
};

describeInstalled("wide domains in a compiled model", () => {
  it.each(Object.entries(MODELS))("%s", async (_, { model, optimum }) => {
    for (const scale of [1, 1_000_000]) {
      const text = await compileModel(`include "globals.mzn"; int: scale = ${scale};\n${model}`);
      for (const freeSearch of [false, true]) {
        const mostSolutions = optimum ? Infinity : 1;
        const { solutions, objectives, statistics } = runSearch(text, { freeSearch, mostSolutions });
        expect(solutions.length).toBeGreaterThan(0);
        if (optimum) expect(objectives.at(-1)).toBe(optimum(scale));
        expect(statistics.failures).toBeLessThan(2000);
        expect(statistics.propagations).toBeLessThan(1_000_000);
      }
    }
  });
});
