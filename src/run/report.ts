// What a run tells its caller. It stands apart so that a thread that only prints need not load the solver.
import type { Objective } from "../model/model.js";
import type { Statistics } from "../search/contract.js";

export interface Found<Rendered> {
  readonly rendered: Rendered;
  readonly objective?: number;
  /** The technique that found it. */
  readonly finder?: string;
}

/** What one step achieved. Plain data, so that it can pass between threads. */
export interface Report<Rendered> {
  /**
   * A run ends as `exhausted` when no further solution exists, as `limited` when no further one is wanted, or as
   * `unbounded` when the objective improves without end.
   */
  state: "reading" | "searching" | "exhausted" | "limited" | "unbounded";
  direction?: Objective["direction"];
  readonly solutions: Found<Rendered>[];
  readonly warnings: string[];
  readonly log?: string[];
  statistics: Statistics;
}

export function hasEnded({ state }: Report<unknown>): boolean {
  return state !== "reading" && state !== "searching";
}
