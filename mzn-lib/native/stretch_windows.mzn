include "../portable/stretch_windows.mzn";
