% Four weeks for a ward whose rules on runs are preferences with a price. The plan continues the last one.
include "stretch_path_after.mzn";
include "stretch_path_after_cost.mzn";

enum Nurse = {Amara, Bruno, Chen, Dagny, Emil, Farah, Goran, Hana};
enum Shift = {Off, Early, Late, Night};
set of int: Day = 1..28;                % from a Monday

%                                Off Early Late Night
array[Shift] of int: shortest = [2,  2,    2,   3];     % days in a row, as preferred
array[Shift] of int: longest  = [3,  4,    4,   4];
array[Shift] of int: price    = [20, 10,   10,  30];    % for each day too few or too many
array[Shift] of int: wanted   = [0,  2,    2,   1];     % nurses on each day
array[Shift] of set of Shift: next = [{Early, Late, Night}, {Off, Late, Night}, {Off, Night}, {Off}];

% How the last plan ended.
array[Nurse, 1..4] of Shift: past = [|
  Early, Early, Early, Early | Off,   Off,   Early, Early | Late,  Late,  Late,  Late  | Off,   Early, Late,  Late  |
  Off,   Off,   Off,   Night | Night, Night, Night, Off   | Early, Off,   Off,   Off   | Late,  Late,  Off,   Off   |];
array[Nurse] of set of Day: wants_off = [{6, 7}, {6, 7, 20, 21}, {3, 4}, {13, 14}, {6, 7}, {1, 27, 28}, {13, 14}, {2}];

array[Nurse, Day] of var Shift: roster;

% Hard: shifts only rotate forwards, and nothing lasts more than five days.
array[Shift] of int: least = [1, 1, 1, 1];
array[Shift] of int: most = [5, 5, 5, 5];
constraint forall(n in Nurse)(stretch_path_after(past[n, ..], roster[n, ..], least, most, next));

% Soft: the runs of each shift and of working days, cover, 16 to 18 working days, and requests.
var int: runs = sum(n in Nurse)(
  stretch_path_after_cost(past[n, ..], roster[n, ..], shortest, longest, price, price)
  + stretch_path_after_cost(past[n, ..], roster[n, ..], [Early..Night], [3], [5], [20], [40]));
var int: uncovered = sum(d in Day, s in Early..Night)(100 * max(0, wanted[s] - count(roster[.., d], s)));
var int: workload = sum(n in Nurse)(
  let { var int: days = count(d in Day)(roster[n, d] != Off) } in 25 * (max(0, 16 - days) + max(0, days - 18)));
var int: refused = 15 * count(n in Nurse, d in wants_off[n])(roster[n, d] != Off);
solve minimize runs + uncovered + workload + refused;

array[Shift] of string: letter = [".", "E", "L", "N"];
output [format_justify_string(-6, show(n)) ++ concat(d in 1..4)(letter[past[n, d]]) ++ " |"
        ++ concat(d in Day)(if d mod 7 = 1 then " " else "" endif ++ letter[fix(roster[n, d])]) ++ "\n" | n in Nurse]
  ++ ["Runs \(runs), uncovered \(uncovered), workload \(workload), refused \(refused)\n"];
