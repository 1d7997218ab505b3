predicate fzn_sliding_sum(int: low, int: up, int: seq, array [int] of var int: vs);
