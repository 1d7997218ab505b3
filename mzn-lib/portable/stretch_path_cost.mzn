include "stretch_calls.mzn";

/** @group globals.stretch
  The sum of the prices of the stretches of listed values in \a x. A stretch of \a val[\p k] pays \a under[\p k] for
  each position that its span lacks of \a lmin[\p k], and \a over[\p k] for each one past \a lmax[\p k]. Weights are
  at least 0, and 0 <= \a lmin <= \a lmax.
*/
function var int: stretch_path_cost(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                                    array[int] of int: lmax, array[int] of int: under, array[int] of int: over) =
  stretch_cost("stretch_path_cost", "path", [], x, stretch_val_names("stretch_path_cost", val), stretch_singletons(val),
               lmin, lmax, under, over);

/** @group globals.stretch
  A stretch of \a val[\p k] pays the column of its span in row \p k of \a price, or the last column if it is longer.
*/
function var int: stretch_path_cost(array[int] of var opt $$E: x, array[int] of $$E: val,
                                    array[int, int] of int: price) =
  stretch_cost("stretch_path_cost", "path", [], x, stretch_val_names("stretch_path_cost", val), stretch_singletons(val),
               price);

/** @group globals.stretch
  A stretch is a maximal run of values from one of the \a parts, which are disjoint and not empty.
*/
function var int: stretch_path_cost(array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                                    array[int] of int: lmin, array[int] of int: lmax, array[int] of int: under,
                                    array[int] of int: over) =
  stretch_cost("stretch_path_cost", "path", [], x, stretch_part_names("stretch_path_cost", parts),
               stretch_finite_sets(parts), lmin, lmax, under, over);
function var int: stretch_path_cost(array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                                    array[int, int] of int: price) =
  stretch_cost("stretch_path_cost", "path", [], x, stretch_part_names("stretch_path_cost", parts),
               stretch_finite_sets(parts), price);

/** @group globals.stretch
  The listed values are the index set of the other arrays, or of the rows. For Booleans it is within 0..1.
*/
function var int: stretch_path_cost(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax,
                                    array[$$E] of int: under, array[$$E] of int: over) =
  stretch_path_cost(x,
                    stretch_index_values("stretch_path_cost", ["lmin", "lmax", "under", "over"],
                                         index_set(lmin), [index_set(lmax), index_set(under), index_set(over)]),
                    lmin, lmax, under, over);
function var int: stretch_path_cost(array[int] of var opt $$E: x, array[$$E, int] of int: price) =
  stretch_path_cost(x, [v | v in index_set_1of2(price)], price);
function var int: stretch_path_cost(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax,
                                    array[int] of int: under, array[int] of int: over) =
  stretch_path_cost([bool2int(v) | v in x], lmin, lmax, under, over);
function var int: stretch_path_cost(array[int] of var opt bool: x, array[int, int] of int: price) =
  stretch_path_cost([bool2int(v) | v in x], price);

/** @group globals.stretch
  Each function as a predicate, with the \a cost as its last argument.
*/
predicate stretch_path_cost(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of int: lmin,
                            array[int] of int: lmax, array[int] of int: under, array[int] of int: over, var int: cost) =
  cost = stretch_path_cost(x, val, lmin, lmax, under, over);
predicate stretch_path_cost(array[int] of var opt $$E: x, array[int] of $$E: val, array[int, int] of int: price,
                            var int: cost) =
  cost = stretch_path_cost(x, val, price);
predicate stretch_path_cost(array[int] of var opt $$E: x, array[int] of set of $$E: parts, array[int] of int: lmin,
                            array[int] of int: lmax, array[int] of int: under, array[int] of int: over, var int: cost) =
  cost = stretch_path_cost(x, parts, lmin, lmax, under, over);
predicate stretch_path_cost(array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                            array[int, int] of int: price, var int: cost) =
  cost = stretch_path_cost(x, parts, price);
predicate stretch_path_cost(array[int] of var opt $$E: x, array[$$E] of int: lmin, array[$$E] of int: lmax,
                            array[$$E] of int: under, array[$$E] of int: over, var int: cost) =
  cost = stretch_path_cost(x, lmin, lmax, under, over);
predicate stretch_path_cost(array[int] of var opt $$E: x, array[$$E, int] of int: price, var int: cost) =
  cost = stretch_path_cost(x, price);
predicate stretch_path_cost(array[int] of var opt bool: x, array[int] of int: lmin, array[int] of int: lmax,
                            array[int] of int: under, array[int] of int: over, var int: cost) =
  cost = stretch_path_cost(x, lmin, lmax, under, over);
predicate stretch_path_cost(array[int] of var opt bool: x, array[int, int] of int: price, var int: cost) =
  cost = stretch_path_cost(x, price);
