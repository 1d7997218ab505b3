include "stretch_calls.mzn";

/** @group globals.stretch
  stretch_circuit where a stretch is a maximal run of values from one of the \a parts, such as "any working shift".
  The parts are disjoint and not empty.
*/
predicate stretch_circuit_partition(array[int] of var opt $$E: x, array[int] of set of $$E: parts,
                                    array[int] of int: lmin, array[int] of int: lmax) =
  stretch_limits("stretch_circuit_partition", "circuit", [], x, stretch_part_names("stretch_circuit_partition", parts),
                 stretch_finite_sets(parts), lmin, lmax, [], false);
