% Internal. The FlatZinc level of the family, decomposed for any solver. Arguments are checked, and arrays count from 1.
include "stretch_automaton.mzn";
include "stretch_counters.mzn";
include "stretch_pattern.mzn";
include "stretch_prices.mzn";

predicate fzn_stretch_path(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                           array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("path", x, parts, lmin, lmax, next);
predicate fzn_stretch_path_cost(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                array[int] of int: lmax, array[int] of int: under, array[int] of int: over,
                                var int: cost) =
  cost = stretch_counted_cost("path", [], x, parts, lmin, lmax, under, over);
predicate fzn_stretch_path_cost(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: price,
                                var int: cost) =
  cost = stretch_counted_cost("path", [], x, parts, price);

predicate fzn_stretch_path_open(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("open", x, parts, lmin, lmax, next);
predicate fzn_stretch_path_open_cost(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                     array[int] of int: lmax, array[int] of int: under, array[int] of int: over,
                                     var int: cost) =
  cost = stretch_counted_cost("open", [], x, parts, lmin, lmax, under, over);
predicate fzn_stretch_path_open_cost(array[int] of var int: x, array[int] of set of int: parts,
                                     array[int] of int: price, var int: cost) =
  cost = stretch_counted_cost("open", [], x, parts, price);

predicate fzn_stretch_circuit(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                              array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("circuit", x, parts, lmin, lmax, next);
predicate fzn_stretch_circuit_cost(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                   array[int] of int: lmax, array[int] of int: under, array[int] of int: over,
                                   var int: cost) =
  cost = stretch_counted_cost("circuit", [], x, parts, lmin, lmax, under, over);
predicate fzn_stretch_circuit_cost(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: price,
                                   var int: cost) =
  cost = stretch_counted_cost("circuit", [], x, parts, price);

predicate fzn_stretch_path_after(array[int] of int: past, array[int] of var int: x, array[int] of set of int: parts,
                                 array[int] of int: lmin, array[int] of int: lmax, array[int] of set of int: next) =
  stretch_after(past, x, parts, lmin, lmax, next);
predicate fzn_stretch_path_after_cost(array[int] of int: past, array[int] of var int: x,
                                      array[int] of set of int: parts, array[int] of int: lmin, array[int] of int: lmax,
                                      array[int] of int: under, array[int] of int: over, var int: cost) =
  cost = stretch_counted_cost("after", past, x, parts, lmin, lmax, under, over);
predicate fzn_stretch_path_after_cost(array[int] of int: past, array[int] of var int: x,
                                      array[int] of set of int: parts, array[int] of int: price, var int: cost) =
  cost = stretch_counted_cost("after", past, x, parts, price);

predicate fzn_stretch_path_var(array[int] of var int: x, array[int] of var int: val, array[int] of var int: lmin,
                               array[int] of var int: lmax) =
  stretch_variable(false, x, val, lmin, lmax);

predicate fzn_stretch_circuit_var(array[int] of var int: x, array[int] of var int: val, array[int] of var int: lmin,
                                  array[int] of var int: lmax) =
  stretch_variable(true, x, val, lmin, lmax);

predicate fzn_stretch_path_spans(array[int] of var int: x, array[int] of int: val, array[int] of var int: shortest,
                                 array[int] of var int: longest) =
  stretch_extremes(x, val, shortest, longest);

predicate fzn_pattern(array[int] of var int: x, int: k, array[int] of int: rows) =
  stretch_pattern(x, array2d(1..length(rows) div k, 1..k, rows));
