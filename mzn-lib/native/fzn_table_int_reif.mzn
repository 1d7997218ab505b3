predicate fzn_table_int_reif(array [int] of var int: x, array [int, int] of int: rows, var bool: holds) =
  holds <-> exists (row in index_set_1of2(rows)) (forall (column in index_set(x)) (x[column] = rows[row, column]));
