% FlatZinc takes the rows one after another, which loses their number when there are no columns.
predicate fzn_table_int(array [int] of var int: x, array [int, int] of int: rows) =
  if length(x) = 0 then card(index_set_1of2(rows)) > 0 else fzn_table_int(x, array1d(rows)) endif;

predicate fzn_table_int(array [int] of var int: x, array [int] of int: cells);
