include "ts_stretch_presolver.mzn";
