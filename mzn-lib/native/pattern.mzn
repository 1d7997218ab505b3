include "../portable/pattern.mzn";
