predicate fzn_subcircuit(array [int] of var int: x) =
  if length(x) = 0 then true else fzn_subcircuit_from(x, min(index_set(x))) endif;
predicate fzn_subcircuit_from(array [int] of var int: x, int: first);
