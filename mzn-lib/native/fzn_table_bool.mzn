% FlatZinc takes the rows one after another, which loses their number when there are no columns.
predicate fzn_table_bool(array [int] of var bool: x, array [int, int] of bool: rows) =
  if length(x) = 0 then card(index_set_1of2(rows)) > 0 else fzn_table_bool(x, array1d(rows)) endif;

predicate fzn_table_bool(array [int] of var bool: x, array [int] of bool: cells);
