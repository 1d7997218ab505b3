% Two weeks for three people: each day, one works the day, one the night, and one is off.
include "all_different.mzn";
include "stretch_path.mzn";

enum Person = {Ada, Ben, Cem};
enum Shift = {Off, Day, Night};
array[Shift] of int: shortest = [2, 2, 3];
array[Shift] of int: longest = [4, 5, 4];
array[Person, 1..14] of var Shift: roster;

constraint forall(p in Person)(stretch_path(roster[p, ..], shortest, longest));
constraint forall(d in 1..14)(all_different(roster[.., d]));

array[Shift] of string: letter = [" .", " D", " N"];
output ["\(p) " ++ concat(d in 1..14)(letter[fix(roster[p, d])]) ++ "\n" | p in Person];
