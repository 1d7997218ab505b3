% Internal. Stretch constraints with fixed limits as one automaton, after the Global Constraint Catalog.
include "stretch_regular.mzn";

% `shape` is "path", "open", "circuit" or "after", where x holds its past. An empty `next` allows any successor.
predicate stretch_fixed_limits(string: shape, array[int] of var int: x, array[int] of set of int: parts,
                               array[int] of int: lmin, array[int] of int: lmax, array[int] of set of int: next) =
  if is_fixed(x) then stretch_holds(shape, fix(x), parts, lmin, lmax, next)
  else stretch_automaton(shape, x, parts, lmin, lmax, next) endif;

% `past` is one stretch of a listed part, or empty. Only its last lmax values count: a longer one just has to end.
predicate stretch_after(array[int] of int: past, array[int] of var int: x, array[int] of set of int: parts,
                        array[int] of int: lmin, array[int] of int: lmax, array[int] of set of int: next) =
  let { array[int] of int: own = [k | k in index_set(parts) where exists(v in past)(v in parts[k])] } in
  stretch_fixed_limits("after", [past[1] | k in own, i in 1..min(length(past), lmax[k])] ++ x, parts, lmin, lmax, next)
  /\ forall(k in own where lmax[k] = 0 /\ length(next) > 0)(x[1] in next[k]);

% The definition, in linear time whatever the limits: a solution given back as data needs no automaton.
test stretch_holds(string: shape, array[int] of int: x, array[int] of set of int: parts, array[int] of int: lmin,
                   array[int] of int: lmax, array[int] of set of int: next) =
  let {
    int: n = length(x);
    bool: circuit = shape = "circuit";
    array[int] of int: part = [sum(k in index_set(parts) where v in parts[k])(k) | v in x];
    array[int] of int: seams = [t | t in 1..n - 1 where part[t] != part[t + 1]];
    array[int] of int: ends = seams ++ [n | i in 1..1 where not circuit \/ part[n] != part[1] \/ length(seams) = 0];
    int: last = length(ends);
  } in
  forall(i in 1..last where part[ends[i]] > 0)(
    let {
      int: k = part[ends[i]];
      int: span = ends[i] - if i > 1 then ends[i - 1] else ends[last] - n endif;
      bool: followed = if circuit then last > 1 else i < last endif;
    } in
    span <= lmax[k]
    /\ (span >= lmin[k] \/ (shape = "open" /\ i in {1, last}) \/ (shape = "after" /\ i = last))
    /\ if followed /\ length(next) > 0 then x[ends[i] mod n + 1] in next[k] else true endif);

predicate stretch_automaton(string: shape, array[int] of var int: x, array[int] of set of int: parts,
                            array[int] of int: lmin, array[int] of int: lmax, array[int] of set of int: next) =
  let {
    int: n = length(x);
    set of int: K = index_set(parts);
    bool: open = shape = "open" \/ shape = "circuit";

    % One value stands for each symbol.
    bool: narrow = stretch_is_narrow(x, length(parts));
    array[int] of set of int: groups = if narrow then parts else stretch_groups(parts, next) endif;
    array[int] of int: sample =
      if narrow then [v | v in lb_array(x)..ub_array(x)]
      else [min(group) | group in groups] ++ [max(array_union(groups)) + 1] endif;
    array[int] of var int: word = if narrow then stretch_shifted(x) else [stretch_symbol(v, groups) | v in x] endif;
    set of int: S = index_set(sample);
    array[S] of int: part = [sum(k in K where sample[s] in parts[k])(k) | s in S];

    % Part k has the states base[k] + j for the spans j in 1..counted[k]. Where no stretch can pass lmax, the last of
    % them loops. Then come exempt[k] states for an open first stretch that is still shorter than lmin.
    array[K] of int: least = [max(1, min(lmin[k], n + 1)) | k in K];
    array[K] of int: counted = [
      if not (k in array2set(part)) then 0 elseif lmax[k] >= n then least[k] else lmax[k] endif | k in K];
    array[K] of int: exempt = [if open /\ counted[k] > 0 then least[k] - 1 else 0 endif | k in K];
    % State 1 is the start and state `free` follows an unlisted value.
    int: free = 1 + open;
    array[K] of int: base = [free + sum(h in 1..k - 1)(counted[h] + exempt[h]) | k in K];
    int: Q = free + sum(counted) + sum(exempt);

    array[S] of int: enter = [
      if part[s] = 0 then free elseif counted[part[s]] = 0 then 0 else base[part[s]] + 1 endif | s in S];
    array[int] of int: enter_first = [
      if part[s] = 0 then free elseif exempt[part[s]] = 0 then enter[s] else enter[s] + counted[part[s]] endif
      | s in S where open];
    array[K, S] of int: follow = array2d(K, S, [
      if length(next) = 0 then enter[s] elseif sample[s] in next[k] then enter[s] else 0 endif | k in K, s in S]);
    array[int] of int: d = enter_first ++ enter ++ [
      if part[s] != k then if j >= least[k] then follow[k, s] else 0 endif
      elseif j = counted[k] then if lmax[k] >= n then base[k] + j else 0 endif
      elseif j = counted[k] + exempt[k] then base[k] + least[k]
      else base[k] + j + 1 endif
      | k in K, j in 1..counted[k] + exempt[k], s in S];
    set of int: accepting =
      if shape != "path" then 1..Q
      else {1} union array_union([base[k] + least[k]..base[k] + counted[k] | k in K]) endif;

    % A circuit is an open path that goes on into a second lap, far enough to show each stretch across the seam with
    % both its neighbours.
    array[int] of var int: lap = [word[i] | i in 1..max([1] ++ counted) where shape = "circuit"];
  } in stretch_regular(word ++ lap, array2d(1..Q, S, d), accepting);

% The values that `parts` or `next` mention, in groups that no part and no set of successors divides.
function array[int] of set of int: stretch_groups(array[int] of set of int: parts, array[int] of set of int: next) =
  if length(next) = 0 then parts
  else stretch_divided(parts ++ [array_union(next) diff array_union(parts)], next, length(next)) endif;

function array[int] of set of int: stretch_divided(array[int] of set of int: groups, array[int] of set of int: next,
                                                   int: k) =
  if k = 0 then groups
  else stretch_divided(
    [piece | group in groups, piece in [group intersect next[k], group diff next[k]] where piece != {}], next, k - 1)
  endif;
