include "fzn_stretch_family.mzn";
include "stretch_draw.mzn";
include "stretch_restrictions.mzn";

/** @group globals.stretch
  stretch_path with the last position of \a x next to the first. One value throughout is one stretch of span
  length(\a x).
*/
predicate stretch_circuit(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                          array[int] of int: lmax) =
  stretch_check_listed("stretch_circuit", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_draw(x, true)
  /\ fzn_stretch_circuit(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax));

/** @group globals.stretch
  stretch_circuit where the listed values are the index set of \a lmin and \a lmax, typically an enum.
*/
predicate stretch_circuit(array[int] of var $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax) =
  stretch_circuit(x, stretch_index_values("stretch_circuit", lmin, lmax), array1d(lmin), array1d(lmax));

/** @group globals.stretch
  The same for Booleans, where index 0 stands for false and index 1 for true.
*/
predicate stretch_circuit(array[int] of var bool: x, array[int] of int: lmin, array[int] of int: lmax) =
  stretch_circuit([bool2int(v) | v in x], lmin, lmax);

/** @group globals.stretch
  stretch_circuit where the value right after a stretch of \a val[\p k] is in \a next[\p k]. Anything may follow an
  unlisted value, and one value throughout has no successor.
*/
predicate stretch_circuit(array[int] of var $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                          array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_check_listed("stretch_circuit", length(x), array1d(val), array1d(lmin), array1d(lmax))
  /\ stretch_check_lengths("stretch_circuit", length(x), ["val", "next"], [length(val), length(next)])
  /\ stretch_draw(x, true)
  /\ fzn_stretch_circuit(array1d(x), array1d(val), stretch_finite(lmin), stretch_finite(lmax),
                         stretch_finite_sets(next));

/** @group globals.stretch
  stretch_circuit where the solver chooses \a val, \a lmin or \a lmax. The restrictions on their elements become
  constraints.
*/
predicate stretch_circuit(array[int] of var $$E: x, array[int] of var $$E: val, array[int] of var int: lmin,
                          array[int] of var int: lmax) =
  stretch_check_lengths("stretch_circuit", length(x), ["val", "lmin", "lmax"],
                           [length(val), length(lmin), length(lmax)])
  /\ stretch_draw(x, true)
  /\ fzn_stretch_circuit_var(array1d(x), array1d(val), array1d(lmin), array1d(lmax));
