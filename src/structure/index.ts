export { GRID_ANNOTATION } from "./annotation.js";
export { ComplicatingVariables } from "./complicating.js";
export { lettersOf, linkLoad, rosterCost, rowCost, tariffCost, termValue } from "./cost.js";
export { describeStructure } from "./describe.js";
export { Network, NO_CONSTRAINT } from "./network.js";
export { likeliestArrayOf, readOrRefute, readStructure } from "./read.js";
export * from "./structure.js";
