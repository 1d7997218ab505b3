// What the library lets MiniZinc do: reify, half-reify, presolve and check its parameters' names.
import { describe, expect, it } from "vitest";
import { compileModel, describeEachMiniZinc, runModel, solveModel } from "../support/minizinc.js";

const INCLUDES = `include "globals.mzn"; include "stretch_globals.mzn";`;
const HEADER = `${INCLUDES}
array[1..4] of var 0..2: x :: add_to_output; var bool: b :: add_to_output;`;

/** By FlatZinc name, calls that the solver takes reified and half-reified. */
const REIFIABLE = {
  int_eq: "x[1] = x[2]",
  int_ne: "x[1] != 1",
  int_le: "x[2] <= 1",
  int_lin_eq: "x[1] + x[2] = x[3]",
  int_lin_le: "x[1] + x[2] <= x[4]",
  set_in: "x[3] in {0, 2}",
  fzn_all_different_int: "all_different(x[1..3])",
  fzn_count_eq: "count_eq(x, x[1], x[2])",
  fzn_count_leq: "count_leq(x, 1, x[3])",
  fzn_count_gt: "count_gt(x, 1, x[1])",
  fzn_table_int: "table(x[1..2], [|0, 1|2, 2|])",
  fzn_table_bool: "table([x[1] > 0, x[4] > 0], [|true, false|false, true|])",
  fzn_regular: "regular(x, 2, 2, [|1, 2|0, 2|], 1, {2})",
  fzn_regular_set: "regular(x, 2, 0..1, array2d(1..2, 0..1, [2, 1, 1, 2]), 1, {1})",
  fzn_stretch_path: "stretch_path(x, [1], [2], [3])",
  fzn_stretch_path_open: "stretch_path_open(x, [1], [3], [3])",
  fzn_stretch_circuit: "stretch_circuit(x, [1], [2], [2])",
  fzn_stretch_path_after: "stretch_path_after([1], x, [1], [2], [3])",
};

const CALLS = [
  ...Object.values(REIFIABLE),
  "sliding_sum(1, 3, 2, x)",
  "pow(x[1], 2) < 4",
  "[|x[1], 1|0, x[2]|][x[3], x[4]] = 1",
  "stretch_circuit_cost(x, [2], [2], [2], [1], [1]) <= 1",
  "stretch_path_after_cost([1], x, [1], [|1, 0|]) = 0",
  "stretch_path(x, [1], [x[4]], [3])",
  "stretch_path_spans(x, [1], [x[1]], [x[2]])",
  "pattern(x, [|0, 1|1, 2|])",
];

const namesIn = (flatZinc: string) => new Set(flatZinc.match(/(?<=^constraint )\w+/gm));

describeEachMiniZinc("the compiler", (minizinc) => {
  const implications = [...Object.values(REIFIABLE), "sliding_sum(1, 3, 2, x)"]
    .map((call, index) => `var bool: b${index}; constraint b${index} -> ${call};`)
    .join("\n");

  it("reifies each native constraint as one, and half-reifies none", async () => {
    const names = namesIn(await compileModel(HEADER + implications, { minizinc }));
    expect(Object.keys(REIFIABLE).filter((name) => !names.has(`${name}_reif`))).toEqual([]);
    expect([...names].filter((name) => name.endsWith("_imp"))).toEqual([]);
  });

  it.for([
    ["circuit", 6],
    ["subcircuit", 21],
  ] as const)("reifies %s", async ([name, count]) => {
    const model = `${INCLUDES} array[2..5] of var 1..5: next; var bool: b; constraint b <-> ${name}(next);`;
    const solutionsOf = async (text: string) =>
      (await solveModel<{ next: number[]; b: boolean }>(text, { minizinc, flags: ["-a"] })).solutions;
    const [all, holding] = await Promise.all([model, `${model} constraint ${name}(next);`].map(solutionsOf));
    expect([all.length, all.filter(({ b }) => b).length]).toEqual([5 ** 4, count]);
    expect(holding.map(({ b }) => b)).toEqual(new Array(count).fill(true));
  });

  it("half-reifies them where the model asks for it", async () => {
    const model = `include "half_reification.mzn"; ${HEADER} ${implications}`;
    const names = namesIn(await compileModel(model, { minizinc }));
    expect([...Object.keys(REIFIABLE), "fzn_sliding_sum"].filter((name) => !names.has(`${name}_imp`))).toEqual([]);
  });

  it("keeps the rules that it would half-reify wrongly", async () => {
    const model = `${HEADER}
      constraint abs(sum(i in 1..4)(x[i] >= 1) - 2) >= 2;
      constraint sum(i in 1..4)(x[i] != 0) >= 3 -> b;`;
    const { solutions } = await solveModel(model, { minizinc, flags: ["-a"] });
    expect(solutions).toHaveLength(2 + 2 ** 4);
  });

  it("presolves with -O5 without a warning, and loses no solution", async () => {
    // MiniZinc 2.10 presolves with its standard library, which cannot reify these.
    const reified = CALLS.filter((call) => minizinc === "installed" || !/^(regular|sliding|table\(\[)/.test(call));
    const model = `${HEADER} var 0..${reified.length}: kept :: add_to_output = sum([${reified}]);
      ${CALLS.map((call) => `constraint let { array[1..4] of var 0..2: x } in ${call};`).join("\n")}`;
    const [plain, presolved] = await Promise.all(
      ["-O1", "-O5"].map((level) => solveModel(model, { minizinc, flags: ["-a", level] })),
    );
    expect(presolved.stderr).toBe("");
    expect(presolved.solutions).toHaveLength(2 * 3 ** 4);
    expect(presolved.solutions.map((each) => JSON.stringify(each)).sort()).toEqual(
      plain.solutions.map((each) => JSON.stringify(each)).sort(),
    );
  });

  // In MiniZinc 2.10, -G takes the place of the solver's library.
  const libraries = minizinc === "installed" ? ["std", "gecode_presolver"] : [];

  it.for(libraries)("drops no constraint when -G %s comes before the library", async (library) => {
    // The standard library cannot reify these, and ts-stretch does not know Gecode's own.
    const lacking = library === "std" ? /^(regular|sliding|table\(\[)/ : /^(stretch|pattern|count_eq|pow)/;
    const calls = CALLS.filter((call) => !lacking.test(call));
    const model = `${HEADER} array[1..${calls.length}] of var bool: holds :: add_to_output = [${calls}];
      constraint stretch_path(x, [2], [1], [3]) /\\ b;`;
    const [own, hidden] = await Promise.all(
      [[], ["-G", library]].map(async (flags) => {
        const { solutions } = await solveModel(model, { minizinc, flags: ["-a", ...flags] });
        return solutions.map((each) => JSON.stringify(each)).sort();
      }),
    );
    expect(own).toHaveLength(3 ** 4 - 1);
    expect(hidden).toEqual(own);
  });

  it("knows relax_and_reconstruct with a starting solution", async () => {
    const model = `${HEADER} solve :: relax_and_reconstruct(x, 50, [2, 0, 2, 1]) maximize sum(x);`;
    const { solutions, stderr } = await solveModel(model, { minizinc, flags: ["-a"] });
    expect([solutions[0].x, solutions.at(-1)!._objective, stderr]).toEqual([[2, 0, 2, 1], 8, ""]);
  });
});

describe("the embedded MiniZinc", () => {
  it("finds the standard names on the library's parameters", async () => {
    const model = `include "half_reification.mzn"; ${HEADER} constraint b -> (${CALLS.join(") /\\ (")});
      array[1..4] of var 1..4: y; array[1..4] of var opt 1..4: some;
      constraint circuit(y) /\\ subcircuit(x) /\\ inverse(y, y) /\\ disjunctive(x, y) /\\ disjunctive_strict(y, x);
      constraint cumulative(x, y, y, 9) /\\ cumulative(some, y, y, 9);`;
    const flags = ["-c", "--output-fzn-to-stdout", "--no-output-ozn", "--warn-non-authoritative-names"];
    expect(await runModel(model, { minizinc: "embedded", flags })).toMatchObject({ code: 0, stderr: "" });
  });
});
