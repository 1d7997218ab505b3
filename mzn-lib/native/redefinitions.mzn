% The constraints of the solver that other libraries lack, and that so have a stand-in in ts_stretch_stand_ins.mzn.
% The others are declared in their own files.
include "ts_stretch_family.mzn";

annotation relax_and_reconstruct(array [int] of var int: x, int: percentage, array [int] of int: y);

predicate fzn_all_different_int_reif(array [int] of var int: xs, var bool: b);

predicate fzn_count_neq(array [int] of var int: xs, var int: value, var int: n);
predicate fzn_count_neq_reif(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_leq(array [int] of var int: xs, var int: value, var int: n);
predicate fzn_count_leq_reif(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_lt(array [int] of var int: xs, var int: value, var int: n);
predicate fzn_count_lt_reif(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_geq(array [int] of var int: xs, var int: value, var int: n);
predicate fzn_count_geq_reif(array [int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_gt(array [int] of var int: xs, var int: value, var int: n);
predicate fzn_count_gt_reif(array [int] of var int: xs, var int: value, var int: n, var bool: b);

predicate fzn_regular_reif(array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F,
                           var bool: b);

predicate fzn_regular_set(array [int] of var int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                          set of int: F);
predicate fzn_regular_set_reif(array [int] of var int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                               set of int: F, var bool: b);

predicate fzn_table_int_reif(array [int] of var int: xs, array [int] of int: cells, var bool: b);

predicate fzn_table_bool_reif(array [int] of var bool: xs, array [int] of bool: cells, var bool: b);

predicate fzn_sliding_sum(int: low, int: up, int: window_size, array [int] of var int: xs);

predicate fzn_int_pow_fixed(var int: x, int: y, var int: z);

predicate array_var_int_element2d(var int: idx1, var int: idx2, set of int: rows, set of int: columns,
                                  array [int] of var int: xs, var int: y);

predicate array_var_bool_element2d(var int: idx1, var int: idx2, set of int: rows, set of int: columns,
                                   array [int] of var bool: xs, var bool: y);
