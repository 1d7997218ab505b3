% Internal. Stretch constraints with variable limits, through one span counter for each position.
include "stretch_automaton.mzn";

% The span so far of the stretch at each position, up to `cap`. `before` is the span of a stretch that runs into x[1].
function array[int] of var int: stretch_counters(array[int] of var int: x, var int: before, int: cap) :: promise_total =
  let {
    array[index_set(x)] of var 1..cap: span;
    constraint span[1] = min(cap, before + 1);
    constraint forall(t in 2..length(x))(
      if x[t] = x[t - 1] then span[t] = min(cap, span[t - 1] + 1) else span[t] = 1 endif);
  } in span;

% One more than the greatest value of a limit, but at most n.
function int: stretch_cap(var int: limit, int: n) =
  if has_bounds(limit) then max(1, min(n, ub(limit) + 1)) else n endif;

predicate stretch_restrictions(int: n, array[int] of var int: val, array[int] of var int: lmin,
                               array[int] of var int: lmax) =
  forall(k in index_set(val))(
    0 <= lmin[k] /\ lmin[k] <= lmax[k] /\ lmin[k] <= n /\ forall(h in 1..k - 1)(val[h] != val[k]));

predicate stretch_variable(bool: circuit, array[int] of var int: x, array[int] of var int: val,
                           array[int] of var int: lmin, array[int] of var int: lmax) =
  let { var bool: allowed = stretch_restrictions(length(x), val, lmin, lmax) } in
  if not is_fixed(val ++ lmin ++ lmax) \/ not is_fixed(allowed) then
    allowed /\ stretch_counted(circuit, x, val, lmin, lmax)
  elseif fix(allowed) then
    stretch_fixed_limits(if circuit then "circuit" else "path" endif,
                         x, [{v} | v in fix(val)], fix(lmin), fix(lmax), [])
  else false endif;

predicate stretch_counted(bool: circuit, array[int] of var int: x, array[int] of var int: val,
                          array[int] of var int: lmin, array[int] of var int: lmax) =
  let {
    int: n = length(x);
    array[int] of bool: endless = [if has_bounds(limit) then lb(limit) >= n else false endif | limit in lmax];
    int: cap = max(k in index_set(val))(stretch_cap(if endless[k] then lmin[k] else lmax[k] endif, n));
    array[int] of var int: first_lap = stretch_counters(x, 0, cap);
    array[int] of var int: span =
      if circuit then stretch_counters(x, (x[1] = x[n]) * first_lap[n], cap) else first_lap endif;
  } in
  forall(k in index_set(val), t in 1..n)(
    x[t] = val[k] -> (
      span[t] <= lmax[k]
      /\ (span[t] >= lmin[k] \/ if t < n \/ circuit then x[t mod n + 1] = val[k] else false endif)));

predicate stretch_extremes(array[int] of var int: x, array[int] of int: val, array[int] of var int: shortest,
                           array[int] of var int: longest) =
  let {
    int: n = length(x);
    int: cap = max(limit in longest)(stretch_cap(limit, n));
    array[int] of var int: span = stretch_counters(x, 0, cap);
  } in
  forall(k in index_set(val))(
    let {
      array[int] of var bool: ends = [x[t] = val[k] /\ if t < n then x[t + 1] != val[k] else true endif | t in 1..n];
    } in
    longest[k] = max(t in 1..n)((x[t] = val[k]) * span[t])
    /\ shortest[k] = min([longest[k]] ++ [cap - ends[t] * (cap - span[t]) | t in 1..n]));
