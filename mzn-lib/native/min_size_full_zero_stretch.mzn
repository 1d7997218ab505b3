include "../portable/min_size_full_zero_stretch.mzn";
