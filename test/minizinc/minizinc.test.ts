import { expect, it } from "vitest";
import { listSolvers, miniZincVersion } from "../../src/minizinc/minizinc.js";
import { describeEachMiniZinc, miniZincOfKind, solveModel } from "../support/minizinc.js";

describeEachMiniZinc("running MiniZinc", (minizinc) => {
  it("tells its version and its solvers", async () => {
    expect(await miniZincVersion(miniZincOfKind(minizinc))).toMatch(/^2\.\d+\.\d+$/);
    expect((await listSolvers(miniZincOfKind(minizinc))).map(({ name }) => name)).toContain("Gecode");
  });

  it("solves with Gecode", async () => {
    const result = await solveModel("var 1..2: x;", { minizinc, solver: "gecode", flags: ["-a"] });
    expect(result).toMatchObject({ solutions: [{ x: 1 }, { x: 2 }], status: "ALL_SOLUTIONS" });
  });
});
