include "../portable/forced_shift_stretch.mzn";
