include "../portable/stretch_path.mzn";
