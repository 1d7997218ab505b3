import { booleanConstraints } from "./boolean.js";
import { comparisonConstraints } from "./comparison.js";
import { countingConstraints } from "./counting.js";
import type { Definitions } from "./definition.js";
import { elementConstraints } from "./element.js";
import { linearConstraints } from "./linear/index.js";

/** The table from FlatZinc names to constraints, but for the stretch family. Earlier signatures are tried first. */
export const builtinConstraints: readonly Definitions[] = [
  booleanConstraints,
  comparisonConstraints,
  linearConstraints,
  elementConstraints,
  countingConstraints,
];
