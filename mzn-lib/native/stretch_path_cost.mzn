include "../portable/stretch_path_cost.mzn";
