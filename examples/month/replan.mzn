% Someone is sick today. Changes as little of the planned roster as it can, and nothing before today.
include "rules.mzn";

array[Person, Day] of Shift: planned;
Person: sick;
Day: today;

constraint :: "sick" roster[sick, today] = Off;
constraint :: "already worked" forall(p in Person, d in 1..today - 1)(roster[p, d] = planned[p, d]);

var int: changes = count(p in Person, d in Day)(roster[p, d] != planned[p, d]);
solve minimize 10 * changes + cost;

output ["\(p), day \(d): \(planned[p, d]) becomes \(roster[p, d])\n"
        | d in Day, p in Person where fix(roster[p, d]) != planned[p, d]]
  ++ ["Changes: \(changes)\n"];
