import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { SearchOptions } from "../../src/search/contract.js";
import { createSearch } from "../../src/search/index.js";
import { InputError } from "../../src/support/input-error.js";
import { brokenCalls } from "./broken-calls.js";
import { flatZincOf, patternWithUnlistedValues, sampleCases, scale, solutionsOf } from "./family-cases.js";

function solve(flatZinc: string, options: SearchOptions = {}, most = Infinity) {
  const model = parseFlatZinc(flatZinc);
  const search = createSearch(model, options);
  const solutions: number[][] = [];
  while (solutions.length < most && search.run(Infinity) === "solution") {
    solutions.push(model.outputs.flatMap(({ terms }) => Array.from(terms, (term) => search.solution.integer(term))));
  }
  return { solutions, statistics: search.statistics() };
}

function modelOf(length: number, ...constraints: string[]) {
  const names = Array.from({ length }, (_, position) => `x${position}`);
  return [
    `${names.map((name) => `var 1..3: ${name};`).join(" ")} var bool: b; var 0..9: n; var 0..9: m;`,
    `array [1..${length}] of var int: x :: output_array([1..${length}]) = [${names}];`,
    ...constraints.map((constraint) => `constraint ${constraint};`),
    "solve satisfy;",
  ].join("\n");
}

function errorOf(flatZinc: string, options: SearchOptions = {}) {
  try {
    solve(flatZinc, options, 1);
  } catch (error) {
    if (error instanceof InputError) return error.describe("model.fzn");
    throw error;
  }
}

describe("search finds exactly the solutions of every form in every context", () => {
  it.for([
    { stretch: "native", wide: false },
    { stretch: "regular", wide: false },
    { stretch: "native", wide: true },
    { stretch: "regular", wide: true },
  ] as const)("$stretch, unbounded: $wide", ({ stretch, wide }) => {
    const cases = sampleCases(Math.ceil(2 * scale), Number(wide) + (stretch === "native" ? 0 : 2));
    for (const [seed, each] of [...cases, patternWithUnlistedValues].entries()) {
      const flatZinc = flatZincOf(each, wide);
      const { solutions } = solve(flatZinc, { stretch, seed, freeSearch: seed % 2 === 0 });
      expect(solutions.map(String).sort(), flatZinc).toEqual(solutionsOf(each).map(String).sort());
    }
  });
});

it("a pattern wider than the sequence holds, however wide", () => {
  expect(solve(modelOf(3, "pattern(x, 1000000000, [])")).solutions).toHaveLength(27);
});

describe("a broken restriction is a located error", () => {
  it.for([
    ...brokenCalls,
    ["pattern(x, 1, [1, 2])", "pattern: patterns needs at least 2 columns, but has 1"],
    ["pattern(x, 2, [1, 2, 3])", "pattern: 3 cells do not make whole rows of 2 columns"],
    ["pattern(x, 3, [1, 2, 1, 2, 3, 3])", "pattern: row 2 has value 3 twice running, from column 2"],
    ["stretch_path_reif(x, [1], [3], [2], b)", "stretch_path: value 1 has lmin 3, which exceeds its lmax 2"],
  ])("%s", ([call, message]) => {
    expect(errorOf(modelOf(3, call))).toBe(`model.fzn:3:12: ${message}`);
  });

  it("also in a model that is unsatisfiable anyway", () => {
    expect(errorOf(modelOf(3, "int_eq(n, 10)", "stretch_path(x, [1], [3], [2])"))).toContain("exceeds its lmax 2");
  });

  it("but a constraint on variables, even fixed ones", () => {
    const fixed = ["int_eq(n, 3)", "int_eq(m, 2)", "stretch_path(x, [1], [n], [m])"];
    expect(solve(modelOf(3, ...fixed)).solutions).toEqual([]);
    expect(solve(modelOf(3, "fzn_stretch_path_var(x, [1], [3], [2])")).solutions).toEqual([]);
  });
});

describe("the choice of propagator", () => {
  const calls = ["stretch_path(x, [1], [2], [3])", "stretch_circuit(x, [2], [2], [3])"];
  const reified = "stretch_path_open_reif(x, [3], [2], [3], b)";

  it("is native, and is counted", () => {
    const { statistics } = solve(modelOf(6, ...calls, reified), {}, 1);
    expect(statistics).toMatchObject({ stretchNative: 3, stretchRegular: 0 });
  });

  it("is regular on request", () => {
    const { statistics } = solve(modelOf(6, ...calls, reified), { stretch: "regular" }, 1);
    expect(statistics).toMatchObject({ stretchNative: 0, stretchRegular: 3 });
  });

  it("is native for a reified call that must hold", () => {
    const { statistics } = solve(modelOf(6, reified, "bool_clause([b], [])"), {}, 1);
    expect(statistics).toMatchObject({ stretchNative: 1, stretchRegular: 0 });
  });

  it("is native, and nothing more, for variable limits that constraints fix", () => {
    const fixing = ["int_lin_eq([1, -1], [m, n], 1)", "int_le(m, 3)", "int_le(2, n)"];
    const variable = solve(modelOf(40, "stretch_path(x, [1], [n], [m])", ...fixing), {}, 1).statistics;
    const constant = solve(modelOf(40, "stretch_path(x, [1], [2], [3])", ...fixing), {}, 1).statistics;
    expect(variable).toMatchObject({ stretchNative: 1, stretchRegular: 0 });
    expect(variable.propagators).toBeGreaterThan(0);
    expect(variable.propagators).toBe(constant.propagators);
  });

  it.for(["reif", "imp"])("has no more variables for long spans than for short ones, under _%s", (suffix) => {
    const variablesOf = (length: number, span: number) => {
      const call = `stretch_path_${suffix}(x, [1, 2], [${span}, 2], [${span + 2}, ${span}], b)`;
      return solve(modelOf(length, call), {}, 1).statistics.boolVariables!;
    };
    const size = variablesOf(1000, 20);
    expect(variablesOf(1000, 400)).toBeLessThan(1.1 * size);
    expect(variablesOf(4000, 1600)).toBeLessThan(4.4 * size);
  });

  it("refuses an automaton that is too large, with its size", () => {
    const model = modelOf(4000, "stretch_path(x, [1, 2], [1, 1], [2000, 3000])");
    expect(errorOf(model, { stretch: "regular" })).toBe(
      "model.fzn:3:12: stretch_path: an automaton of 5001 states and 3 symbols is too large to unroll over 4000 " +
        "positions: that makes 20004000 nodes, and the limit is 10000000",
    );
    expect(solve(model, {}, 1).solutions).toHaveLength(1);
  });
});
