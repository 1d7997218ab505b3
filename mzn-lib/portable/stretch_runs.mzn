% Internal. Measures of the runs of true in a sequence, as total functions. The Catalog's related constraints are
% equations over them, so they need no reified form of their own.
include "stretch_calls.mzn";

function array[int] of var bool: stretch_members(array[int] of var opt int: x, set of int: values) =
  let { array[int] of set of int: sets = stretch_finite_sets([values]) } in
  [v in sets[1] | v in stretch_values(x, sets)];

% The number of runs of at least `span` members.
function var int: stretch_run_count(array[int] of var bool: member, int: span) =
  if length(member) = 0 then 0
  else stretch_priced_call("path", [], [bool2int(v) | v in member], [{1}], [bool2int(s = span) | s in 1..span]) endif;

% The least and the greatest span of a run, or 0 without one.
function array[int] of var int: stretch_run_spans(array[int] of var bool: member) :: promise_total =
  if length(member) = 0 then [0, 0]
  else let {
    array[1..2] of var 0..length(member): span;
    constraint fzn_stretch_path_spans([bool2int(v) | v in member], [1], [span[1]], [span[2]]);
  } in span endif;

predicate stretch_runs(array[int] of var bool: member, var int: shortest, var int: longest) =
  let { array[int] of var int: span = stretch_run_spans(member) } in shortest = span[1] /\ longest = span[2];
