include "../portable/stretch_circuit_cost.mzn";
