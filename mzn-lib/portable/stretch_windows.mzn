% Internal. MiniZinc's sliding_sum, with a sound reified form: the standard one, up to 2.10, lets a true call be false.
include "sliding_sum.mzn";

predicate stretch_window_sums(int: low, int: up, int: width, array[int] of var int: x) = sliding_sum(low, up, width, x);

% A window is the difference of two running totals, so nothing grows with its width.
predicate stretch_window_sums_reif(int: low, int: up, int: width, array[int] of var int: x, var bool: holds) =
  let {
    int: n = length(x);
    bool: bounded = n > 0 /\ forall(v in x)(has_bounds(v));
    set of int: Totals = if bounded then n * min(0, lb_array(x))..n * max(0, ub_array(x)) else -infinity..infinity endif;
    array[0..n] of var Totals: total;
    constraint total[0] = 0 /\ forall(t in 1..n)(total[t] = total[t - 1] + x[t]);
  } in holds <-> forall(t in width..n)(low <= total[t] - total[t - width] /\ total[t] - total[t - width] <= up);
