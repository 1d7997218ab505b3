include "../portable/stretch.mzn";
