predicate fzn_subcircuit(array [int] of var int: xs) =
  if length(xs) = 0 then true else fzn_subcircuit_from(xs, min(index_set(xs))) endif;
predicate fzn_subcircuit_from(array [int] of var int: xs, int: first);
