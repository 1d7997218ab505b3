include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  stretch_path with \a next, where \a occurs[\p k] is true exactly when \a val[\p k] occurs in \a x.
*/
predicate forced_shift_stretch(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                               array[int] of int: lmax, array[int] of set of $$F: next,
                               array[int] of var bool: occurs) =
  stretch_check_listed("forced_shift_stretch", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_check_lengths("forced_shift_stretch", length(x), ["val", "next", "occurs"],
                           [length(val), length(next), length(occurs)])
  /\ stretch_draw(x, false)
  /\ fzn_forced_shift_stretch(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax),
                              stretch_finite_sets(next), array1d(occurs));
