// Under a switch, MiniZinc's library would take these globals apart, and the engine could no longer count with them.
import type { SourceFile } from "../instance/instance.js";
import { PREFIX } from "./program.js";

const CALL = "array[int] of var int: x, array[int] of int: cover";

/** The counts are defined whether the rule is on or not. */
const COUNTS = `include "fzn_global_cardinality.mzn";
function array[int] of var int: ${PREFIX}counts(${CALL}) :: promise_total =
  let { array[index_set(cover)] of var 0..length(x): counts; constraint fzn_global_cardinality(x, cover, counts) }
  in counts;`;

function cardinality(name: string, parameters: string, rule: string): SourceFile[] {
  return ["", "_closed"].map((closed) => ({
    name: `${name}${closed}_reif.mzn`,
    text: `include "${PREFIX}counts.mzn";
predicate ${name}${closed}_reif(${CALL}, ${parameters}, var bool: holds) =
  let { array[int] of var int: counted = ${PREFIX}counts(x, cover) } in
  holds <-> forall(k in index_set(cover))(${rule})${closed && " /\\ forall(v in x)(v in array2set(cover))"};`,
  }));
}

/** The copies always differ, having room to, and equal the variables while the rule is on. */
const ALL_DIFFERENT = `include "fzn_all_different_int.mzn";
function array[int] of var int: ${PREFIX}distinct(array[int] of var int: x) :: promise_total =
  let {
    set of int: room =
      if forall(v in x)(has_bounds(v)) then lb_array(x)..ub_array(x) + length(x) else -infinity..infinity endif;
    array[index_set(x)] of var room: copies;
    constraint fzn_all_different_int(copies)
  } in copies;
predicate fzn_all_different_int_imp(array[int] of var int: xs, var bool: b) =
  if length(xs) > 3 then
    let { array[int] of var int: copies = ${PREFIX}distinct(xs) } in forall(i in index_set(xs))(b -> xs[i] = copies[i])
  else forall(i, j in index_set(xs) where i < j)(b -> xs[i] != xs[j]) endif;`;

export const SWITCHABLE_GLOBALS: readonly SourceFile[] = [
  { name: `${PREFIX}counts.mzn`, text: COUNTS },
  ...cardinality("fzn_global_cardinality", "array[int] of var int: counts", "counted[k] = counts[k]"),
  ...cardinality(
    "fzn_global_cardinality_low_up",
    "array[int] of int: lower, array[int] of int: upper",
    "counted[k] >= lower[k] /\\ counted[k] <= upper[k]",
  ),
  { name: `${PREFIX}all_different.mzn`, text: ALL_DIFFERENT },
];
