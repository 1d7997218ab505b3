include "ts_stretch_stand_ins.mzn";

% FlatZinc takes the transitions row by row, as it has only one-dimensional arrays.
predicate fzn_regular_set(array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0,
                          set of int: F) =
  fzn_regular_set(xs, Q, S, array1d(d), q0, F);

% MiniZinc declares this deprecated name for every library that has this file, and 2.6 rejects it without a body.
predicate fzn_regular(array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0,
                      set of int: F) =
  fzn_regular_set(xs, Q, S, d, q0, F);
