include "fzn_regular_set.mzn";

% One automaton reads x and then a symbol for `holds`. It never fails inside x: a missing transition, or a value
% outside S, leads to a state that only the symbol for false can leave.
predicate fzn_regular_set_reif(
  array [int] of var int: x,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: holds
) =
  let {
    int: rejected = Q + 1;
    int: done = Q + 2;
    int: foreign = max(S) + 1;
    int: no = max(S) + 2;
    int: yes = max(S) + 3;
    set of int: symbols = min(S)..yes;
    array [int, int] of int: given = array2d(1..Q, S, array1d(d));
    array [int, int] of int: transitions = array2d(1..done, symbols, [
      if state = done then 0
      elseif symbol >= no then (if (symbol = yes) = (state in F) then done else 0 endif)
      elseif state = rejected \/ symbol = foreign then rejected
      elseif given[state, symbol] = 0 then rejected
      else given[state, symbol]
      endif
    | state in 1..done, symbol in symbols]);
    array [int] of var int: word = [
      if has_bounds(value) /\ lb(value) >= min(S) /\ ub(value) <= max(S) then value
      else
        let {
          var min(S)..foreign: symbol;
          constraint forall (known in S) (symbol = known <-> value = known);
        } in symbol
      endif
    | value in x];
  } in fzn_regular_set(word ++ [no + bool2int(holds)], done, symbols, transitions, q0, {done});
