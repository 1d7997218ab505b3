include "stretch_runs.mzn";

/** @group globals.stretch
  A group is a maximal run of members of \a values in \a x. There are \a ngroup of them, with spans from \a min_size
  to \a max_size, and \a nval members in all. The runs of other values, those at the ends included, have spans from \a
  min_dist to \a max_dist. The least and the greatest of no spans is 0.
*/
predicate group(var int: ngroup, var int: min_size, var int: max_size, var int: min_dist, var int: max_dist,
                var int: nval, array[int] of var opt $$E: x, set of $$E: values) =
  let { array[int] of var bool: member = stretch_members(x, values) } in
  ngroup = stretch_run_count(member, 1)
  /\ stretch_runs(member, min_size, max_size)
  /\ stretch_runs([not v | v in member], min_dist, max_dist)
  /\ nval = count(member);
