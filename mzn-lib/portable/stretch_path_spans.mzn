include "stretch_calls.mzn";

/** @group globals.stretch
  \a shortest[\p k] and \a longest[\p k] are the least and the greatest span of a stretch of \a val[\p k] in \a x, or
  0 where that value does not occur. Neither \a x nor \a val may be empty, and \a val has no repeats.
*/
predicate stretch_path_spans(array[int] of var opt $$E: x, array[int] of $$E: val, array[int] of var int: shortest,
                             array[int] of var int: longest) =
  if stretch_check_listing("stretch_path_spans", "path", length(x), stretch_val_names("stretch_path_spans", val),
                           ["shortest", "longest"], [length(shortest), length(longest)]) then
    fzn_stretch_path_spans(stretch_values(x, stretch_singletons(val)), array1d(val), array1d(shortest), array1d(longest))
  endif;

/** @group globals.stretch
  The same for \a parts, or for the index set of the spans.
*/
predicate stretch_path_spans(array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                             array[int] of var int: shortest, array[int] of var int: longest) =
  stretch_path_spans(stretch_part_numbers("stretch_path_spans", x, parts), 1..length(parts), shortest, longest);
predicate stretch_path_spans(array[int] of var opt $$E: x, array[$$E] of var int: shortest,
                             array[$$E] of var int: longest) =
  stretch_path_spans(x,
                     stretch_index_values("stretch_path_spans", ["shortest", "longest"],
                                          index_set(shortest), [index_set(longest)]),
                     shortest, longest);
predicate stretch_path_spans(array[int] of var opt bool: x, array[int] of var int: shortest,
                             array[int] of var int: longest) =
  stretch_path_spans([bool2int(v) | v in x], shortest, longest);
