include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  stretch_path in JaCoP's order of arguments, where \a x may hold only the values in \a val.
*/
predicate stretch(array[int] of $$E: val, array[int] of int: lmin, array[int] of int: lmax, array[int] of var $$E: x) =
  stretch_check_listed("stretch", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_draw(x, false)
  /\ fzn_stretch(array1d(val), stretch_finite(lmin), stretch_finite(lmax), array1d(x));
