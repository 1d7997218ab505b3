include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  \a shortest[\p k] and \a longest[\p k] are the least and the greatest span of a stretch of \a val[\p k] in \a x, or
  0 where that value does not occur. Neither \a x nor \a val may be empty, and \a val has no repeats.
*/
predicate stretch_path_spans(array[int] of var $$E: x, array[int] of $$E: val, array[int] of var int: shortest,
                             array[int] of var int: longest) =
  stretch_check_lengths("stretch_path_spans", length(x), ["val", "shortest", "longest"],
                           [length(val), length(shortest), length(longest)])
  /\ stretch_check_values("stretch_path_spans", array1d(val))
  /\ stretch_draw(x, false)
  /\ fzn_stretch_path_spans(array1d(x), array1d(val), array1d(shortest), array1d(longest));
