include "../portable/half_reification.mzn";
