% In a model that includes this file, MiniZinc compiles `b -> c` to ts-stretch's `_imp` form of c. That is not the
% default, because the compiler also half-reifies where it must not, and so admits false solutions: see docs/builtins.md.
include "fzn_half_reification.mzn";
