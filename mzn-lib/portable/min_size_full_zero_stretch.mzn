include "stretch_runs.mzn";

/** @group globals.stretch
  \a minsize is at least the least span of a run of zeros that touches neither end of \a x, or at least length(\a x)
  where there is none.
*/
predicate min_size_full_zero_stretch(var int: minsize, array[int] of var opt int: x) =
  let {
    array[int] of var bool: zero = stretch_members(x, {0});
    int: n = length(x);
    array[int] of var bool: leading = stretch_leading(zero);
    array[int] of var bool: trailing = reverse(stretch_leading(reverse(zero)));
    var int: shortest = stretch_run_spans([zero[t] /\ not leading[t] /\ not trailing[t] | t in 1..n])[1];
  } in minsize >= shortest /\ (shortest > 0 \/ minsize >= n);

% Which positions are in the run that the sequence starts with.
function array[int] of var bool: stretch_leading(array[int] of var bool: member) :: promise_total =
  let {
    array[index_set(member)] of var bool: leading;
    constraint forall(t in index_set(member))(leading[t] <-> member[t] /\ if t > 1 then leading[t - 1] endif);
  } in leading;
