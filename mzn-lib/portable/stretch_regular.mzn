% Internal. Automata over the symbols 1..S, with start state 1 and 0 for "reject", in any context.
include "regular.mzn";

predicate stretch_regular(array[int] of var int: word, array[int, int] of int: d, set of int: accepting) =
  regular(word, card(index_set_1of2(d)), card(index_set_2of2(d)), d, 1, accepting);

% Many solvers cannot reify regular. So a larger automaton reads the word to its end whatever it holds, and then reads
% the truth value, as one of two further symbols.
predicate stretch_regular_reif(array[int] of var int: word, array[int, int] of int: d, set of int: accepting,
                               var bool: holds) =
  let {
    int: Q = card(index_set_1of2(d));
    int: S = card(index_set_2of2(d));
    int: rejected = Q + 1;
    int: agreed = Q + 2;
  } in
  regular(word ++ [S + 1 + holds], agreed, S + 2, array2d(1..agreed, 1..S + 2, [
    if q = agreed then 0
    elseif s > S then agreed * ((s = S + 2) = (q in accepting))
    elseif q = rejected then rejected
    elseif d[q, s] = 0 then rejected
    else d[q, s] endif | q in 1..agreed, s in 1..S + 2]), 1, {agreed});

% Whether the domains are narrow enough to give each value a symbol of its own.
test stretch_is_narrow(array[int] of var int: x, int: symbols) =
  if forall(v in x)(has_bounds(v)) then ub_array(x) - lb_array(x) < max(64, 2 * symbols) else false endif;

function array[int] of var int: stretch_shifted(array[int] of var int: x) =
  let { int: shift = 1 - lb_array(x) } in if shift = 0 then x else [v + shift | v in x] endif;

% The index of the set that holds v, or one more than the last. The sets are disjoint.
function var int: stretch_symbol(var int: v, array[int] of set of int: sets) :: promise_total =
  let {
    var 1..length(sets) + 1: symbol;
    constraint forall(s in index_set(sets))(
      symbol = s <-> v in if has_bounds(v) then sets[s] intersect dom(v) else sets[s] endif);
  } in symbol;
