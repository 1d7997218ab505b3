include "ts_stretch_stand_ins.mzn";
