import { InputError } from "../support/input-error.js";
import { difference, rangeSet, setOf } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { reifyEqual } from "./comparison.js";
import { constraint, type Definition, type Definitions, relation } from "./definition.js";
import { type Comparison, comparisons } from "./linear/index.js";
import { type Sum, SumBuilder } from "./linear/sum.js";

/** `total` minus the number of variables that take `value`. */
function shortfall(
  builder: Builder,
  variables: IntegerVariable[],
  value: IntegerVariable,
  total: IntegerVariable,
): Sum {
  const sum = new SumBuilder(builder).add(1, total);
  for (const variable of variables) sum.addLiteral(-1, reifyEqual(builder, variable, value));
  return sum.build();
}

/** MiniZinc puts the total on the left: `count_leq` says that it is at most the count. */
function count({ reify, post }: Comparison): Definition {
  return relation(
    ["var int[]", "var int", "var int"],
    (builder, ...values) => reify(builder, shortfall(builder, ...values)),
    (builder, ...values) => post(builder, shortfall(builder, ...values)),
  );
}

function requireLength(name: string, cover: unknown[], items: unknown[]): void {
  if (items.length !== cover.length)
    throw new InputError(`there are ${items.length} ${name} for ${cover.length} values`);
}

/** One counter for each value, and the implied limit on their total. */
function postCardinality(
  builder: Builder,
  variables: IntegerVariable[],
  cover: number[],
  counts: IntegerVariable[],
): void {
  requireLength("counts", cover, counts);
  const total = new SumBuilder(builder).addConstant(-variables.length);
  const counted = new Set<number>();
  cover.forEach((value, index) => {
    counts[index].restrict(rangeSet(0, variables.length));
    comparisons.eq.post(builder, shortfall(builder, variables, builder.constant(value), counts[index]));
    if (!counted.has(value)) total.add(1, counts[index]);
    counted.add(value);
  });
  const coverSet = setOf(cover);
  const covered = variables.every((variable) => difference(variable.domain, coverSet).length === 0);
  (covered ? comparisons.eq : comparisons.le).post(builder, total.build());
}

function postCardinalityLimits(
  builder: Builder,
  variables: IntegerVariable[],
  cover: number[],
  lowers: number[],
  uppers: number[],
): void {
  requireLength("lower bounds", cover, lowers);
  requireLength("upper bounds", cover, uppers);
  const counts = cover.map((_, index) => builder.newInteger(rangeSet(lowers[index], uppers[index])));
  postCardinality(builder, variables, cover, counts);
}

function closed<Rest extends unknown[]>(
  post: (builder: Builder, variables: IntegerVariable[], cover: number[], ...rest: Rest) => void,
): typeof post {
  return (builder, variables, cover, ...rest) => {
    const allowed = setOf(cover);
    for (const variable of variables) variable.restrict(allowed);
    post(builder, variables, cover, ...rest);
  };
}

const WITH_COUNTS = ["var int[]", "int[]", "var int[]"] as const;
const WITH_LIMITS = ["var int[]", "int[]", "int[]", "int[]"] as const;

export const countingConstraints: Definitions = {
  count_eq: count(comparisons.eq),
  count_neq: count(comparisons.ne),
  count_leq: count(comparisons.le),
  count_lt: count(comparisons.lt),
  count_geq: count(comparisons.ge),
  count_gt: count(comparisons.gt),
  global_cardinality: constraint(WITH_COUNTS, postCardinality),
  global_cardinality_closed: constraint(WITH_COUNTS, closed(postCardinality)),
  global_cardinality_low_up: constraint(WITH_LIMITS, postCardinalityLimits),
  global_cardinality_low_up_closed: constraint(WITH_LIMITS, closed(postCardinalityLimits)),
};
