include "../portable/sliding_distribution.mzn";
