include "stretch_runs.mzn";

/** @group globals.stretch
  A group is a maximal run of two or more members of \a values in \a x. There are \a ngroup of them, with spans from
  \a min_size to \a max_size, which are 0 without one. \a nval counts every member, isolated or not.
*/
predicate group_skip_isolated_item(var int: ngroup, var int: min_size, var int: max_size, var int: nval,
                                   array[int] of var opt $$E: x, set of $$E: values) =
  let {
    array[int] of var bool: member = stretch_members(x, values);
    array[int] of var bool: grouped = [
      member[t] /\ exists(u in {t - 1, t + 1} intersect index_set(member))(member[u]) | t in index_set(member)];
  } in
  ngroup = stretch_run_count(member, 2) /\ stretch_runs(grouped, min_size, max_size) /\ nval = count(member);
