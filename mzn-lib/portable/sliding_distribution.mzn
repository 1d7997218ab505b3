include "stretch_runs.mzn";
include "stretch_windows.mzn";

/** @group globals.stretch
  Every \a width neighbours in \a x hold \a val[\p k] between \a omin[\p k] and \a omax[\p k] times. \a width is at
  least 1, \a val is not empty and has no repeats, and 0 <= \a omin <= \a omax.
*/
predicate sliding_distribution(int: width, array[int] of var opt $$E: x, array[int] of $$E: val,
                               array[int] of int: omin, array[int] of int: omax) =
  stretch_windows(width, x, stretch_val_names("sliding_distribution", val), stretch_singletons(val), array1d(omin),
                  array1d(omax));

/** @group globals.stretch
  The same for disjoint \a parts, or for the index set of the limits.
*/
predicate sliding_distribution(int: width, array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                               array[int] of int: omin, array[int] of int: omax) =
  stretch_windows(width, x, stretch_part_names("sliding_distribution", parts), stretch_finite_sets(parts),
                  array1d(omin), array1d(omax));
predicate sliding_distribution(int: width, array[int] of var opt $$E: x, array[$$E] of int: omin,
                               array[$$E] of int: omax) =
  sliding_distribution(width, x, stretch_index_values("sliding_distribution", ["omin", "omax"], index_set(omin),
                                                      [index_set(omax)]), omin, omax);
predicate sliding_distribution(int: width, array[int] of var opt bool: x, array[int] of int: omin,
                               array[int] of int: omax) =
  sliding_distribution(width, [bool2int(v) | v in x], omin, omax);

predicate stretch_windows(int: width, array[int] of var opt int: x, array[int] of string: names,
                          array[int] of set of int: parts, array[int] of int: omin, array[int] of int: omax) =
  let { string: name = "sliding_distribution" } in
  if stretch_check(name, width > 0, "the width is \(width), but must be at least 1")
     /\ stretch_check_lengths(name, [names[1], "omin", "omax"], [length(parts), length(omin), length(omax)]) then
    forall(k in index_set(parts), fault in [names[k + 1] ++ " has omin \(omin[k]), which "])(
      stretch_check(name, omin[k] >= 0, fault ++ "is negative")
      /\ stretch_check(name, omin[k] <= omax[k], fault ++ "exceeds its omax \(omax[k])")
      /\ if width <= length(x) then
           stretch_window_sums(min(omin[k], width + 1), min(omax[k], width), width,
                               [bool2int(v) | v in stretch_members(x, parts[k])])
         endif)
  endif;
