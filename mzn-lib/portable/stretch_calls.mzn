% Internal. What the overloads of the family's predicates reduce to: check the arguments, and make the FlatZinc call.
% `name` is for messages. `shape` is "path", "open", "circuit" or "after". The values of val come as parts of one
% value each. `names` is from stretch_val_names or stretch_part_names.
include "fzn_stretch_family.mzn";
include "stretch_regular.mzn";
include "stretch_restrictions.mzn";

predicate stretch_limits(string: name, string: shape, array[int] of opt int: past, array[int] of var opt int: x,
                         array[int] of string: names, array[int] of set of int: parts, array[int] of int: lmin,
                         array[int] of int: lmax, array[int] of set of int: next, bool: has_next) =
  let {
    int: n = length(x);
    % The Catalog allows a negative lmin on a circuit, and JaCoP one above the length, where the value cannot occur.
    int: lowest = if shape = "circuit" then -infinity else 0 endif;
    int: highest = if shape = "open" \/ shape = "after" \/ name = "stretch" then infinity else n endif;
  } in
  if stretch_check_listing(name, shape, n, names, ["lmin", "lmax", "next"],
                           [length(lmin), length(lmax)] ++ [length(next) | i in 1..has_next]) then
    let {
      array[int] of int: least = stretch_finite([max(0, v) | v in lmin]);
      array[int] of int: most = stretch_finite([max(0, v) | v in lmax]);
      array[int] of bool: fits = [v <= n \/ name != "stretch" | v in least];
      array[int] of set of int: after = stretch_finite_sets(next);
    } in
    forall(k in index_set(parts))(
      stretch_check_limits(name, names[k + 1], array1d(lmin)[k], array1d(lmax)[k], lowest, highest))
    /\ stretch_hard_call(shape, stretch_last_stretch(past, parts), stretch_values(x, parts ++ after), parts,
                         [fits[k] * least[k] | k in index_set(parts)],
                         [fits[k] * most[k] | k in index_set(parts)], after)
  endif;

predicate stretch_hard_call(string: shape, array[int] of int: past, array[int] of var int: x,
                            array[int] of set of int: parts, array[int] of int: lmin, array[int] of int: lmax,
                            array[int] of set of int: next) =
  if length(x) = 0 then true
  elseif shape = "path" then fzn_stretch_path(x, parts, lmin, lmax, next)
  elseif shape = "open" then fzn_stretch_path_open(x, parts, lmin, lmax, next)
  elseif shape = "circuit" then fzn_stretch_circuit(x, parts, lmin, lmax, next)
  else fzn_stretch_path_after(past, x, parts, lmin, lmax, next) endif;

% Linear prices.
function var int: stretch_cost(string: name, string: shape, array[int] of opt int: past, array[int] of var opt int: x,
                               array[int] of string: names, array[int] of set of int: parts, array[int] of int: lmin,
                               array[int] of int: lmax, array[int] of int: under, array[int] of int: over) =
  if if stretch_check_listing(name, shape, length(x), names, ["lmin", "lmax", "under", "over"],
                              [length(lmin), length(lmax), length(under), length(over)]) then
    forall(k in index_set(parts))(
      stretch_check_limits(name, names[k + 1], array1d(lmin)[k], array1d(lmax)[k], 0, infinity)
      /\ stretch_check_weights(name, names[k + 1], array1d(under)[k], array1d(over)[k]))
  endif /\ length(x) > 0 then
    stretch_priced_call(shape, stretch_last_stretch(past, parts), stretch_values(x, parts), parts, stretch_finite(lmin),
                        stretch_finite(lmax), array1d(under), array1d(over))
  else 0 endif;

function var int: stretch_priced_call(string: shape, array[int] of int: past, array[int] of var int: x,
                                      array[int] of set of int: parts, array[int] of int: lmin, array[int] of int: lmax,
                                      array[int] of int: under, array[int] of int: over) :: promise_total =
  let {
    var 0..(length(x) + 1) * max(k in index_set(parts))(max(under[k] * (lmin[k] - 1), over[k])): cost;
    constraint
      if shape = "path" then fzn_stretch_path_cost(x, parts, lmin, lmax, under, over, cost)
      elseif shape = "open" then fzn_stretch_path_open_cost(x, parts, lmin, lmax, under, over, cost)
      elseif shape = "circuit" then fzn_stretch_circuit_cost(x, parts, lmin, lmax, under, over, cost)
      else fzn_stretch_path_after_cost(past, x, parts, lmin, lmax, under, over, cost) endif;
  } in cost;

% A table of prices.
function var int: stretch_cost(string: name, string: shape, array[int] of opt int: past, array[int] of var opt int: x,
                               array[int] of string: names, array[int] of set of int: parts,
                               array[int, int] of int: price) =
  if if stretch_check_listing(name, shape, length(x), names, ["price"], [card(index_set_1of2(price))]) then
    stretch_check(name, length(price) > 0, "price has no columns")
  endif /\ length(x) > 0 then
    stretch_priced_call(shape, stretch_last_stretch(past, parts), stretch_values(x, parts), parts, array1d(price))
  else 0 endif;

function var int: stretch_priced_call(string: shape, array[int] of int: past, array[int] of var int: x,
                                      array[int] of set of int: parts, array[int] of int: price) :: promise_total =
  let {
    % The past's last stretch may pay any price in place of any other.
    int: repriced = if length(past) > 0 then max(price) - min(price) else 0 endif;
    var length(x) * min(0, min(price))..length(x) * max(0, max(price)) + repriced: cost;
    constraint
      if shape = "path" then fzn_stretch_path_cost(x, parts, price, cost)
      elseif shape = "open" then fzn_stretch_path_open_cost(x, parts, price, cost)
      elseif shape = "circuit" then fzn_stretch_circuit_cost(x, parts, price, cost)
      else fzn_stretch_path_after_cost(past, x, parts, price, cost) endif;
  } in cost;

% Limits that the solver chooses, on a path or a circuit.
predicate stretch_chosen_limits(string: name, array[int] of var opt int: x, array[int] of var int: val,
                                array[int] of var int: lmin, array[int] of var int: lmax) =
  if stretch_check_sequence(name, "path", length(x))
     /\ stretch_check_lengths(name, ["val", "lmin", "lmax"], [length(val), length(lmin), length(lmax)]) then
    let { array[int] of var int: values = stretch_values(x, [dom(v) | v in val]) } in
    if name = "stretch_circuit" then fzn_stretch_circuit_var(values, array1d(val), array1d(lmin), array1d(lmax))
    else fzn_stretch_path_var(values, array1d(val), array1d(lmin), array1d(lmax)) endif
  endif;

function array[int] of set of int: stretch_singletons(array[int] of int: val) = [{v + 0} | v in val];

% For the forms that know only values: the number of each element's part, or one more than the last.
function array[int] of var int: stretch_part_numbers(string: name, array[int] of var opt int: x,
                                                     array[int] of set of $$E: parts) =
  let { array[int] of set of int: sets = stretch_finite_sets(parts) } in
  if stretch_check_listing(name, "path", length(x), stretch_part_names(name, parts), [], []) then
    [stretch_symbol(v, sets) | v in stretch_values(x, sets)]
  else [] endif;

% All that matters of the past: its last stretch, if that is of a listed part.
function array[int] of int: stretch_last_stretch(array[int] of opt int: past, array[int] of set of int: parts) =
  let {
    array[int] of int: part = [
      if absent(v) then 0 else sum(k in index_set(parts) where deopt(v) in parts[k])(k) endif | v in past];
    int: n = length(past);
    int: before = max([0] ++ [i | i in 1..n where part[i] = 0 \/ part[i] != part[n]]);
  } in [deopt(array1d(past)[i]) | i in before + 1..n];

% The sequence as integers. Absent becomes a value outside its domain and all of `mentioned`.
function array[int] of var int: stretch_values(array[int] of var int: x, array[int] of set of int: mentioned) =
  array1d(x);

function array[int] of var int: stretch_values(array[int] of var opt int: x, array[int] of set of int: mentioned) =
  let {
    set of int: all = -stretch_largest()..stretch_largest();
    array[int] of set of int: domains = [dom(deopt(v)) | v in x where not is_fixed(v)] ++ [
      {deopt(fix(v))} | v in x where if is_fixed(v) then occurs(fix(v)) else false endif];
    set of int: free = all diff array_union([s | s in stretch_finite_sets(mentioned ++ domains) where s != all]);
    % Close to the other values, so that small domains stay small.
    set of int: below = free intersect min(all)..0;
    int: stand_in = if below != {} then max(below) else min(free) endif;
  } in [v default stand_in | v in x];
