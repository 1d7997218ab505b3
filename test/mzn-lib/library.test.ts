import { describe, expect, it } from "vitest";
import { brokenCalls } from "../stretch/broken-calls.js";
import { sampleCases } from "../stretch/family-cases.js";
import { compileModel, describeEachMiniZinc, describeInstalled, runModel, solveModel } from "../support/minizinc.js";
import { workspace } from "../support/workspace.js";
import { batchOf, keysOf } from "./batch.js";

const HEADER = `include "stretch_globals.mzn"; enum Shift = {Off, Day};
array[1..3] of var 1..3: x; array[1..3] of var Shift: shifts; var bool: b; var 0..9: n;`;

const constraintsOf = (flatZinc: string) => flatZinc.match(/(?<=^constraint )\w+/gm) ?? [];

describeInstalled("a broken restriction is an error in MiniZinc", () => {
  it.for([
    ...brokenCalls,
    ["pattern(x, [|1|2|])", "pattern: patterns needs at least 2 columns, but has 1"],
    ["pattern(x, [|1, 2, 1|2, 3, 3|])", "pattern: row 2 has value 3 twice running, from column 2"],
    ["b -> stretch_path(shifts, [Day], [3], [2])", "stretch_path: value Day has lmin 3, which exceeds its lmax 2"],
    ["stretch_path(x, [1, 1], [2, 2, 2])", "stretch_path: lmin has the index set 1..2, but lmax has 1..3"],
    ["stretch_circuit_cost(x, [1], [|1|2|]) = n", "stretch_circuit_cost: price has length 2, but val has length 1"],
    ["sliding_distribution(0, x, [1], [0], [1])", "sliding_distribution: the width is 0, but must be at least 1"],
    [
      "sliding_distribution(2, shifts, [Day], [2], [1])",
      "sliding_distribution: value Day has omin 2, which exceeds its omax 1",
    ],
    ['change_continuity(n, n, n, n, n, n, n, n, x, "<>")', 'change_continuity: the relation is "<>", but must be one'],
  ])("%s", async ([call, message]) => {
    await expect(compileModel(`${HEADER} constraint ${call};`)).rejects.toThrow(message);
  });
});

describe("the embedded MiniZinc", () => {
  it("names the enum constant of a broken restriction", async () => {
    const model = `${HEADER} constraint not stretch_circuit(shifts, [Day], [4], [5]);`;
    await expect(compileModel(model, { minizinc: "embedded" })).rejects.toThrow(
      "stretch_circuit: value Day has lmin 4, which exceeds the length 3 of x",
    );
  });
});

describeEachMiniZinc("with ts-stretch", (minizinc) => {
  it("each call is one constraint, and the library raises no warning", async () => {
    const calls = [
      ["fzn_stretch_path", "stretch_path(x, [1, 2], [2, 2])"],
      ["fzn_stretch_path", "stretch_path_partition(x, [1..2], [1], [2])"],
      ["fzn_stretch_path", "stretch([1, 2, 3], [1, 1, 1], [2, 2, 2], x)"],
      ["fzn_stretch_path_open", "stretch_path_open(shifts, [Day], [2], [3], [{Off}])"],
      ["fzn_stretch_circuit", "stretch_circuit_partition(shifts, [{Day}], [1], [2])"],
      ["fzn_stretch_circuit_reif", "b <-> stretch_circuit(x, [1], [2], [3])"],
      ["fzn_stretch_path_after", "stretch_path_after([Day], shifts, [Day], [2], [3])"],
      ["fzn_stretch_path_cost", "stretch_path_cost(x, [1], [2], [3], [1], [1], n)"],
      ["fzn_stretch_path_open_cost", "stretch_path_open_cost(x, [1], [|1, 2|]) <= 2"],
      ["fzn_stretch_circuit_cost", "stretch_circuit_cost(x, [1], [|1, 2|]) <= 2"],
      ["fzn_stretch_path_after_cost", "stretch_path_after_cost([1], x, [1], [|1, 2|]) <= 2"],
      ["fzn_stretch_path_var", "stretch_path(x, [1], [n], [3])"],
      ["fzn_stretch_path_spans", "stretch_path_spans(x, [1], [n], [n])"],
      ["fzn_pattern", "pattern(shifts, [|Off, Day|])"],
    ];
    const model = HEADER + calls.map(([, call]) => `constraint ${call};`).join("\n");
    const flags = ["-c", "--output-fzn-to-stdout", "--no-output-ozn"];
    const { stdout, stderr } = await runModel(model, { minizinc, flags });
    expect(stderr).toBe("");
    expect(constraintsOf(stdout).sort()).toEqual(calls.map(([name]) => name).sort());
  });
});

describeInstalled("limits that other systems allow", () => {
  it.for(["ts-stretch", "gecode"] as const)(
    "are JaCoP's long lmin and a negative one on a circuit, with %s",
    async (solver) => {
      const model = `include "stretch_globals.mzn"; array[1..3] of var 1..3: x;
      constraint stretch([1, 2, 3], [1, 4, 1], [3, 9, 3], x) /\\ stretch_circuit(x, [1, 3], [-1, -5], [1, 2]);`;
      const { solutions } = await solveModel(model, { solver, flags: ["-a"] });
      expect(solutions.map(({ x }) => String(x)).sort()).toEqual(["1,3,3", "3,1,3", "3,3,1"]);
    },
  );
});

describeInstalled("infinity", () => {
  it.for(["ts-stretch", "gecode"] as const)("may stand in limits and sets with %s", async (solver) => {
    const model = `include "stretch_globals.mzn"; array[1..3] of var {-900, 1, 900}: x; constraint x[1] = 1;
      constraint stretch_path(x, [1], [2], [infinity], [5..infinity]);
      constraint stretch_path_partition(x, [1..infinity], [1], [9223372036854775807]);`;
    const { solutions } = await solveModel(model, { solver, flags: ["-a"] });
    expect(solutions.map(({ x }) => String(x)).sort()).toEqual(["1,1,1", "1,1,900"]);
  });
});

describeInstalled("the decompositions", () => {
  const compile = (model: string) => compileModel(`include "stretch_globals.mzn"; ${model}`, { solver: "gecode" });
  const calls = (lmax: number) =>
    [
      `stretch_path_open(x, [1, 2], [2, 2], [3, ${lmax}], [{2}, 5..1000000])`,
      `not stretch_circuit_partition(x, [10..900000], [2], [${lmax}])`,
      `stretch_circuit(x, [1, 2], [least, 2], [3, ${lmax}])`,
      "stretch_path_spans(x, [1], [least], [most])",
      "pattern(x, [|1, 2, 1|2, 1, 3|])",
    ]
      .map((call) => `constraint ${call};`)
      .join("\n");
  const sizeOf = async (length: number, type: string, lmax: number) =>
    (await compile(`array[1..${length}] of var ${type}: x; var 1..3: least; var 1..5: most; ${calls(lmax)}`)).length;

  it("grow linearly with the length, and not with a huge lmax or domain", async () => {
    const size = await sizeOf(40, "-1000..1000", 40);
    expect(await sizeOf(40, "int", 2_000_000_000)).toBeLessThan(1.1 * size);
    expect(await sizeOf(160, "-1000..1000", 160)).toBeLessThan(4.4 * size);
  });

  it("decide a fixed sequence without an automaton", async () => {
    const model = (lmax: number) =>
      `constraint stretch_circuit([i div 3000 mod 3 | i in 1..20000], [0], [2], [${lmax}]);`;
    expect(constraintsOf(await compile(model(5000)))).toEqual([]);
    expect(await compile(model(4999))).toContain("bool_eq(false,true)");
  });

  it("have the solutions of their definition on fixed sequences", async () => {
    const { model, expected } = batchOf(sampleCases(3, 7, { mostAssignments: 1 }));
    const { solutions } = await solveModel<never>(model, { solver: "gecode", flags: ["-a"] });
    expect(keysOf(solutions)).toEqual(expected);
  });

  it("have helper variables that the model's variables determine", async () => {
    const { model, expected } = batchOf(sampleCases(1, 8, { mostAssignments: 12, longest: 5 }));
    const flatZinc = await compileModel(model, { solver: "gecode" });
    const allShown = flatZinc.replace(/^(var [^:]*: \w+)[^=;]*;/gm, "$1 :: output_var;");
    const { stdout } = await workspace({ "all.fzn": allShown }).run(["-a", "all.fzn"], "fzn-gecode");
    expect(stdout.match(/^-{10}$/gm)).toHaveLength(expected.length);
  });
});
