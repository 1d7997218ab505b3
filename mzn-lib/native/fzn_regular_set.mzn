% FlatZinc takes the transitions row by row, as it has only one-dimensional arrays.
predicate fzn_regular_set(
  array [int] of var int: x,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) = fzn_regular_set(x, Q, S, array1d(d), q0, F);

predicate fzn_regular_set(
  array [int] of var int: x,
  int: Q,
  set of int: S,
  array [int] of int: d,
  int: q0,
  set of int: F
);

% MiniZinc declares this deprecated name for every library that has this file, and 2.6 rejects it without a body.
predicate fzn_regular(
  array [int] of var int: x,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) = fzn_regular_set(x, Q, S, d, q0, F);
