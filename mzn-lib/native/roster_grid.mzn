include "../portable/roster_grid.mzn";
