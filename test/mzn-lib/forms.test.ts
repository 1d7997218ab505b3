import { expect, it } from "vitest";
import { patternWithUnlistedValues, sampleCases, scale } from "../stretch/family-cases.js";
import { describeEachMiniZinc, solveModel } from "../support/minizinc.js";
import { batchOf, entrantsWith, keysOf } from "./batch.js";

describeEachMiniZinc("every form in every context", (minizinc) => {
  const entrants = entrantsWith(minizinc);

  it.for(entrants)("has exactly the solutions of its definition with %s", async ([name, options]) => {
    for (let round = 0; round < scale; round++) {
      const seed = 6 * round + entrants.findIndex(([other]) => other === name) + (minizinc === "embedded" ? 3 : 0);
      const cases = sampleCases(1, seed, { mostAssignments: 32, longest: 6 });
      const { model, expected } = batchOf([...cases, patternWithUnlistedValues]);
      const { solutions, status } = await solveModel<never>(model, options);
      expect(status).toBe("ALL_SOLUTIONS");
      expect(keysOf(solutions)).toEqual(expected);
    }
  });
});
