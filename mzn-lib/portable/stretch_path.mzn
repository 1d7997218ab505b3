include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  Every stretch (maximal run of equal values) of \a val[\p k] in \a x has a span in \a lmin[\p k]..\a lmax[\p k]. A
  listed value need not occur, \a lmax = 0 forbids it, and other values are free.

  Neither \a x nor \a val may be empty, \a val has no repeats, and 0 <= \a lmin <= \a lmax and
  \a lmin <= length(\a x).
*/
predicate stretch_path(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                       array[int] of int: lmax) =
  stretch_check_listed("stretch_path", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_draw(x, false)
  /\ fzn_stretch_path(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax));

/** @group globals.stretch
  stretch_path where the listed values are the index set of \a lmin and \a lmax, typically an enum.
*/
predicate stretch_path(array[int] of var $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax) =
  stretch_path(x, stretch_index_values("stretch_path", lmin, lmax), array1d(lmin), array1d(lmax));

/** @group globals.stretch
  The same for Booleans, where index 0 stands for false and index 1 for true.
*/
predicate stretch_path(array[int] of var bool: x, array[int] of int: lmin, array[int] of int: lmax) =
  stretch_path([bool2int(v) | v in x], lmin, lmax);

/** @group globals.stretch
  stretch_path where the value right after a stretch of \a val[\p k] is in \a next[\p k]. Anything may follow an
  unlisted value.
*/
predicate stretch_path(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                       array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_check_listed("stretch_path", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_check_lengths("stretch_path", length(x), ["val", "next"], [length(val), length(next)])
  /\ stretch_draw(x, false)
  /\ fzn_stretch_path(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax), stretch_finite_sets(next));

/** @group globals.stretch
  stretch_path where the solver chooses \a val, \a lmin or \a lmax. The restrictions on their elements become
  constraints.
*/
predicate stretch_path(array[int] of var $$E: x, array[int] of var $$E: val, array[int] of var int: lmin,
                       array[int] of var int: lmax) =
  stretch_check_lengths("stretch_path", length(x), ["val", "lmin", "lmax"],
                           [length(val), length(lmin), length(lmax)])
  /\ stretch_draw(x, false)
  /\ fzn_stretch_path_var(array1d(x), array1d(val), array1d(lmin), array1d(lmax));
