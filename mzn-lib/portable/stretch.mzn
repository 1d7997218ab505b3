include "stretch_calls.mzn";

/** @group globals.stretch
  stretch_path in JaCoP's order of arguments, where \a x may hold only listed values. A value whose \a lmin exceeds
  the length of \a x cannot occur.
*/
predicate stretch(array[int] of $$E: val, array[int] of int: lmin, array[int] of int: lmax,
                  array[int] of var opt $$E: x) =
  stretch_only_listed(stretch_val_names("stretch", val), stretch_singletons(val), lmin, lmax, x);
predicate stretch(array[int] of set of $$E: parts, array[int] of int: lmin, array[int] of int: lmax,
                  array[int] of var opt $$E: x) =
  stretch_only_listed(stretch_part_names("stretch", parts), stretch_finite_sets(parts), lmin, lmax, x);
predicate stretch(array[$$E] of int: lmin, array[$$E] of int: lmax, array[int] of var opt $$E: x) =
  stretch(stretch_index_values("stretch", ["lmin", "lmax"], index_set(lmin), [index_set(lmax)]), lmin, lmax, x);
predicate stretch(array[int] of int: lmin, array[int] of int: lmax, array[int] of var opt bool: x) =
  stretch(lmin, lmax, [bool2int(v) | v in x]);

predicate stretch_only_listed(array[int] of string: names, array[int] of set of int: parts, array[int] of int: lmin,
                              array[int] of int: lmax, array[int] of var opt $$E: x) =
  stretch_limits("stretch", "path", [], x, names, parts, lmin, lmax, [], false)
  /\ forall(v in stretch_values(x, parts))(v in array_union(parts));
