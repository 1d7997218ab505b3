// The package's whole public interface. What is exported here must keep working in later releases.
export { checkSequence, type StretchLimits, type Violation } from "./library/check-sequence.js";
export {
  type Solution,
  solveFlatZinc,
  type SolveOptions,
  type Solving,
  type Status,
  type Value,
} from "./library/solve.js";
export { InputError } from "./support/input-error.js";
