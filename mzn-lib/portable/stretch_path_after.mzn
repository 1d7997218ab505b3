include "stretch_calls.mzn";

% past has a type variable of its own, because MiniZinc 2.6 takes `[]` for another enum than that of x.
/** @group globals.stretch
  stretch_path where \a x continues the fixed sequence \a past, and its last stretch is exempt from \a lmin. A stretch
  of \a past that is too long already just has to end. \a lmin may exceed the length of \a x, and \a past and \a x may
  be empty.
*/
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt $$E: x, array[int] of $$E: val,
                             array[int] of int: lmin, array[int] of int: lmax) =
  stretch_limits("stretch_path_after", "after", past, x, stretch_val_names("stretch_path_after", val),
                 stretch_singletons(val), lmin, lmax, [], false);

/** @group globals.stretch
  The value right after a stretch of \a val[\p k] is in \a next[\p k], from the last value of \a past on. Anything may
  follow an unlisted value.
*/
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt $$E: x, array[int] of $$E: val,
                             array[int] of int: lmin, array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_limits("stretch_path_after", "after", past, x, stretch_val_names("stretch_path_after", val),
                 stretch_singletons(val), lmin, lmax, next, true);

/** @group globals.stretch
  A stretch is a maximal run of values from one of the \a parts, which are disjoint and not empty.
*/
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                             array[int] of int: lmin, array[int] of int: lmax) =
  stretch_limits("stretch_path_after", "after", past, x, stretch_part_names("stretch_path_after", parts),
                 stretch_finite_sets(parts), lmin, lmax, [], false);
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                             array[int] of int: lmin, array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_limits("stretch_path_after", "after", past, x, stretch_part_names("stretch_path_after", parts),
                 stretch_finite_sets(parts), lmin, lmax, next, true);

/** @group globals.stretch
  The listed values are the index set of the other arrays, typically an enum. For Booleans it is within 0..1.
*/
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt $$E: x, array[$$E] of int: lmin,
                             array[$$E] of int: lmax) =
  stretch_path_after(past, x,
                     stretch_index_values("stretch_path_after", ["lmin", "lmax"], index_set(lmin), [index_set(lmax)]),
                     lmin, lmax);
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt $$E: x, array[$$E] of int: lmin,
                             array[$$E] of int: lmax, array[$$E] of set of $$F: next) =
  stretch_path_after(past, x,
                     stretch_index_values("stretch_path_after", ["lmin", "lmax", "next"],
                                          index_set(lmin), [index_set(lmax), index_set(next)]),
                     lmin, lmax, next);
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt bool: x, array[int] of int: lmin,
                             array[int] of int: lmax) =
  stretch_path_after(past, [bool2int(v) | v in x], lmin, lmax);
predicate stretch_path_after(array[int] of opt $$P: past, array[int] of var opt bool: x, array[int] of int: lmin,
                             array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_path_after(past, [bool2int(v) | v in x], lmin, lmax, next);
