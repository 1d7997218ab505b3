include "ts_stretch_stand_ins.mzn";

% MiniZinc itself declares the standard name, and so would pass over a stand-in for it.
predicate int_pow_fixed(var int: x, int: y, var int: z) = fzn_int_pow_fixed(x, y, z);
