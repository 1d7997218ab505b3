% FlatZinc's arrays are flat, so the length of each axis is passed beside the cells.
annotation fzn_roster_grid(array[int] of var $$E: x, array[int] of int: extents, int: rows, int: positions);
