import type { EngineTuning } from "../engine/tuning.js";
import type { Assignment } from "../model/model.js";
import type { SearchTuning } from "./tuning.js";

/** A channel between the searches of one model in a portfolio. Messages may be dropped, but not cut or changed. */
export interface Exchange {
  /** Offers a copy of the first `length` numbers to every other search. */
  publish(message: ArrayLike<number>, length: number): void;
  /** The next message from another search, if there is one. It is valid until the next call. */
  receive(): Float64Array | undefined;
}

export interface SearchOptions {
  /** Search as the solver sees fit, with the model's annotations as one strategy among others. */
  readonly freeSearch?: boolean;
  readonly seed?: number;
  /** Promises that only the first solution of a satisfaction problem will be asked for. */
  readonly firstSolutionOnly?: boolean;
  /** How stretch constraints are posted; `native` by default. */
  readonly stretch?: "native" | "regular";
  /** Receives each warning once, as one line. */
  readonly warn?: (message: string) => void;
  /** Receives lines that say what was recognised in the model, and which techniques apply. */
  readonly log?: (message: string) => void;
  /** Has the statistics describe the model as a roster even where search has no use for that. */
  readonly rosterStatistics?: boolean;
  /** The search's place in a portfolio. Number 0 searches as it would alone; the others each in their own way. */
  readonly worker?: number;
  /**
   * Through this the searches share solutions and short clauses. Each reports only the solutions that it found
   * itself, and `exhausted` then means that none is better than the best of all. Without an objective, only the
   * first solution of each search may be asked for.
   */
  readonly exchange?: Exchange;
  readonly tuning?: Partial<EngineTuning & SearchTuning>;
}

/**
 * - `solution`: a new assignment of the output variables or, under an objective, a strictly better solution.
 * - `paused`: the time is used up.
 * - `exhausted`: no further solution exists.
 * - `unbounded`: the objective improves without end.
 */
export type Progress = "solution" | "paused" | "exhausted" | "unbounded";

/** Keyed by MiniZinc's standard names where there is one. */
export type Statistics = Record<string, number>;

/** A resumable search. Its caller decides how many solutions it wants, and yields to the event loop between calls. */
export interface Search {
  /** Works for about `milliseconds`, building the solver first. Throws `InputError` on a model that it refuses. */
  run(milliseconds: number): Progress;
  /** Valid from a `solution` result until the next `run`. */
  readonly solution: Assignment;
  /** The name of the technique that found it. */
  readonly finder: string;
  statistics(): Statistics;
}
