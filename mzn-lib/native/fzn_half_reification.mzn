% The solver's `_imp` forms, for half_reification.mzn.

predicate int_eq_imp(var int: x, var int: y, var bool: b);
predicate int_ne_imp(var int: x, var int: y, var bool: b);
predicate int_le_imp(var int: x, var int: y, var bool: b);
predicate int_lt_imp(var int: x, var int: y, var bool: b);
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate bool_eq_imp(var bool: x, var bool: y, var bool: b);
predicate bool_ne_imp(var bool: x, var bool: y, var bool: b);
predicate bool_le_imp(var bool: x, var bool: y, var bool: b);
predicate bool_lt_imp(var bool: x, var bool: y, var bool: b);
predicate bool_and_imp(var bool: x, var bool: y, var bool: b);
predicate bool_or_imp(var bool: x, var bool: y, var bool: b);
predicate bool_xor_imp(var bool: x, var bool: y, var bool: b);
predicate array_bool_and_imp(array [int] of var bool: xs, var bool: b);
predicate array_bool_or_imp(array [int] of var bool: xs, var bool: b);
predicate array_bool_xor_imp(array [int] of var bool: xs, var bool: b);
predicate bool_clause_imp(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);
predicate set_in_imp(var int: x, set of int: s, var bool: b);
predicate set_in_imp(var int: x, var set of int: s, var bool: b);
predicate set_eq_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_ne_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_subset_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_superset_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_le_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_lt_imp(var set of int: s, var set of int: t, var bool: b);

predicate fzn_all_different_int_imp(array [int] of var int: xs, var bool: b);
predicate fzn_count_eq_imp(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_neq_imp(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_leq_imp(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_lt_imp(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_geq_imp(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_gt_imp(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_regular_imp(array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F,
                          var bool: b);
predicate fzn_regular_set_imp(array [int] of var int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                              set of int: F, var bool: b);
predicate fzn_table_int_imp(array [int] of var int: xs, array [int] of int: cells, var bool: b);
predicate fzn_table_bool_imp(array [int] of var bool: xs, array [int] of bool: cells, var bool: b);
predicate fzn_sliding_sum_imp(int: low, int: up, int: window_size, array [int] of var int: xs, var bool: b);
predicate fzn_stretch_path_imp(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                               array [int] of int: lmax, array [int] of set of int: next, var bool: b);
predicate fzn_stretch_path_open_imp(array [int] of var int: x, array [int] of set of int: parts,
                                    array [int] of int: lmin, array [int] of int: lmax, array [int] of set of int: next,
                                    var bool: b);
predicate fzn_stretch_circuit_imp(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                                  array [int] of int: lmax, array [int] of set of int: next, var bool: b);
predicate fzn_stretch_path_after_imp(array [int] of int: past, array [int] of var int: x,
                                     array [int] of set of int: parts, array [int] of int: lmin,
                                     array [int] of int: lmax, array [int] of set of int: next, var bool: b);

% Tables go row by row, as in the plain forms.
predicate fzn_regular_imp(array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0,
                          set of int: F, var bool: b) =
  fzn_regular_imp(xs, Q, S, array1d(d), q0, F, b);
predicate fzn_regular_set_imp(array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0,
                              set of int: F, var bool: b) =
  fzn_regular_set_imp(xs, Q, S, array1d(d), q0, F, b);
predicate fzn_table_int_imp(array [int] of var int: xs, array [int, int] of int: tuples, var bool: b) =
  if length(xs) = 0 then b -> card(index_set_1of2(tuples)) > 0 else fzn_table_int_imp(xs, array1d(tuples), b) endif;
predicate fzn_table_bool_imp(array [int] of var bool: xs, array [int, int] of bool: tuples, var bool: b) =
  if length(xs) = 0 then b -> card(index_set_1of2(tuples)) > 0 else fzn_table_bool_imp(xs, array1d(tuples), b) endif;
