% Internal. The prices of stretches, through one span counter for each part and position.
% `past` is one stretch of a listed part, or empty.

function var int: stretch_counted_cost(string: shape, array[int] of int: past, array[int] of var int: x,
                                       array[int] of set of int: parts, array[int] of int: lmin,
                                       array[int] of int: lmax, array[int] of int: under, array[int] of int: over) =
  sum(k in index_set(parts))(
    let {
      int: longest = length(past) + length(x);
      int: slope = if lmax[k] < longest then over[k] else 0 endif;
      set of int: Spans =
        1..max(1, if slope > 0 then lmax[k] elseif under[k] > 0 then min(lmin[k], longest) else 0 endif);
      array[int] of int: cut = [slope * max(0, s - lmax[k]) | s in Spans];
    } in stretch_part_cost(shape, past, x, parts[k],
                           [cut[s] + under[k] * max(0, lmin[k] - s) | s in Spans], cut, slope));

% The table is given row by row.
function var int: stretch_counted_cost(string: shape, array[int] of int: past, array[int] of var int: x,
                                       array[int] of set of int: parts, array[int] of int: price) =
  sum(k in index_set(parts))(
    let {
      int: width = length(price) div length(parts);
      array[int] of int: whole = [price[(k - 1) * width + s] | s in 1..width];
    } in stretch_part_cost(shape, past, x, parts[k], whole, [min(s in span..width)(whole[s]) | span in 1..width], 0));

% A stretch pays `whole` or `cut` at its span. A longer one pays their last entry, and `slope` for each position more.
function var int: stretch_part_cost(string: shape, array[int] of int: past, array[int] of var int: x, set of int: part,
                                    array[int] of int: whole, array[int] of int: cut, int: slope) =
  let {
    int: n = length(x);
    int: cap = length(whole);
    array[1..n] of var bool: member = [v in if has_bounds(v) then part intersect dom(v) else part endif | v in x];
    int: inherited = min(cap, count(v in past)(v in part));
    var bool: wraps = if shape = "circuit" then member[1] /\ not forall(member) else false endif;
    array[0..n] of var int: span = stretch_spans(
      member, if shape = "circuit" then wraps * stretch_spans(member, 0, cap)[n] else inherited endif, cap);
    array[int] of var int: from_start = if shape = "open" then stretch_spans(member, 0, n) else [] endif;
    array[int] of int: whole_at = array1d(0..cap, [0] ++ whole);
    array[int] of int: cut_at = array1d(0..cap, [0] ++ cut);
    array[int] of int: either_at = array1d(0..2 * cap + 1, [0] ++ whole ++ [0] ++ cut);
  } in
  sum(t in 1..n - 1)(
    if shape = "open" then either_at[(not member[t + 1]) * span[t] + (from_start[t] = t) * (cap + 1)]
    else whole_at[(not member[t + 1]) * span[t]] endif)
  + if shape = "open" \/ shape = "after" then cut_at[span[n]] else whole_at[(not wraps) * span[n]] endif
  + (not member[1]) * whole_at[inherited] - cut_at[inherited]
  + sum(t in 1..n where slope > 0)(slope * (member[t] /\ span[t - 1] = cap));

% From index 0, which holds `before`: how many members in a row end at each position, up to `cap`.
function array[int] of var int: stretch_spans(array[int] of var bool: member, var int: before,
                                              int: cap) :: promise_total =
  let {
    array[0..length(member)] of var 0..cap: span;
    constraint span[0] = before;
    constraint forall(t in index_set(member))(span[t] = min(cap * member[t], span[t - 1] + 1));
  } in span;
