import { InputError } from "../support/input-error.js";
import { type IntegerSet, membersOf, sizeOf } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { constraint, type Definitions } from "./definition.js";
import { postChoice } from "./element.js";
import { postSupports } from "./table.js";

/** Posts `result = matrix[row, column]`, with the entries given row by row. */
function postMatrixElement(
  builder: Builder,
  row: IntegerVariable,
  column: IntegerVariable,
  rows: IntegerSet,
  columns: IntegerSet,
  entries: readonly IntegerVariable[],
  result: IntegerVariable,
): void {
  if (rows.length > 1 || columns.length > 1) throw new InputError("the rows and the columns must be ranges");
  const width = sizeOf(columns);
  if (entries.length !== sizeOf(rows) * width) {
    throw new InputError(`there are ${entries.length} entries for ${sizeOf(rows)} rows and ${width} columns`);
  }
  row.restrict(rows);
  column.restrict(columns);
  if (builder.context.refuted) return;

  const choices = membersOf(row.domain).flatMap((rowIndex) =>
    membersOf(column.domain).map((columnIndex) => {
      const indices = [row.equals(rowIndex), column.equals(columnIndex)];
      const entry = entries[(rowIndex - rows[0][0]) * width + (columnIndex - columns[0][0])];
      return { indices, selected: builder.allOf(indices), entry };
    }),
  );
  const selectors = choices.map(({ selected }) => selected);
  for (const dimension of [0, 1]) {
    const values = choices.map(({ indices }) => indices[dimension]);
    postSupports(builder, values, selectors);
  }
  postChoice(builder, choices, result);
}

/** The solver's library turns MiniZinc's `_element2d_nonshifted` into these, as FlatZinc arrays lose their shape. */
export const matrixElementConstraints: Definitions = {
  array_var_int_element2d: constraint(["var int", "var int", "set", "set", "var int[]", "var int"], postMatrixElement),
  array_var_bool_element2d: constraint(
    ["var int", "var int", "set", "set", "var bool[]", "var bool"],
    (builder, row, column, rows, columns, entries, result) => {
      const indicators = entries.map((entry) => builder.indicator(entry));
      postMatrixElement(builder, row, column, rows, columns, indicators, builder.indicator(result));
    },
  ),
};
