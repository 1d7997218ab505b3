include "stretch_runs.mzn";

/** @group globals.stretch
  A pair of neighbours in \a x is a change if \a relation ("=", "!=", "<", "<=", ">" or ">=") holds of it, and else a
  continuity. A period is a maximal run of pairs of one kind, and its size is its number of variables. The arguments
  give, for each kind, the number of periods, their least and greatest size (0 without one), and the number of pairs.
*/
predicate change_continuity(var int: nb_period_change, var int: nb_period_continuity, var int: min_size_change,
                            var int: max_size_change, var int: min_size_continuity, var int: max_size_continuity,
                            var int: nb_change, var int: nb_continuity, array[int] of var $$E: x, string: relation) =
  if stretch_check("change_continuity", exists(known in ["=", "!=", "<", "<=", ">", ">="])(relation = known),
                   "the relation is \"" ++ relation ++ "\", but must be one of =, !=, <, <=, > and >=") then
    let {
      array[int] of var int: y = [v | v in x];
      array[int] of var bool: change = [stretch_compares(y[t], relation, y[t + 1]) | t in 1..length(y) - 1];
    } in
    stretch_periods(change, nb_period_change, min_size_change, max_size_change, nb_change)
    /\ stretch_periods([not v | v in change], nb_period_continuity, min_size_continuity, max_size_continuity,
                       nb_continuity)
  endif;

predicate stretch_compares(var int: left, string: relation, var int: right) =
  if relation = "=" then left = right
  elseif relation = "!=" then left != right
  elseif relation = "<" then left < right
  elseif relation = "<=" then left <= right
  elseif relation = ">" then left > right
  else left >= right endif;

% A period has one more variable than pairs.
predicate stretch_periods(array[int] of var bool: pairs, var int: periods, var int: min_size, var int: max_size,
                          var int: number) =
  let { array[int] of var int: span = stretch_run_spans(pairs) } in
  periods = stretch_run_count(pairs, 1)
  /\ min_size = span[1] + (span[1] > 0)
  /\ max_size = span[2] + (span[2] > 0)
  /\ number = count(pairs);
