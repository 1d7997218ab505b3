% Plans a month. Data: staff.csv, need.csv and past.csv.
include "rules.mzn";

solve minimize cost;

output ["Cost: \(cost)\n"];
