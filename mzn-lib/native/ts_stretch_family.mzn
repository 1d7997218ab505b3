% The FlatZinc level of the family, which src/stretch/family.ts implements: each shape, hard or priced, and the forms
% with variable limits. A price is a total function, so it is never reified.

predicate fzn_stretch_path(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                           array [int] of int: lmax, array [int] of set of int: next);
predicate fzn_stretch_path_reif(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                                array [int] of int: lmax, array [int] of set of int: next, var bool: b);
predicate fzn_stretch_path_cost(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                                array [int] of int: lmax, array [int] of int: under, array [int] of int: over,
                                var int: cost);
predicate fzn_stretch_path_cost(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: price,
                                var int: cost);

predicate fzn_stretch_path_open(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                                array [int] of int: lmax, array [int] of set of int: next);
predicate fzn_stretch_path_open_reif(array [int] of var int: x, array [int] of set of int: parts,
                                     array [int] of int: lmin, array [int] of int: lmax,
                                     array [int] of set of int: next, var bool: b);
predicate fzn_stretch_path_open_cost(array [int] of var int: x, array [int] of set of int: parts,
                                     array [int] of int: lmin, array [int] of int: lmax, array [int] of int: under,
                                     array [int] of int: over, var int: cost);
predicate fzn_stretch_path_open_cost(array [int] of var int: x, array [int] of set of int: parts,
                                     array [int] of int: price, var int: cost);

predicate fzn_stretch_circuit(array [int] of var int: x, array [int] of set of int: parts, array [int] of int: lmin,
                              array [int] of int: lmax, array [int] of set of int: next);
predicate fzn_stretch_circuit_reif(array [int] of var int: x, array [int] of set of int: parts,
                                   array [int] of int: lmin, array [int] of int: lmax, array [int] of set of int: next,
                                   var bool: b);
predicate fzn_stretch_circuit_cost(array [int] of var int: x, array [int] of set of int: parts,
                                   array [int] of int: lmin, array [int] of int: lmax, array [int] of int: under,
                                   array [int] of int: over, var int: cost);
predicate fzn_stretch_circuit_cost(array [int] of var int: x, array [int] of set of int: parts,
                                   array [int] of int: price, var int: cost);

predicate fzn_stretch_path_after(array [int] of int: past, array [int] of var int: x, array [int] of set of int: parts,
                                 array [int] of int: lmin, array [int] of int: lmax, array [int] of set of int: next);
predicate fzn_stretch_path_after_reif(array [int] of int: past, array [int] of var int: x,
                                      array [int] of set of int: parts, array [int] of int: lmin,
                                      array [int] of int: lmax, array [int] of set of int: next, var bool: b);
predicate fzn_stretch_path_after_cost(array [int] of int: past, array [int] of var int: x,
                                      array [int] of set of int: parts, array [int] of int: lmin,
                                      array [int] of int: lmax, array [int] of int: under, array [int] of int: over,
                                      var int: cost);
predicate fzn_stretch_path_after_cost(array [int] of int: past, array [int] of var int: x,
                                      array [int] of set of int: parts, array [int] of int: price, var int: cost);

predicate fzn_stretch_path_var(array [int] of var int: x, array [int] of var int: val, array [int] of var int: lmin,
                               array [int] of var int: lmax);
predicate fzn_stretch_path_var_reif(array [int] of var int: x, array [int] of var int: val,
                                    array [int] of var int: lmin, array [int] of var int: lmax, var bool: b);

predicate fzn_stretch_circuit_var(array [int] of var int: x, array [int] of var int: val, array [int] of var int: lmin,
                                  array [int] of var int: lmax);
predicate fzn_stretch_circuit_var_reif(array [int] of var int: x, array [int] of var int: val,
                                       array [int] of var int: lmin, array [int] of var int: lmax, var bool: b);

predicate fzn_stretch_path_spans(array [int] of var int: x, array [int] of int: val, array [int] of var int: shortest,
                                 array [int] of var int: longest);
predicate fzn_stretch_path_spans_reif(array [int] of var int: x, array [int] of int: val,
                                      array [int] of var int: shortest, array [int] of var int: longest, var bool: b);

predicate fzn_pattern(array [int] of var int: x, int: k, array [int] of int: rows);
predicate fzn_pattern_reif(array [int] of var int: x, int: k, array [int] of int: rows, var bool: b);
