import { describe, expect, it } from "vitest";
import { describeExplanation, explainModel, InputError, type ModelOptions, solveModel } from "../../src/index.js";
import { endlessCompilation, endlessEnumeration, endlessOptimisation } from "../support/endless.js";
import { describeEachMiniZinc, describeInstalled } from "../support/minizinc.js";

async function solve(model: string, options: ModelOptions = {}) {
  const solving = solveModel(model, options);
  const solutions = [];
  for await (const solution of solving) solutions.push(solution);
  return { solving, solutions };
}

describeEachMiniZinc("solveModel", (minizinc) => {
  it("takes and gives natural values, with the model's own output", async () => {
    const model = `include "parts/shifts.mzn"; enum Person; enum Duty = {Off} ++ On(Shift);
      array[Person] of int: most; array[Person] of set of 1..2: away; string: title; float: rate;
      array[Person, 1..2] of var Duty: roster; var set of Person: busy; var opt 1..2: spare; var bool: flag;
      constraint forall(p in Person)(count(d in 1..2)(roster[p, d] != Off) <= most[p] /\\ forall(d in away[p])(roster[p, d] = Off));
      constraint busy = {p | p in Person where most[p] > 1} /\\ absent(spare) /\\ flag;
      solve maximize count(r in roster)(r = On(Night));
      output [title ++ " \\(rate)\\n----------\\nend"];`;
    const title = 'A "plan" \\(1)';
    const roster = [
      [null, null],
      ["On(Day)", null],
    ];
    const data = { Person: ["Ida", "Zoë O'Hara"], most: [1, 2], away: [new Set([1]), []], title, rate: 2, roster };
    const files = { "parts/shifts.mzn": "enum Shift = {Day, Night};" };
    const { solving, solutions } = await solve(model, { data, files, embedded: minizinc === "embedded" });
    expect(solutions.at(-1)).toMatchObject({ objective: 2, output: `${title} 2.0\n----------\nend\n` });
    expect(solutions.at(-1)!.values).toEqual({
      roster: [
        ["Off", "On(Night)"],
        ["On(Day)", "On(Night)"],
      ],
      busy: new Set(["Zoë O'Hara"]),
      spare: null,
      flag: true,
    });
    expect(solutions.at(-1)!.roster).toMatchObject({ rows: data.Person, positions: ["1", "2"], daysOff: ["Off"] });
    expect(solving).toMatchObject({ status: "OPTIMAL_SOLUTION", objective: 2, bound: 2, warnings: [] });
    expect(solving.statistics).toMatchObject({ nodes: expect.any(Number) });
  });
});

describeInstalled("solveModel", () => {
  it("yields every solution, in MiniZinc's default output, or as many as are wanted", async () => {
    const { solving, solutions } = await solve("var 1..3: x;");
    expect(solutions.toSorted((a, b) => a.output.localeCompare(b.output))).toEqual(
      [1, 2, 3].map((x) => ({ values: { x }, output: `x = ${x};\n` })),
    );
    expect(solving.status).toBe("ALL_SOLUTIONS");
    expect((await solve(endlessEnumeration, { solutionLimit: 2 })).solutions).toHaveLength(2);
  });

  it("ends at its time limit or signal, and reports its progress meanwhile", async () => {
    expect((await solve(endlessCompilation, { timeLimit: 200 })).solving.status).toBe("UNKNOWN");
    expect((await solve("var 1..3: x;", { signal: AbortSignal.abort() })).solutions).toEqual([]);
    const stopping = new AbortController();
    const onProgress = ({ objective }: { objective?: number }) =>
      objective === 40 && setTimeout(() => stopping.abort(), 200);
    const solving = solveModel(endlessOptimisation, {
      signal: stopping.signal,
      onProgress: (progress) => solving.objective && onProgress(progress),
    });
    for await (const { output } of solving) expect(output).toBe("holes = 40\n");
    expect(solving).toMatchObject({ status: "SATISFIED", objective: 40, bound: 39 });
  });

  it("throws the faults of the model and of its data", async () => {
    const error = await solve("\nvar 1..m: x;").catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({
      message: expect.stringMatching(/^model.mzn:2.8$/m),
      position: { line: 2, column: 8 },
    });
    await expect(
      solve("array[1..2, 1..3] of int: a;", {
        data: {
          a: [
            [1, 2],
            [3, 4],
            [5, 6],
          ],
        },
      }),
    ).rejects.toThrow(/data.a(\[0\])? has \d elements, but 1..\d has/);
  });

  it("explains a conflict with a sheet's cell, and a cost", async () => {
    const model = 'enum P = {Ida}; array[P, 1..2] of var 0..3: x; constraint :: "low" x[Ida, 2] <= 1;';
    const conflict = await explainModel(model, { files: { "x.csv": "P,1,2\nIda,3,2" } });
    expect(conflict).toMatchObject({
      kind: "conflict",
      minimal: true,
      rules: [{ name: "low" }, { name: "x.csv, cell C2" }],
    });
    expect(describeExplanation(conflict!)).toContain("cell C2");
    expect(await explainModel(`${model} solve maximize sum(x);`)).toMatchObject({ kind: "cost", cost: 4 });
  });
});

describe("solveModel refuses", () => {
  it("what is no model, no option, or no file of its own", async () => {
    expect(() => solveModel(1 as never)).toThrow(TypeError);
    expect(() => solveModel("", { timeLimit: -1 })).toThrow("timeLimit");
    await expect(solve("", { files: { "../a.dzn": "" } })).rejects.toThrow("must be a relative path");
  });
});
