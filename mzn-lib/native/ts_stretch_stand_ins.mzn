% At -O3 and above, MiniZinc first compiles the model for Gecode, to narrow its domains. Version 2.10 leaves this library
% out of that pass, but 2.6 hides only the files that Gecode's own library has, redefinitions.mzn among them. So the pass
% gets these stand-ins, which tell it less. Each has an optional argument: where both are seen, the declaration in
% redefinitions.mzn is more specific, and wins.

annotation relax_and_reconstruct(array [int] of var int: x, int: percentage, array [int] of int: y);

test ts_stretch_is_presolving(opt int: pass) = true;

% Without a variable of its own, newer compilers would copy each stand-in for fixed arguments, and prefer the copy.
predicate ts_stretch_stand_in(var int: pass) =
  let { var bool: unknown } in assert(ts_stretch_is_presolving(0), "ts-stretch's fzn_ predicates take no optional values");

predicate fzn_all_different_int_reif(array [int] of var opt int: xs, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_count_neq(array [int] of var opt int: xs, var int: value, var int: n) =
  ts_stretch_stand_in(0);
predicate fzn_count_neq_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_count_leq(array [int] of var opt int: xs, var int: value, var int: n) =
  ts_stretch_stand_in(0);
predicate fzn_count_leq_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_count_lt(array [int] of var opt int: xs, var int: value, var int: n) =
  ts_stretch_stand_in(0);
predicate fzn_count_lt_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_count_geq(array [int] of var opt int: xs, var int: value, var int: n) =
  ts_stretch_stand_in(0);
predicate fzn_count_geq_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_count_gt(array [int] of var opt int: xs, var int: value, var int: n) =
  ts_stretch_stand_in(0);
predicate fzn_count_gt_reif(array [int] of var opt int: xs, var int: value, var int: n, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_regular_reif(array [int] of var opt int: xs, int: Q, int: S, array [int] of int: d, int: q0,
                           set of int: F, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_regular_set(array [int] of var opt int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                          set of int: F) =
  ts_stretch_stand_in(0);
predicate fzn_regular_set_reif(array [int] of var opt int: xs, int: Q, set of int: S, array [int] of int: d, int: q0,
                               set of int: F, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_table_int_reif(array [int] of var opt int: xs, array [int] of int: cells, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_table_bool_reif(array [int] of var opt bool: xs, array [int] of bool: cells, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_sliding_sum(int: low, int: up, int: window_size, array [int] of var opt int: xs) =
  ts_stretch_stand_in(0);
predicate fzn_int_pow_fixed(var int: x, opt int: y, var int: z) =
  if deopt(y) >= 0 then z = product(i in 1..deopt(y))(x) else z in -1..1 endif;
predicate array_var_int_element2d(var opt int: idx1, var int: idx2, set of int: rows, set of int: columns,
                                  array [int] of var int: xs, var int: y) =
  ts_stretch_stand_in(0);
predicate array_var_bool_element2d(var opt int: idx1, var int: idx2, set of int: rows, set of int: columns,
                                   array [int] of var bool: xs, var bool: y) =
  ts_stretch_stand_in(0);

predicate fzn_stretch_path(array [int] of var opt int: x, array [int] of set of int: parts, array [int] of int: lmin,
                           array [int] of int: lmax, array [int] of set of int: next) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_reif(array [int] of var opt int: x, array [int] of set of int: parts,
                                array [int] of int: lmin, array [int] of int: lmax, array [int] of set of int: next,
                                var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_cost(array [int] of var opt int: x, array [int] of set of int: parts,
                                array [int] of int: lmin, array [int] of int: lmax, array [int] of int: under,
                                array [int] of int: over, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_cost(array [int] of var opt int: x, array [int] of set of int: parts,
                                array [int] of int: price, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_open(array [int] of var opt int: x, array [int] of set of int: parts,
                                array [int] of int: lmin, array [int] of int: lmax, array [int] of set of int: next) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_open_reif(array [int] of var opt int: x, array [int] of set of int: parts,
                                     array [int] of int: lmin, array [int] of int: lmax,
                                     array [int] of set of int: next, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_open_cost(array [int] of var opt int: x, array [int] of set of int: parts,
                                     array [int] of int: lmin, array [int] of int: lmax, array [int] of int: under,
                                     array [int] of int: over, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_open_cost(array [int] of var opt int: x, array [int] of set of int: parts,
                                     array [int] of int: price, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_circuit(array [int] of var opt int: x, array [int] of set of int: parts, array [int] of int: lmin,
                              array [int] of int: lmax, array [int] of set of int: next) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_circuit_reif(array [int] of var opt int: x, array [int] of set of int: parts,
                                   array [int] of int: lmin, array [int] of int: lmax, array [int] of set of int: next,
                                   var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_circuit_cost(array [int] of var opt int: x, array [int] of set of int: parts,
                                   array [int] of int: lmin, array [int] of int: lmax, array [int] of int: under,
                                   array [int] of int: over, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_circuit_cost(array [int] of var opt int: x, array [int] of set of int: parts,
                                   array [int] of int: price, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_after(array [int] of int: past, array [int] of var opt int: x,
                                 array [int] of set of int: parts, array [int] of int: lmin, array [int] of int: lmax,
                                 array [int] of set of int: next) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_after_reif(array [int] of int: past, array [int] of var opt int: x,
                                      array [int] of set of int: parts, array [int] of int: lmin,
                                      array [int] of int: lmax, array [int] of set of int: next, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_after_cost(array [int] of int: past, array [int] of var opt int: x,
                                      array [int] of set of int: parts, array [int] of int: lmin,
                                      array [int] of int: lmax, array [int] of int: under, array [int] of int: over,
                                      var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_after_cost(array [int] of int: past, array [int] of var opt int: x,
                                      array [int] of set of int: parts, array [int] of int: price, var int: cost) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_var(array [int] of var opt int: x, array [int] of var int: val, array [int] of var int: lmin,
                               array [int] of var int: lmax) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_var_reif(array [int] of var opt int: x, array [int] of var int: val,
                                    array [int] of var int: lmin, array [int] of var int: lmax, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_circuit_var(array [int] of var opt int: x, array [int] of var int: val,
                                  array [int] of var int: lmin, array [int] of var int: lmax) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_circuit_var_reif(array [int] of var opt int: x, array [int] of var int: val,
                                       array [int] of var int: lmin, array [int] of var int: lmax, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_spans(array [int] of var opt int: x, array [int] of int: val,
                                 array [int] of var int: shortest, array [int] of var int: longest) =
  ts_stretch_stand_in(0);
predicate fzn_stretch_path_spans_reif(array [int] of var opt int: x, array [int] of int: val,
                                      array [int] of var int: shortest, array [int] of var int: longest, var bool: b) =
  ts_stretch_stand_in(0);
predicate fzn_pattern(array [int] of var opt int: x, int: k, array [int] of int: rows) =
  ts_stretch_stand_in(0);
predicate fzn_pattern_reif(array [int] of var opt int: x, int: k, array [int] of int: rows, var bool: b) =
  ts_stretch_stand_in(0);
