import { expect, it } from "vitest";
import { runSearch } from "../support/search.js";

it.each([
  ["array_int_maximum(x, [])", "array_int_maximum: an empty array has no maximum"],
  ["fzn_table_int([x, x], [1, 2, 3])", "table_int: 3 entries do not make rows of 2"],
  ["fzn_table_bool([], [])", "table_bool: a table needs at least one variable"],
  ["array_var_int_element2d(x, x, 1..2, 1..2, [1, 2, 3], x)", "there are 3 entries for 2 rows and 2 columns"],
  ["array_var_int_element2d(x, x, {1, 3}, 1..1, [1, 2], x)", "the rows and the columns must be ranges"],
  ["int_lin_le([1, 2], [x], 3)", "there are 2 coefficients for 1 variables"],
  ["fzn_global_cardinality([x], [1, 2], [x])", "there are 1 counts for 2 values"],
])("refuses %s with its place and cause", (constraint, cause) => {
  expect(() => runSearch(`var 1..3: x;\nconstraint ${constraint};\nsolve satisfy;`)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(cause), position: { line: 2, column: 12 } }),
  );
});
