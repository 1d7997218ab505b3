import { allDifferentConstraints } from "./all-different/index.js";
import { arithmeticConstraints } from "./arithmetic/index.js";
import { booleanConstraints } from "./boolean.js";
import { comparisonConstraints } from "./comparison.js";
import { countingConstraints } from "./counting.js";
import type { Definitions } from "./definition.js";
import { elementConstraints } from "./element.js";
import { linearConstraints } from "./linear/index.js";
import { matrixElementConstraints } from "./matrix-element.js";
import { permutationConstraints } from "./permutations.js";
import { regularConstraints } from "./regular/index.js";
import { schedulingConstraints } from "./scheduling/index.js";
import { setMembership } from "./sets/membership.js";
import { setOperations } from "./sets/operations.js";
import { setRelations } from "./sets/relations.js";
import { slidingSumConstraints } from "./sliding-sum.js";
import { tableConstraints } from "./table.js";

/** The table from FlatZinc names to constraints, but for the stretch family. Earlier signatures are tried first. */
export const builtinConstraints: readonly Definitions[] = [
  booleanConstraints,
  comparisonConstraints,
  linearConstraints,
  elementConstraints,
  countingConstraints,
  slidingSumConstraints,
  arithmeticConstraints,
  matrixElementConstraints,
  tableConstraints,
  allDifferentConstraints,
  permutationConstraints,
  schedulingConstraints,
  setMembership,
  setRelations,
  setOperations,
  regularConstraints,
];
