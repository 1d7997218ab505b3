% Internal. The restrictions on the family's arguments; src/stretch/restrictions.ts words them the same way.
% Each test aborts with a message, or holds. Arrays count from 1. None of them looks at the elements of x.

test stretch_check(string: name, bool: holds, string: cause) = assert(holds, name ++ ": " ++ cause);

% Only the open and the after forms take an empty x.
test stretch_check_sequence(string: name, string: shape, int: n) =
  stretch_check(name, n > 0 \/ shape = "open" \/ shape = "after", "x is empty");

% The first of the named arrays is not empty, and the others are as long.
test stretch_check_lengths(string: name, array[int] of string: arrays, array[int] of int: lengths) =
  stretch_check(name, lengths[1] > 0, arrays[1] ++ " is empty")
  /\ forall(i in index_set(lengths))(stretch_check(name, lengths[i] = lengths[1],
       arrays[i] ++ " has length \(lengths[i]), but " ++ arrays[1] ++ " has length \(lengths[1])"));

% Through this call, sets of Booleans become sets of integers.
function set of int: stretch_shared(set of int: left, set of int: right) = left intersect right;

% What messages call val or parts, and then each of its elements. Checks that no value is listed twice.
function array[int] of string: stretch_val_names(string: name, array[int] of $$E: val) =
  let { bool: distinct = card({v + 0 | v in val}) = length(val) } in
  ["val"] ++ ["value \(val[k])" | k in index_set(val) where if distinct then true else
    forall(h in index_set(val) where h < k /\ val[h] = val[k])(
      stretch_check(name, false, "value \(val[k]) is listed more than once in val")) endif];

function array[int] of string: stretch_part_names(string: name, array[int] of set of $$E: parts) =
  ["parts"] ++ ["part \(parts[k])" | k in index_set(parts) where
    stretch_check(name, parts[k] != {}, "part number \(k - min(index_set(parts)) + 1) is empty")
    /\ forall(h in index_set(parts) where h < k, v in stretch_shared(parts[h], parts[k]))(
         stretch_check(name, false, "value \(v) is in two parts, \(parts[h]) and \(parts[k])"))];

% x, and the lengths of val or parts and of the arrays that go with it.
test stretch_check_listing(string: name, string: shape, int: n, array[int] of string: names,
                           array[int] of string: arrays, array[int] of int: lengths) =
  stretch_check_sequence(name, shape, n)
  /\ stretch_check_lengths(name, [names[1]] ++ arrays, [length(names) - 1] ++ lengths);

test stretch_check_limits(string: name, string: subject, int: lmin, int: lmax, int: lowest, int: highest) =
  let { string: fault = subject ++ " has lmin \(lmin), which " } in
  stretch_check(name, lmin >= lowest, fault ++ "is negative")
  /\ stretch_check(name, lmin <= lmax, fault ++ "exceeds its lmax \(lmax)")
  /\ stretch_check(name, lmin <= highest, fault ++ "exceeds the length \(highest) of x");

test stretch_check_weights(string: name, string: subject, int: under, int: over) =
  stretch_check(name, under >= 0, subject ++ " has under \(under), which is negative")
  /\ stretch_check(name, over >= 0, subject ++ " has over \(over), which is negative");

% The listed values of a form without val.
function array[int] of $$E: stretch_index_values(string: name, array[int] of string: arrays, set of $$E: listed,
                                                 array[int] of set of $$E: others) =
  [v | v in listed where forall(i in index_set(others))(stretch_check(name, others[i] = listed,
     arrays[1] ++ " has the index set \(listed), but " ++ arrays[i + 1] ++ " has \(others[i])"))];

% FlatZinc has no `infinity`. No sequence is as long as 2^53 - 1, and no value of ts-stretch lies beyond it.
function int: stretch_largest() = 9007199254740991;

function array[int] of int: stretch_finite(array[int] of int: limits) = [min(v, stretch_largest()) | v in limits];

function array[int] of set of int: stretch_finite_sets(array[int] of set of int: sets) =
  [stretch_shared(values, -stretch_largest()..stretch_largest()) | values in sets];
