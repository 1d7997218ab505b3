include "../portable/stretch_path_after_cost.mzn";
