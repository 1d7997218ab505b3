import { expect, test } from "vitest";
import { formatStatistics, SolutionFormatter } from "../../src/flatzinc/format.js";
import { parseFlatZinc } from "../../src/flatzinc/reader.js";

test("formats each type and shape of output", () => {
  const model = parseFlatZinc(`var int: x :: output_var = -9007199254740991;
    array [1..2] of var bool: bs :: output_array([0..0, 1..2]) = [true, false];
    array [1..3] of var set of int: ss :: output_array([1..3]) = [{}, 2..4, {1, 2, 5}];
    array [1..0] of var int: none :: output_array([{}, 1..2]) = [];
    solve satisfy;`);
  const constants = {
    integer: (term: number) => model.terms.lower(term),
    set: (term: number) => model.terms.domain(term),
  };
  expect(new SolutionFormatter(model).format(constants).split("\n")).toEqual([
    "x = -9007199254740991;",
    "bs = array2d(0..0, 1..2, [true, false]);",
    "ss = array1d(1..3, [{}, 2..4, {1,2,5}]);",
    "none = array2d(1..0, 1..2, []);",
    "",
  ]);
});

test("formats a block of statistics", () => {
  expect(formatStatistics({ nodes: 3, solveTime: 0.1 + 0.2 })).toBe(
    "%%%mzn-stat: nodes=3\n%%%mzn-stat: solveTime=0.3\n%%%mzn-stat-end\n",
  );
});
