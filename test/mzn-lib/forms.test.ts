import { expect, it } from "vitest";
import { patternWithUnlistedValues, sampleCases, scale } from "../stretch/family-cases.js";
import { describeEachMiniZinc, type ModelOptions, solveModel } from "../support/minizinc.js";
import { batchOf, keysOf } from "./batch.js";

const entrants: Record<string, ModelOptions> = {
  "ts-stretch": {},
  "ts-stretch --stretch regular": { flags: ["--stretch", "regular"] },
  Gecode: { solver: "gecode" },
};

describeEachMiniZinc("every form in every context", (minizinc) => {
  // `--stretch` does not change what MiniZinc compiles, so one version is enough for it.
  const names = Object.keys(entrants).filter((name) => minizinc === "installed" || !entrants[name].flags);

  it.for(names)("has exactly the solutions of its definition with %s", async (entrant) => {
    const { solver, flags = [] } = entrants[entrant];
    for (let round = 0; round < scale; round++) {
      const seed = 6 * round + Object.keys(entrants).indexOf(entrant) + (minizinc === "embedded" ? 3 : 0);
      const { model, expected } = batchOf([...sampleCases(1, seed), patternWithUnlistedValues]);
      const { solutions, status } = await solveModel<never>(model, { minizinc, solver, flags: ["-a", ...flags] });
      expect(status).toBe("ALL_SOLUTIONS");
      expect(keysOf(solutions)).toEqual(expected);
    }
  });
});
