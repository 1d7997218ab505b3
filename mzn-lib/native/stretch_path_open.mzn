include "../portable/stretch_path_open.mzn";
