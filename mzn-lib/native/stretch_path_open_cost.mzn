include "../portable/stretch_path_open_cost.mzn";
