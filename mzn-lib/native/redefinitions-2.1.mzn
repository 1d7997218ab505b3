% The solver needs a float's domain whole, to see that `{7.5, 8.0}` is no continuum.
predicate float_dom(var float: x, array [int] of float: as);

% This file replaces the standard one, so it defines this too.
predicate float_in(var float: x, float: l, float: u) = l <= x /\ x <= u;
