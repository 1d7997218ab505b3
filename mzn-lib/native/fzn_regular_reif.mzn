include "ts_stretch_stand_ins.mzn";

% FlatZinc takes the transitions row by row, as it has only one-dimensional arrays.
predicate fzn_regular_reif(array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0,
                           set of int: F, var bool: b) =
  fzn_regular_reif(xs, Q, S, array1d(d), q0, F, b);
