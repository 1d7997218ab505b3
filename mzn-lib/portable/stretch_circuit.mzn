include "stretch_calls.mzn";

/** @group globals.stretch
  stretch_path with the last position of \a x next to the first. One value throughout is one stretch of span length(\a
  x), with no successor. \a lmin may be negative.
*/
predicate stretch_circuit(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                          array[int] of int: lmax) =
  stretch_limits("stretch_circuit", "circuit", [], x, stretch_val_names("stretch_circuit", val),
                 stretch_singletons(val), lmin, lmax, [], false);

/** @group globals.stretch
  The value right after a stretch of \a val[\p k] is in \a next[\p k]. Anything may follow an unlisted value.
*/
predicate stretch_circuit(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                          array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_limits("stretch_circuit", "circuit", [], x, stretch_val_names("stretch_circuit", val),
                 stretch_singletons(val), lmin, lmax, next, true);

/** @group globals.stretch
  A stretch is a maximal run of values from one of the \a parts, which are disjoint and not empty.
*/
predicate stretch_circuit(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                          array[int] of int: lmax) =
  stretch_limits("stretch_circuit", "circuit", [], x, stretch_part_names("stretch_circuit", parts),
                 stretch_finite_sets(parts), lmin, lmax, [], false);
predicate stretch_circuit(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                          array[int] of int: lmax, array[int] of set of $$F: next) =
  stretch_limits("stretch_circuit", "circuit", [], x, stretch_part_names("stretch_circuit", parts),
                 stretch_finite_sets(parts), lmin, lmax, next, true);

/** @group globals.stretch
  The listed values are the index set of the other arrays, typically an enum. For Booleans it is within 0..1.
*/
predicate stretch_circuit(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax) =
  stretch_circuit(x, stretch_index_values("stretch_circuit", ["lmin", "lmax"], index_set(lmin), [index_set(lmax)]),
                  lmin, lmax);
predicate stretch_circuit(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax,
                          array[$$E] of set of $$F: next) =
  stretch_circuit(x,
                  stretch_index_values("stretch_circuit", ["lmin", "lmax", "next"],
                                       index_set(lmin), [index_set(lmax), index_set(next)]),
                  lmin, lmax, next);
predicate stretch_circuit(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax) =
  stretch_circuit([bool2int(v) | v in x], lmin, lmax);
predicate stretch_circuit(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax,
                          array[int] of set of $$F: next) =
  stretch_circuit([bool2int(v) | v in x], lmin, lmax, next);

/** @group globals.stretch
  The solver chooses \a val, \a lmin or \a lmax. The restrictions of stretch_path on their elements become
  constraints.
*/
predicate stretch_circuit(array[int] of var opt $$E: x, array[int] of var $$E: val, array[int] of var int: lmin,
                          array[int] of var int: lmax) =
  stretch_chosen_limits("stretch_circuit", x, val, lmin, lmax);
predicate stretch_circuit(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of var int: lmin,
                          array[int] of var int: lmax) =
  stretch_chosen_limits("stretch_circuit", stretch_part_numbers("stretch_circuit", x, parts), 1..length(parts), lmin,
                        lmax);
predicate stretch_circuit(array[int] of var opt $$E: x, array[$$E] of var int: lmin, array[$$E] of var int: lmax) =
  stretch_chosen_limits("stretch_circuit", x,
                        stretch_index_values("stretch_circuit", ["lmin", "lmax"], index_set(lmin), [index_set(lmax)]),
                        lmin, lmax);
predicate stretch_circuit(array[int] of var opt bool: x, array[int] of var int: lmin, array[int] of var int: lmax) =
  stretch_circuit([bool2int(v) | v in x], lmin, lmax);
