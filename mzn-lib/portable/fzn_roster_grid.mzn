% Internal. The FlatZinc level of roster_grid, of which other solvers get nothing.
function ann: fzn_roster_grid(array[int] of var $$E: x, array[int] of int: extents, int: rows, int: positions) =
  empty_annotation;
