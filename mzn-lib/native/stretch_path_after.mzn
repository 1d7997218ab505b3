include "../portable/stretch_path_after.mzn";
