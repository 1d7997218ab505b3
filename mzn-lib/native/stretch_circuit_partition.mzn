include "../portable/stretch_circuit_partition.mzn";
