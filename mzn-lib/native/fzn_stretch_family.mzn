% The family's stand-ins: see ts_stretch_stand_ins.mzn. ts_stretch_family.mzn declares the solver's own.
include "../portable/stretch_automaton.mzn";
include "../portable/stretch_counters.mzn";
include "../portable/stretch_pattern.mzn";
include "../portable/stretch_prices.mzn";
include "ts_stretch_stand_ins.mzn";

predicate fzn_stretch_path(array[int] of var opt int: x, array[int] of set of int: parts, array[int] of int: lmin,
                           array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("path", ts_stretch_plain(x), parts, lmin, lmax, next);
predicate fzn_stretch_path_cost(array[int] of var opt int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                array[int] of int: lmax, array[int] of int: under, array[int] of int: over,
                                var int: cost) =
  cost = stretch_counted_cost("path", [], ts_stretch_plain(x), parts, lmin, lmax, under, over);
predicate fzn_stretch_path_cost(array[int] of var opt int: x, array[int] of set of int: parts, array[int] of int: price,
                                var int: cost) =
  cost = stretch_counted_cost("path", [], ts_stretch_plain(x), parts, price);
predicate fzn_stretch_path_open(array[int] of var opt int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("open", ts_stretch_plain(x), parts, lmin, lmax, next);
predicate fzn_stretch_path_open_cost(array[int] of var opt int: x, array[int] of set of int: parts,
                                     array[int] of int: lmin, array[int] of int: lmax, array[int] of int: under,
                                     array[int] of int: over, var int: cost) =
  cost = stretch_counted_cost("open", [], ts_stretch_plain(x), parts, lmin, lmax, under, over);
predicate fzn_stretch_path_open_cost(array[int] of var opt int: x, array[int] of set of int: parts,
                                     array[int] of int: price, var int: cost) =
  cost = stretch_counted_cost("open", [], ts_stretch_plain(x), parts, price);
predicate fzn_stretch_circuit(array[int] of var opt int: x, array[int] of set of int: parts, array[int] of int: lmin,
                              array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("circuit", ts_stretch_plain(x), parts, lmin, lmax, next);
predicate fzn_stretch_circuit_cost(array[int] of var opt int: x, array[int] of set of int: parts,
                                   array[int] of int: lmin, array[int] of int: lmax, array[int] of int: under,
                                   array[int] of int: over, var int: cost) =
  cost = stretch_counted_cost("circuit", [], ts_stretch_plain(x), parts, lmin, lmax, under, over);
predicate fzn_stretch_circuit_cost(array[int] of var opt int: x, array[int] of set of int: parts,
                                   array[int] of int: price, var int: cost) =
  cost = stretch_counted_cost("circuit", [], ts_stretch_plain(x), parts, price);
predicate fzn_stretch_path_after(array[int] of int: past, array[int] of var opt int: x, array[int] of set of int: parts,
                                 array[int] of int: lmin, array[int] of int: lmax, array[int] of set of int: next) =
  stretch_after(past, ts_stretch_plain(x), parts, lmin, lmax, next);
predicate fzn_stretch_path_after_cost(array[int] of int: past, array[int] of var opt int: x,
                                      array[int] of set of int: parts, array[int] of int: lmin, array[int] of int: lmax,
                                      array[int] of int: under, array[int] of int: over, var int: cost) =
  cost = stretch_counted_cost("after", past, ts_stretch_plain(x), parts, lmin, lmax, under, over);
predicate fzn_stretch_path_after_cost(array[int] of int: past, array[int] of var opt int: x,
                                      array[int] of set of int: parts, array[int] of int: price, var int: cost) =
  cost = stretch_counted_cost("after", past, ts_stretch_plain(x), parts, price);
predicate fzn_stretch_path_var(array[int] of var opt int: x, array[int] of var int: val, array[int] of var int: lmin,
                               array[int] of var int: lmax) =
  stretch_variable(false, ts_stretch_plain(x), val, lmin, lmax);
predicate fzn_stretch_circuit_var(array[int] of var opt int: x, array[int] of var int: val, array[int] of var int: lmin,
                                  array[int] of var int: lmax) =
  stretch_variable(true, ts_stretch_plain(x), val, lmin, lmax);
predicate fzn_stretch_path_spans(array[int] of var opt int: x, array[int] of int: val, array[int] of var int: shortest,
                                 array[int] of var int: longest) =
  stretch_extremes(ts_stretch_plain(x), val, shortest, longest);
predicate fzn_pattern(array[int] of var opt int: x, int: k, array[int] of int: rows) =
  stretch_pattern(ts_stretch_plain(x), array2d(1..length(rows) div k, 1..k, rows));
