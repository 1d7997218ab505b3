include "stretch_windows.mzn";

predicate fzn_sliding_sum_reif(int: low, int: up, int: window_size, array [int] of var int: xs, var bool: b) =
  stretch_window_sums_reif(low, up, window_size, array1d(xs), b);
