include "../portable/stretch_globals.mzn";
