% A rotating roster. Every crew works through the same weeks in turn, each crew a week behind the one before, so the
% last Sunday is followed by the first Monday and each weekday's column is that day's staffing.
include "global_cardinality.mzn";
include "stretch_circuit.mzn";
include "stretch_circuit_partition.mzn";

enum Shift = {Off, Early, Late, Night};
enum Weekday = {Mon, Tue, Wed, Thu, Fri, Sat, Sun};
set of int: Week = 1..9;

array[Weekday, Shift] of int: crews = [|
  2, 3, 2, 2 |
  2, 3, 2, 2 |
  2, 3, 2, 2 |
  2, 3, 2, 2 |
  3, 2, 2, 2 |
  4, 2, 2, 1 |
  5, 2, 1, 1 |];

array[Week, Weekday] of var Shift: roster;
array[int] of var Shift: cycle = [roster[w, d] | w in Week, d in Weekday];

% Blocks of one shift, which only move forward through the day until the next days off.
constraint stretch_circuit(cycle, [Off, Early, Late, Night], [2, 2, 2, 2], [4, 5, 4, 4],
                           [{Early, Late, Night}, {Late, Night, Off}, {Night, Off}, {Off}]);
% Four to six working days in a row, whatever the shifts.
constraint stretch_circuit_partition(cycle, [{Early, Late, Night}], [4], [6]);
constraint forall(d in Weekday)(global_cardinality(roster[.., d], [s | s in Shift], crews[d, ..]));

output ["        " ++ join("   ", [show(d) | d in Weekday]) ++ "\n"] ++ [
  "week \(w)  " ++ concat(d in Weekday)(
    let { string: cell = if fix(roster[w, d]) = Off then "." else show(roster[w, d]) endif } in
    if d = Sun then cell else format_justify_string(-6, cell) endif) ++ "\n"
  | w in Week];
