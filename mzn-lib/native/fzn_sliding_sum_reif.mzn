predicate fzn_sliding_sum_imp(int: low, int: up, int: seq, array [int] of var int: vs, var bool: b);

% A window is the difference of two running totals, so nothing grows with its width.
predicate fzn_sliding_sum_reif(int: low, int: up, int: seq, array [int] of var int: vs, var bool: b) =
  let {
    array [0..length(vs)] of var int: total;
    constraint total[0] = 0 /\ forall (i in 1..length(vs)) (total[i] = total[i - 1] + array1d(vs)[i]);
  } in b <-> forall (i in seq..length(vs)) (total[i] - total[i - seq] >= low /\ total[i] - total[i - seq] <= up);
