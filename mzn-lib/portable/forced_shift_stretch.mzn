include "stretch_calls.mzn";

/** @group globals.stretch
  stretch_path with \a next, where \a occurs[\p k] is true exactly when \a val[\p k], or a value of \a parts[\p k],
  occurs in \a x.
*/
predicate forced_shift_stretch(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                               array[int] of int: lmax, array[int] of set of $$F: next,
                               array[int] of var bool: occurs) =
  stretch_forced(x, stretch_val_names("forced_shift_stretch", val), stretch_singletons(val), lmin, lmax, next,
                 array1d(occurs));
predicate forced_shift_stretch(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                               array[int] of int: lmax, array[int] of set of $$F: next,
                               array[int] of var bool: occurs) =
  stretch_forced(x, stretch_part_names("forced_shift_stretch", parts), stretch_finite_sets(parts), lmin, lmax, next,
                 array1d(occurs));
predicate forced_shift_stretch(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax,
                               array[$$E] of set of $$F: next, array[$$E] of var bool: occurs) =
  forced_shift_stretch(x,
                       stretch_index_values("forced_shift_stretch", ["lmin", "lmax", "next", "occurs"],
                                            index_set(lmin), [index_set(lmax), index_set(next), index_set(occurs)]),
                       lmin, lmax, next, occurs);
predicate forced_shift_stretch(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax,
                               array[int] of set of $$F: next, array[int] of var bool: occurs) =
  forced_shift_stretch([bool2int(v) | v in x], lmin, lmax, next, occurs);

predicate stretch_forced(array[int] of var opt $$E: x, array[int] of string: names, array[int] of set of int: parts,
                         array[int] of int: lmin, array[int] of int: lmax, array[int] of set of int: next,
                         array[int] of var bool: occurs) =
  let { array[int] of var int: values = stretch_values(x, parts ++ stretch_finite_sets(next)) } in
  if stretch_check_listing("forced_shift_stretch", "path", length(x), names, ["occurs"], [length(occurs)]) then
    stretch_limits("forced_shift_stretch", "path", [], x, names, parts, lmin, lmax, next, true)
    /\ forall(k in index_set(parts))(occurs[k] <-> exists(v in values)(v in parts[k]))
  endif;
