import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { Assignment } from "../../src/model/model.js";
import type { IntegerSet } from "../../src/support/integer-set.js";
import { verifySolution } from "../../src/verify/index.js";

function verify(text: string, values: Record<string, number | IntegerSet> = {}) {
  const model = parseFlatZinc(`${text}\nsolve satisfy;`);
  const { terms } = model;
  const assignment: Assignment = {
    integer: (term) => (values[terms.name(term) ?? ""] ?? terms.lower(term)) as number,
    set: (term) => (values[terms.name(term) ?? ""] ?? terms.domain(term)) as IntegerSet,
  };
  verifySolution(model, assignment);
}

describe("the truth functions", () => {
  it.each([
    ["int_times(94906265, 94906265, 9007199136250225)", "int_times(94906267, 94906267, 9007199254740991)"],
    [
      "int_lin_eq([3, -3, 1], [9007199254740991, 9007199254740990, -3], 0)",
      "int_lin_le([3, -3], [9007199254740991, 9007199254740990], 2)",
    ],
    ["int_div(-7, 2, -3)", "int_div(-7, 2, -4)"],
    ["int_mod(-7, 2, -1)", "int_mod(0, 0, 0)"],
    ["int_pow(-1, -3, -1)", "int_pow(0, -1, 0)"],
    ["int_pow(0, 0, 1)", "int_pow(2, 9007199254740991, 0)"],
    ["array_int_minimum(1, [2, 1])", "array_int_minimum(0, [2, 1])"],
    ["bool_xor(true, false)", "bool_xor(true, false, false)"],
    ["bool_and_imp(true, true, false)", "bool_and_imp(true, false, true)"],
    ["array_bool_and([], true)", "array_bool_or([], true)"],
    ["array_bool_xor([true, true, true])", "array_bool_xor([])"],
    ["int_le_imp(1, 2, false)", "int_le_reif(1, 2, false)"],
    ["set_lt({1, 2, 3}, {1, 3})", "set_lt({1, 2}, {1})"],
    ["set_le({}, {})", "set_lt({}, {})"],
    ["set_superset_reif(1..3, {2}, true)", "set_subset(1..3, {2})"],
    ["array_var_int_element_nonshifted(1, [5, 6], 5)", "array_int_element(0, [5, 6], 5)"],
    [
      "array_var_int_element2d(0, 3, -1..0, 2..3, [1, 2, 3, 4], 4)",
      "array_var_int_element2d(-1, 4, -1..0, 2..3, [1, 2, 3, 4], 3)",
    ],
    ["fzn_count_lt([1, 1, 2], 1, 1)", "fzn_count_gt([1, 1, 2], 1, 1)"],
    ["global_cardinality([1, 3], [1, 2], [1, 0])", "global_cardinality_closed([1, 3], [1, 2], [1, 0])"],
    ["table_int([2, 3], [1, 2, 2, 3])", "table_int([2, 2], [1, 2, 2, 3])"],
    ["regular([2, 1], 2, 2, [0, 2, 1, 0], 1, {1})", "regular([3], 2, 2, [0, 2, 1, 0], 1, {1})"],
  ])("accept %s and reject %s", (holding, failing) => {
    verify(`constraint ${holding};`);
    expect(() => verify(`constraint ${failing};`)).toThrow("the solution breaks");
  });
});

describe("verifySolution", () => {
  it("names the broken constraint and its place", () => {
    const broken = { message: "verification failed: the solution breaks int_lt", position: { line: 3, column: 12 } };
    const model = "var 1..3: x;\nconstraint int_ne(x, 1);\nconstraint int_lt(x, 3);";
    expect(() => verify(model, { x: 3 })).toThrow(expect.objectContaining(broken));
  });

  it.each([
    ["{1, 3}", 2],
    ["bool", 2],
    ["int", 2 ** 53],
    ["int", 0.5],
    ["set of 1..3", [[3, 4]] as const],
  ])("rejects a value outside the domain %s", (domain, x) => {
    expect(() => verify(`var ${domain}: x;`, { x })).toThrow("the value of x is outside its domain");
  });

  it("does not pass a constraint that it cannot check", () => {
    expect(() => verify("constraint constructor(1);")).toThrow("no definition is known for constructor");
  });
});
