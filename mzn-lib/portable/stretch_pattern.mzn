% Internal. `pattern` as one automaton over the prefixes of its rows.
include "stretch_regular.mzn";

predicate stretch_pattern(array[int] of var int: x, array[int, int] of int: rows) =
  let { array[int] of int: listed = [v | v in {v | v in rows}] } in
  if stretch_is_narrow(x, length(listed)) then
    stretch_pattern_automaton(stretch_shifted(x), [v | v in lb_array(x)..ub_array(x)], rows)
  else
    let { int: beyond = max([0] ++ listed) } in
    stretch_pattern_automaton(stretch_pattern_word(x, listed), listed ++ [beyond + 1, beyond + 2], rows)
  endif;

% Unlisted values share two symbols. The parity of a stretch's number picks one, so neighbouring stretches differ.
function array[int] of var int: stretch_pattern_word(array[int] of var int: x, array[int] of int: listed)
  :: promise_total =
  let {
    array[index_set(x)] of var bool: odd;
    constraint odd[1] /\ forall(t in 2..length(x))(odd[t] = (odd[t - 1] xor (x[t] != x[t - 1])));
    array[int] of set of int: sets = [{v} | v in listed];
  } in [let { var int: symbol = stretch_symbol(x[t], sets) } in symbol + (symbol > length(sets) /\ odd[t])
        | t in index_set(x)];

% `sample` holds the value of each symbol. Every state accepts. After the start state come
% - the strays (j, s): j stretches so far, the last of symbol s, and they begin no row;
% - the prefixes (r, j): the latest stretches are the first j of row r, the first row that begins so.
predicate stretch_pattern_automaton(array[int] of var int: word, array[int] of int: sample,
                                    array[int, int] of int: rows) =
  let {
    set of int: S = index_set(sample);
    set of int: R = index_set_1of2(rows);
    int: k = card(index_set_2of2(rows));
    set of int: J = 1..k - 1;
    array[1..k, S] of int: stray =
      array2d(1..k, S, [if j < k then 1 + (j - 1) * card(S) + s else 0 endif | j in 1..k, s in S]);
    array[R, J] of set of int: alike =
      array2d(R, J, [{q | q in R where forall(i in 1..j)(rows[q, i] = rows[r, i])} | r in R, j in J]);
    array[J] of set of int: firsts = [{min(alike[r, j]) | r in R} | j in J];
    array[J] of int: base = [1 + card(J) * card(S) + sum(i in 1..j - 1)(card(firsts[i])) | j in J];
    array[R, J] of int: prefix =
      array2d(R, J, [base[j] + card(firsts[j] intersect 1..min(alike[r, j])) | r in R, j in J]);
    % The prefix that a whole row leaves behind, or 0 if there is none. Prefixes are numbered above strays.
    array[R] of int: shifted =
      [max([0] ++ [prefix[q, k - 1] | q in firsts[k - 1] where forall(j in J)(rows[q, j] = rows[r, j + 1])]) | r in R];
    array[int] of int: d =
      [max([stray[1, s]] ++ [prefix[r, 1] | r in firsts[1] where rows[r, 1] = sample[s]]) | s in S]
      ++ [if s = last then stray[j, s] else stray[j + 1, s] endif | j in J, last in S, s in S]
      ++ [if sample[s] = rows[r, j] then prefix[r, j]
          else max([stray[j + 1, s]] ++ [
            if j < k - 1 then prefix[q, j + 1] else max(shifted[q], stray[j, s]) endif
            | q in alike[r, j] where rows[q, j + 1] = sample[s]])
          endif | j in J, r in firsts[j], s in S];
    int: Q = length(d) div card(S);
  } in stretch_regular(word, array2d(1..Q, S, d), 1..Q);
