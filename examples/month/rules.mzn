% Four weeks on a ward, from a Monday. plan.mzn and replan.mzn share these rules, and docs/guide.md walks through them.
include "stretch_path_after.mzn";
include "stretch_path_after_cost.mzn";

enum Person;
enum Shift = {Off, Early, Late, Night};
enum Weekday = {Mon, Tue, Wed, Thu, Fri, Sat, Sun};
set of Shift: Work = Early..Night;
set of int: Day = 1..28;

array[Person] of int: most;             % working days
array[Person] of bool: nights;          % may work nights
array[Person] of set of Day: leave;
array[Work, Weekday] of int: need;      % people on each shift
array[Person, int] of Shift: past;      % the days before day 1

array[Person, Day] of var Shift: roster;

constraint :: "cover" forall(s in Work, d in Day)(
  count(p in Person)(roster[p, d] = s) = need[s, to_enum(Weekday, (d - 1) mod 7 + 1)]);
constraint :: "contract" forall(p in Person)(count(d in Day)(roster[p, d] != Off) <= most[p]);
constraint :: "no nights" forall(p in Person where not nights[p], d in Day)(roster[p, d] != Night);
constraint :: "leave" forall(p in Person, d in leave[p])(roster[p, d] = Off);

% Shifts only move forward through the day, until the next days off.
constraint :: "rest" forall(p in Person)(
  stretch_path_after(past[p, ..], roster[p, ..], [Early, Late, Night], [1, 1, 1], [5, 5, 4],
                     [{Late, Night, Off}, {Night, Off}, {Off}]));
constraint :: "six days at most" forall(p in Person)(stretch_path_after(past[p, ..], roster[p, ..], [Work], [1], [6]));

% A stretch pays for each day that it is too short or too long.
var int: shift_runs = sum(p in Person)(
  stretch_path_after_cost(past[p, ..], roster[p, ..], [Off, Early, Late, Night],
                          [2, 2, 2, 2], [4, 4, 4, 3], [3, 2, 2, 4], [1, 1, 1, 2]));
var int: work_runs = sum(p in Person)(
  stretch_path_after_cost(past[p, ..], roster[p, ..], [Work], [3], [5], [2], [5]));
var int: cost = shift_runs + work_runs;
