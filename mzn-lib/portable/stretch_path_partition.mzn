include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  stretch_path where a stretch is a maximal run of values from one of the \a parts, such as "any working shift". The
  parts are disjoint and not empty.
*/
predicate stretch_path_partition(array[int] of var $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                                 array[int] of int: lmax) =
  stretch_check_parts("stretch_path_partition", length(x), array1d(parts), array1d(lmin), array1d(lmax))
  /\ stretch_draw(x, false, array1d(parts))
  /\ fzn_stretch_path_partition(array1d(x), stretch_finite_sets(parts), stretch_finite(lmin), stretch_finite(lmax));
