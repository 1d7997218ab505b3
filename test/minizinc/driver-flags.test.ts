import { expect, it } from "vitest";
import { endlessOptimisation } from "../support/endless.js";
import { describeInstalled, runModel, solveModel } from "../support/minizinc.js";

/** Its solutions are the sums of twos and threes that make 7, from either value: 2+2+3 in three orders, twice. */
const sequences = `include "stretch_path.mzn"; array[1..7] of var 1..2: x;
  constraint stretch_path(x, [1, 2], [2, 2], [3, 3]);`;
const climb = "var 1..4: x; solve :: int_search([x], input_order, indomain_min) maximize x;";
const shuffle = "array[1..20] of var 1..9: x; solve :: int_search(x, input_order, indomain_random) satisfy;";

describeInstalled("flags through the MiniZinc driver", () => {
  it.each([
    ["", 1, "SATISFIED"],
    ["-n 4", 4, "SATISFIED"],
    ["-a", 6, "ALL_SOLUTIONS"],
    ["-a -f", 6, "ALL_SOLUTIONS"],
    ["-a -p 2", 6, "ALL_SOLUTIONS"],
    ["-a --stretch regular", 6, "ALL_SOLUTIONS"],
  ])("'%s' gives %i solutions", async (flags, count, status) => {
    const result = await solveModel(sequences, { flags: flags.split(" ").filter(Boolean) });
    expect([result.solutions.length, result.status]).toEqual([count, status]);
  });

  it("prints improvements only under -i", async () => {
    const objectives = async (flags: string[]) => (await solveModel(climb, { flags })).solutions.map(({ x }) => x);
    expect(await objectives([])).toEqual([4]);
    const improvements = await objectives(["-i"]);
    expect([improvements[0], improvements.at(-1)]).toEqual([1, 4]);
  });

  it("repeats a run under the same -r", async () => {
    const solve = async (seed: string) => (await solveModel(shuffle, { flags: ["-r", seed] })).solutions;
    const first = await solve("7");
    expect(await solve("7")).toEqual(first);
    expect(await solve("8")).not.toEqual(first);
  });

  it("prints the best solution at the time limit", async () => {
    const solveFor = (limit: number) => runModel(endlessOptimisation, { flags: ["--solver-time-limit", `${limit}`] });
    let result = await solveFor(700);
    // A busy machine may need longer for the first solution.
    for (let limit = 1400; result.stdout.includes("UNKNOWN"); limit *= 2) result = await solveFor(limit);
    expect(result).toMatchObject({ code: 0, stdout: "holes = 40\n----------\n" });
  });
});

it("flags reach the solver through the embedded MiniZinc", async () => {
  const { solutions, status, statistics } = await solveModel(sequences, {
    minizinc: "embedded",
    flags: "--all-solutions -f -s -r 3 --stretch regular --time-limit 50000".split(" "),
  });
  expect([solutions.length, status]).toEqual([6, "ALL_SOLUTIONS"]);
  expect(Object.keys(statistics)).toEqual(expect.arrayContaining(["flatTime", "failures"]));
});
