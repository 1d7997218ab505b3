include "../portable/stretch_circuit.mzn";
