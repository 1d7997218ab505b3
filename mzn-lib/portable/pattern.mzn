include "stretch_calls.mzn";

% The arguments have separate type variables because MiniZinc 2.6 crashes on one that spans different dimensions.
/** @group globals.stretch
  The values of every \p k successive stretches of \a x form a row of \a patterns, which has \p k > 1 columns and no
  equal neighbours in a row. Fewer than \p k stretches always satisfy it.
*/
predicate pattern(array[int] of var opt $$E: x, array[int, int] of $$F: patterns) =
  let { int: k = card(index_set_2of2(patterns)); array[int] of int: rows = [v + 0 | v in patterns] } in
  stretch_check("pattern", k > 1, "patterns needs at least 2 columns, but has \(k)")
  /\ forall(i in 2..length(rows) where (i - 1) mod k > 0 /\ rows[i - 1] = rows[i])(stretch_check("pattern", false,
       "row \((i - 1) div k + 1) has value \(array1d(patterns)[i]) twice running, from column \((i - 1) mod k)"))
  /\ if length(x) < k then true else fzn_pattern(stretch_values(x, [array2set(rows)]), k, rows) endif;
