import type { Assignment } from "../model/model.js";

export interface SearchOptions {
  /** Search as the solver sees fit, with the model's annotations as one strategy among others. */
  readonly freeSearch?: boolean;
  readonly seed?: number;
  /** How stretch constraints are posted; `native` by default. */
  readonly stretch?: "native" | "regular";
  /** Receives each warning once, as one line. */
  readonly warn?: (message: string) => void;
}

/**
 * - `solution`: a new assignment of the output variables or, under an objective, a strictly better solution.
 * - `paused`: the time is used up.
 * - `exhausted`: no further solution exists.
 */
export type Progress = "solution" | "paused" | "exhausted";

/** Keyed by MiniZinc's standard names where there is one. */
export type Statistics = Record<string, number>;

/** A resumable search. Its caller decides how many solutions it wants, and yields to the event loop between calls. */
export interface Search {
  /** Works for about `milliseconds`, building the solver first. Throws `InputError` on a model that it refuses. */
  run(milliseconds: number): Progress;
  /** Valid from a `solution` result until the next `run`. */
  readonly solution: Assignment;
  statistics(): Statistics;
}
