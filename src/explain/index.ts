export { type ConflictOptions, explainConflict } from "./conflict.js";
export { explainCost, type KnownSolution } from "./cost.js";
export { describeConflict, describeExplanation, describeWayOut } from "./describe.js";
export type { ExplainOptions } from "./program.js";
export type * from "./explanation.js";
