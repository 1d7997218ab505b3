% A hospital ward's roster for some weeks from a Monday, granting as many requests as the rules allow. Data: ward.dzn.
include "global_cardinality.mzn";
include "stretch_path_open.mzn";

enum Nurse;
enum Shift = {Off, Early, Late, Night};
int: weeks;
set of int: Day = 1..7 * weeks;

array[Shift] of int: shortest;          % days in a row on one shift
array[Shift] of int: longest;
array[Shift] of set of Shift: next;     % what may come right after them
array[Shift] of int: least_staff;       % nurses on each shift of a day
array[Shift] of int: most_staff;
int: most_days_running;                 % working days in a row, whatever the shifts
set of int: workload;                   % working days of one nurse in all
set of Nurse: no_nights;
array[Nurse] of set of Day: leave;
array[Nurse] of set of Day: wants_off;

array[Nurse, Day] of var Shift: roster;

% The plan goes on before and after these weeks, so its first and last stretches may be cut short.
constraint forall(n in Nurse)(
  stretch_path_open(roster[n, ..], [s | s in Shift], shortest, longest, next)
  /\ stretch_path_open([roster[n, d] != Off | d in Day], [true], [3], [most_days_running]));

constraint forall(d in Day)(global_cardinality(roster[.., d], [s | s in Shift], least_staff, most_staff));
constraint forall(n in Nurse)(count(d in Day)(roster[n, d] != Off) in workload);
constraint forall(n in no_nights, d in Day)(roster[n, d] != Night);
constraint forall(n in Nurse, d in leave[n])(roster[n, d] = Off);

var int: refused = count(n in Nurse, d in wants_off[n])(roster[n, d] != Off);
solve minimize refused;

array[Shift] of string: letter = [".", "E", "L", "N"];
function string: line(string: title, array[int] of string: cells) =
  format_justify_string(-7, title) ++ concat(d in Day)(if d mod 7 = 1 then "  " else " " endif ++ cells[d]) ++ "\n";

output [line("", [["M", "T", "W", "T", "F", "S", "S"][(d - 1) mod 7 + 1] | d in Day])]
  ++ [line(show(n), [letter[fix(roster[n, d])] | d in Day]) | n in Nurse]
  ++ ["Requests refused: \(refused) of \(sum(n in Nurse)(card(wants_off[n])))\n"];
