include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  stretch_path for a window cut from a longer plan: the first and the last stretch of \a x are exempt from \a lmin,
  but not from \a lmax. \a lmin may exceed the length of \a x.
*/
predicate stretch_path_open(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                            array[int] of int: lmax) =
  stretch_check_listed("stretch_path_open", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_draw(x, false)
  /\ fzn_stretch_path_open(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax));

/** @group globals.stretch
  stretch_path_open where the listed values are the index set of \a lmin and \a lmax, typically an enum.
*/
predicate stretch_path_open(array[int] of var $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax) =
  stretch_path_open(x, stretch_index_values("stretch_path_open", lmin, lmax), array1d(lmin), array1d(lmax));

/** @group globals.stretch
  The same for Booleans, where index 0 stands for false and index 1 for true.
*/
predicate stretch_path_open(array[int] of var bool: x, array[int] of int: lmin, array[int] of int: lmax) =
  stretch_path_open([bool2int(v) | v in x], lmin, lmax);

/** @group globals.stretch
  stretch_path_open where the value right after a stretch of \a val[\p k] is in \a next[\p k]. Anything may follow an
  unlisted value.
*/
predicate stretch_path_open(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                            array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_check_listed("stretch_path_open", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_check_lengths("stretch_path_open", length(x), ["val", "next"], [length(val), length(next)])
  /\ stretch_draw(x, false)
  /\ fzn_stretch_path_open(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax),
                           stretch_finite_sets(next));
