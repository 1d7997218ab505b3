% Another library may come before this one and hide redefinitions.mzn, with the solver's own constraints: under -G, and
% in the pass for Gecode that MiniZinc 2.6 makes at -O3 and above. These decompositions then stand in for them. Each has
% an optional argument: where both are seen, the solver's declaration is more specific, and wins.

annotation relax_and_reconstruct(array [int] of var int: x, int: percentage, array [int] of int: y);

function array [int] of var int: ts_stretch_plain(array [int] of var opt int: xs) = [deopt(x) | x in xs];

predicate fzn_all_different_int_reif(array [int] of var opt int: xs, var bool: b) =
  b <-> forall(i, j in index_set(xs) where i < j)(deopt(xs[i]) != deopt(xs[j]));

function var int: ts_stretch_count(array [int] of var opt int: xs, var int: value) =
  length(xs) - sum(x in xs)(deopt(x) != value);
predicate fzn_count_neq(array [int] of var opt int: xs, var int: value, var int: n) = n != ts_stretch_count(xs, value);
predicate fzn_count_leq(array [int] of var opt int: xs, var int: value, var int: n) = n <= ts_stretch_count(xs, value);
predicate fzn_count_lt(array [int] of var opt int: xs, var int: value, var int: n) = n < ts_stretch_count(xs, value);
predicate fzn_count_geq(array [int] of var opt int: xs, var int: value, var int: n) = n >= ts_stretch_count(xs, value);
predicate fzn_count_gt(array [int] of var opt int: xs, var int: value, var int: n) = n > ts_stretch_count(xs, value);
predicate fzn_count_neq_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  b <-> n != ts_stretch_count(xs, value);
predicate fzn_count_leq_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  b <-> n <= ts_stretch_count(xs, value);
predicate fzn_count_lt_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  b <-> n < ts_stretch_count(xs, value);
predicate fzn_count_geq_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  b <-> n >= ts_stretch_count(xs, value);
predicate fzn_count_gt_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  b <-> n > ts_stretch_count(xs, value);

% The last state, which is 0 after a failure.
function var int: ts_stretch_state(array [int] of var int: xs, int: Q, set of int: S, array [int] of int: d, int: q0)
  :: promise_total =
  let {
    array [0..length(xs)] of var 0..Q: state;
    array [int] of int: next = [0] ++ d;
    constraint state[0] = q0;
    constraint forall(i in index_set(xs))(
      state[i] = next[1 + (state[i - 1] > 0 /\ xs[i] in S) * ((state[i - 1] - 1) * card(S) + xs[i] - min(S) + 1)]);
  } in state[length(xs)];
predicate fzn_regular_reif(array [int] of var opt int: xs, int: Q, int: S, array [int] of int: d, int: q0,
                           set of int: F, var bool: b) =
  fzn_regular_set_reif(xs, Q, 1..S, d, q0, F, b);
predicate fzn_regular_set(array [int] of var opt int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                          set of int: F) =
  fzn_regular_set_reif(xs, Q, S, d, q0, F, true);
predicate fzn_regular_set_reif(array [int] of var opt int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                               set of int: F, var bool: b) =
  b <-> ts_stretch_state(ts_stretch_plain(xs), Q, S, d, q0) in F;

predicate fzn_table_int_reif(array [int] of var opt int: xs, array [int] of int: cells, var bool: b) =
  let { int: n = length(xs) } in
  b <-> exists(row in 0..length(cells) div n - 1)(forall(i in 1..n)(deopt(array1d(xs)[i]) = cells[row * n + i]));
predicate fzn_table_bool_reif(array [int] of var opt bool: xs, array [int] of bool: cells, var bool: b) =
  fzn_table_int_reif([bool2int(deopt(x)) | x in xs], [bool2int(cell) | cell in cells], b);

predicate fzn_sliding_sum(int: low, int: up, int: window_size, array [int] of var opt int: xs) =
  forall(first in 1..length(xs) - window_size + 1)(
    sum(ts_stretch_plain(xs)[first..first + window_size - 1]) in low..up);

predicate fzn_int_pow_fixed(var int: x, opt int: y, var int: z) =
  if deopt(y) >= 0 then z = product(i in 1..deopt(y))(x) else z = 1 div product(i in 1..-deopt(y))(x) endif;

predicate array_var_int_element2d(var opt int: idx1, var int: idx2, set of int: rows, set of int: columns,
                                  array [int] of var int: xs, var int: y) =
  array_var_int_element(ts_stretch_cell(deopt(idx1), idx2, rows, columns), xs, y);
predicate array_var_bool_element2d(var opt int: idx1, var int: idx2, set of int: rows, set of int: columns,
                                   array [int] of var bool: xs, var bool: y) =
  array_var_bool_element(ts_stretch_cell(deopt(idx1), idx2, rows, columns), xs, y);

% The index in a flat array.
function var int: ts_stretch_cell(var int: row, var int: column, set of int: rows, set of int: columns) =
  let { constraint column in columns } in (row - min(rows)) * card(columns) + column - min(columns) + 1;
