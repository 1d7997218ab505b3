predicate fzn_count_leq(array [int] of var int: x, var int: value, var int: bound);
