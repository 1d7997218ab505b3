import { contains, sizeOf } from "../support/integer-set.js";
import type { Call, Truths } from "./call.js";
import { sameSet } from "./sets.js";

function integerElement(call: Call): boolean {
  return call.integers(1)[call.integer(0) - 1] === call.integer(2);
}

function setElement(call: Call): boolean {
  const [index, sets] = [call.integer(0), call.sets(1)];
  return index >= 1 && index <= sets.length && sameSet(sets[index - 1], call.set(2));
}

/** The arguments are a row, a column, the ranges of each, the matrix row by row, and the result. */
function matrixElement(call: Call): boolean {
  const [row, column, rows, columns] = [call.integer(0), call.integer(1), call.set(2), call.set(3)];
  if (!contains(rows, row) || !contains(columns, column)) return false;
  return call.integers(4)[(row - rows[0][0]) * sizeOf(columns) + (column - columns[0][0])] === call.integer(5);
}

/** A FlatZinc array always starts at 1, so the `_nonshifted` forms mean the same as the others. */
export const elementTruths: Truths = {
  array_int_element: integerElement,
  array_bool_element: integerElement,
  array_set_element: setElement,
  array_var_int_element: integerElement,
  array_var_bool_element: integerElement,
  array_var_set_element: setElement,
  array_var_int_element_nonshifted: integerElement,
  array_var_bool_element_nonshifted: integerElement,
  array_var_set_element_nonshifted: setElement,
  array_var_int_element2d: matrixElement,
  array_var_bool_element2d: matrixElement,
};
