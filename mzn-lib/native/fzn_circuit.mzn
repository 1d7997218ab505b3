predicate fzn_circuit(array [int] of var int: x) =
  if length(x) = 0 then true else fzn_circuit_from(x, min(index_set(x))) endif;
predicate fzn_circuit_from(array [int] of var int: x, int: first);
