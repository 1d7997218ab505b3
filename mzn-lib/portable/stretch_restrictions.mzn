% Internal. The restrictions on the family's arguments; src/stretch/restrictions.ts words them the same way.
% Each test aborts with a message, or holds. Arrays count from 1. None of them looks at the elements of x.

test stretch_check(string: name, bool: holds, string: cause) = assert(holds, name ++ ": " ++ cause);

% x is not empty, nor is the first of the named arrays, and the others are as long as that one.
test stretch_check_lengths(string: name, int: n, array[int] of string: arrays, array[int] of int: lengths) =
  stretch_check(name, n > 0, "x is empty")
  /\ stretch_check(name, lengths[1] > 0, arrays[1] ++ " is empty")
  /\ forall(i in index_set(lengths))(stretch_check(name, lengths[i] = lengths[1],
       arrays[i] ++ " has length \(lengths[i]), but " ++ arrays[1] ++ " has length \(lengths[1])"));

test stretch_check_values(string: name, array[int] of $$E: val) =
  if card({v | v in val}) = length(val) then true
  else forall(h, k in index_set(val) where h < k /\ val[h] = val[k])(
    stretch_check(name, false, "value \(val[k]) is listed more than once in val"))
  endif;

test stretch_check_limits(string: name, string: subject, int: lmin, int: lmax, int: n, bool: open) =
  let { string: fault = subject ++ " has lmin \(lmin), which " } in
  stretch_check(name, lmin >= 0, fault ++ "is negative")
  /\ stretch_check(name, lmin <= lmax, fault ++ "exceeds its lmax \(lmax)")
  /\ stretch_check(name, open \/ lmin <= n, fault ++ "exceeds the length \(n) of x");

test stretch_check_listed(string: name, int: n, array[int] of $$E: val, array[int] of int: lmin,
                          array[int] of int: lmax) =
  if stretch_check_lengths(name, n, ["val", "lmin", "lmax"], [length(val), length(lmin), length(lmax)]) then
    stretch_check_values(name, val)
    /\ forall(k in index_set(val))(
         stretch_check_limits(name, "value \(val[k])", lmin[k], lmax[k], n, name = "stretch_path_open"))
  else false endif;

% Through this call, sets of Booleans become sets of integers.
function set of int: stretch_shared(set of int: left, set of int: right) = left intersect right;

test stretch_check_parts(string: name, int: n, array[int] of set of $$E: parts, array[int] of int: lmin,
                         array[int] of int: lmax) =
  if stretch_check_lengths(name, n, ["parts", "lmin", "lmax"], [length(parts), length(lmin), length(lmax)]) then
    forall(k in index_set(parts))(
      stretch_check(name, parts[k] != {}, "part number \(k) is empty")
      /\ forall(h in 1..k - 1, v in stretch_shared(parts[h], parts[k]))(
           stretch_check(name, false, "value \(v) is in two parts, \(parts[h]) and \(parts[k])"))
      /\ stretch_check_limits(name, "part \(parts[k])", lmin[k], lmax[k], n, false))
  else false endif;

% The listed values of a three-argument form.
function array[int] of $$E: stretch_index_values(string: name, array[$$E] of int: lmin, array[$$E] of int: lmax) =
  assert(index_set(lmin) = index_set(lmax),
         name ++ ": lmin has the index set \(index_set(lmin)), but lmax has \(index_set(lmax))",
         [v | v in index_set(lmin)]);

% FlatZinc has no `infinity`. No sequence is as long as 2^53 - 1, and no value of ts-stretch lies beyond it.
function int: stretch_largest() = 9007199254740991;

function array[int] of int: stretch_finite(array[int] of int: limits) = [min(v, stretch_largest()) | v in limits];

function array[int] of set of int: stretch_finite_sets(array[int] of set of int: sets) =
  [stretch_shared(values, -stretch_largest()..stretch_largest()) | values in sets];
