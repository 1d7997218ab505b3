% MiniZinc 2.6.4 simplifies a body-less `bool_clause_reif` wrongly once its arguments become fixed, and so admits
% false solutions. Under another name it leaves the constraint alone.
predicate bool_clause_reif(array [int] of var bool: positive, array [int] of var bool: negative, var bool: holds) =
  fzn_bool_clause_reif(positive, negative, holds);
predicate fzn_bool_clause_reif(array [int] of var bool: positive, array [int] of var bool: negative, var bool: holds);

predicate array_int_maximum(var int: result, array [int] of var int: x);
predicate array_int_minimum(var int: result, array [int] of var int: x);

predicate array_int_maximum_reif(var int: result, array [int] of var int: x, var bool: holds) =
  holds <-> result = max(x);
predicate array_int_minimum_reif(var int: result, array [int] of var int: x, var bool: holds) =
  holds <-> result = min(x);

% This file replaces the standard one, so it declares these too.
predicate array_float_maximum(var float: result, array [int] of var float: x);
predicate array_float_minimum(var float: result, array [int] of var float: x);
