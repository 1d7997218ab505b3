% A FlatZinc array has one dimension and starts at 1, so the index sets are passed beside the cells.
predicate array_var_int_element2d(
  var int: row,
  var int: column,
  set of int: rows,
  set of int: columns,
  array [int] of var int: cells,
  var int: result
);

predicate array_var_int_element2d_nonshifted(
  var int: row,
  var int: column,
  array [int, int] of var int: x,
  var int: result
) = array_var_int_element2d(row, column, index_set_1of2(x), index_set_2of2(x), array1d(x), result);

predicate array_var_bool_element2d(
  var int: row,
  var int: column,
  set of int: rows,
  set of int: columns,
  array [int] of var bool: cells,
  var bool: result
);

predicate array_var_bool_element2d_nonshifted(
  var int: row,
  var int: column,
  array [int, int] of var bool: x,
  var bool: result
) = array_var_bool_element2d(row, column, index_set_1of2(x), index_set_2of2(x), array1d(x), result);

predicate array_var_set_element2d_nonshifted(
  var int: row,
  var int: column,
  array [int, int] of var set of int: x,
  var set of int: result
) = array_var_set_element(ts_stretch_cell(row, column, index_set_1of2(x), index_set_2of2(x)), array1d(x), result);

predicate array_var_float_element2d_nonshifted(
  var int: row,
  var int: column,
  array [int, int] of var float: x,
  var float: result
) = array_var_float_element(ts_stretch_cell(row, column, index_set_1of2(x), index_set_2of2(x)), array1d(x), result);

function var int: ts_stretch_cell(var int: row, var int: column, set of int: rows, set of int: columns) =
  (row - min(rows)) * card(columns) + column - min(columns) + 1;
