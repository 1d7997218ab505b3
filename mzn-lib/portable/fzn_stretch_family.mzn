% Internal. The FlatZinc level of the family, decomposed for any solver. Arguments are checked, and arrays count from 1.
include "stretch_automaton.mzn";
include "stretch_counters.mzn";
include "stretch_pattern.mzn";

predicate fzn_stretch_path(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                           array[int] of int: lmax) =
  fzn_stretch_path(x, val, lmin, lmax, []);

predicate fzn_stretch_path(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                           array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("path", x, [{v} | v in val], lmin, lmax, next);

predicate fzn_stretch_path_open(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                                array[int] of int: lmax) =
  fzn_stretch_path_open(x, val, lmin, lmax, []);

predicate fzn_stretch_path_open(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                                array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("open", x, [{v} | v in val], lmin, lmax, next);

predicate fzn_stretch_circuit(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                              array[int] of int: lmax) =
  fzn_stretch_circuit(x, val, lmin, lmax, []);

predicate fzn_stretch_circuit(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                              array[int] of int: lmax, array[int] of set of int: next) =
  stretch_fixed_limits("circuit", x, [{v} | v in val], lmin, lmax, next);

predicate fzn_stretch_path_partition(array[int] of var int: x, array[int] of set of int: parts, array[int] of int: lmin,
                                     array[int] of int: lmax) =
  stretch_fixed_limits("path", x, parts, lmin, lmax, []);

predicate fzn_stretch_circuit_partition(array[int] of var int: x, array[int] of set of int: parts,
                                        array[int] of int: lmin, array[int] of int: lmax) =
  stretch_fixed_limits("circuit", x, parts, lmin, lmax, []);

predicate fzn_stretch_path_var(array[int] of var int: x, array[int] of var int: val, array[int] of var int: lmin,
                               array[int] of var int: lmax) =
  stretch_variable(false, x, val, lmin, lmax);

predicate fzn_stretch_circuit_var(array[int] of var int: x, array[int] of var int: val, array[int] of var int: lmin,
                                  array[int] of var int: lmax) =
  stretch_variable(true, x, val, lmin, lmax);

predicate fzn_stretch(array[int] of int: val, array[int] of int: lmin, array[int] of int: lmax,
                      array[int] of var int: x) =
  forall(v in x)(v in array2set(val)) /\ fzn_stretch_path(x, val, lmin, lmax);

predicate fzn_forced_shift_stretch(array[int] of var int: x, array[int] of int: val, array[int] of int: lmin,
                                   array[int] of int: lmax, array[int] of set of int: next,
                                   array[int] of var bool: occurs) =
  fzn_stretch_path(x, val, lmin, lmax, next)
  /\ forall(k in index_set(val))(occurs[k] <-> exists(v in x)(v = val[k]));

predicate fzn_stretch_path_spans(array[int] of var int: x, array[int] of int: val, array[int] of var int: shortest,
                                 array[int] of var int: longest) =
  stretch_extremes(x, val, shortest, longest);

predicate fzn_pattern(array[int] of var int: x, int: k, array[int] of int: rows) =
  stretch_pattern(x, array2d(1..length(rows) div k, 1..k, rows));
