// The package's whole public interface. What is exported here must keep working in later releases.
export type { Roster } from "./driver/roster.js";
export { describeExplanation } from "./explain/describe.js";
export type {
  ConflictExplanation,
  CostExplanation,
  CostPart,
  Explanation,
  LoopValue,
  Place,
  Rule,
  RuleInstance,
  StretchLimit,
} from "./explain/explanation.js";
export type { NaturalValue } from "./instance/values.js";
export {
  type Charge,
  checkSequence,
  type StretchLimits,
  type StretchPrices,
  type Violation,
} from "./library/check-sequence.js";
export {
  type Solution,
  solveFlatZinc,
  type SolveOptions,
  type Solving,
  type Status,
  type Value,
} from "./library/solve.js";
export {
  explainModel,
  type ExplanationOptions,
  type ModelOptions,
  type ModelSolution,
  type ModelSolving,
  solveModel,
} from "./library/solve-model.js";
export { drawRoster } from "./picture/roster.js";
export { rosterAsCsv, rosterAsWorkbook } from "./sheets/write-roster.js";
export { InputError } from "./support/input-error.js";
