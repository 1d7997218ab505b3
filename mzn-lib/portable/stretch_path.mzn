include "stretch_calls.mzn";

/** @group globals.stretch
  Every stretch (maximal run of equal values) of \a val[\p k] in \a x has a span in \a lmin[\p k]..\a lmax[\p k]. A
  listed value need not occur, \a lmax = 0 forbids it, and other values, absent among them, are free. Neither \a x nor
  \a val may be empty, \a val has no repeats, and 0 <= \a lmin <= \a lmax and \a lmin <= length(\a x).
*/
predicate stretch_path(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                       array[int] of int: lmax) =
  stretch_limits("stretch_path", "path", [], x, stretch_val_names("stretch_path", val), stretch_singletons(val), lmin,
                 lmax, [], false);

/** @group globals.stretch
  The value right after a stretch of \a val[\p k] is in \a next[\p k]. Anything may follow an unlisted value.
*/
predicate stretch_path(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                       array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_limits("stretch_path", "path", [], x, stretch_val_names("stretch_path", val), stretch_singletons(val), lmin,
                 lmax, next, true);

/** @group globals.stretch
  A stretch is a maximal run of values from one of the \a parts, which are disjoint and not empty.
*/
predicate stretch_path(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                       array[int] of int: lmax) =
  stretch_limits("stretch_path", "path", [], x, stretch_part_names("stretch_path", parts), stretch_finite_sets(parts),
                 lmin, lmax, [], false);
predicate stretch_path(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                       array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_limits("stretch_path", "path", [], x, stretch_part_names("stretch_path", parts), stretch_finite_sets(parts),
                 lmin, lmax, next, true);

/** @group globals.stretch
  The listed values are the index set of the other arrays, typically an enum. For Booleans it is within 0..1.
*/
predicate stretch_path(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax) =
  stretch_path(x, stretch_index_values("stretch_path", ["lmin", "lmax"], index_set(lmin), [index_set(lmax)]), lmin,
               lmax);
predicate stretch_path(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax,
                       array[$$E] of set of $$F: next) =
  stretch_path(x,
               stretch_index_values("stretch_path", ["lmin", "lmax", "next"],
                                    index_set(lmin), [index_set(lmax), index_set(next)]),
               lmin, lmax, next);
predicate stretch_path(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax) =
  stretch_path([bool2int(v) | v in x], lmin, lmax);
predicate stretch_path(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax,
                       array[int] of set of $$F: next) =
  stretch_path([bool2int(v) | v in x], lmin, lmax, next);

/** @group globals.stretch
  The solver chooses \a val, \a lmin or \a lmax. The restrictions of stretch_path on their elements become
  constraints.
*/
predicate stretch_path(array[int] of var opt $$E: x, array[int] of var $$E: val, array[int] of var int: lmin,
                       array[int] of var int: lmax) =
  stretch_chosen_limits("stretch_path", x, val, lmin, lmax);
predicate stretch_path(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of var int: lmin,
                       array[int] of var int: lmax) =
  stretch_chosen_limits("stretch_path", stretch_part_numbers("stretch_path", x, parts), 1..length(parts), lmin, lmax);
predicate stretch_path(array[int] of var opt $$E: x, array[$$E] of var int: lmin, array[$$E] of var int: lmax) =
  stretch_chosen_limits("stretch_path", x,
                        stretch_index_values("stretch_path", ["lmin", "lmax"], index_set(lmin), [index_set(lmax)]),
                        lmin, lmax);
predicate stretch_path(array[int] of var opt bool: x, array[int] of var int: lmin, array[int] of var int: lmax) =
  stretch_path([bool2int(v) | v in x], lmin, lmax);
