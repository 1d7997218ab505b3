include "../portable/stretch_path_partition.mzn";
