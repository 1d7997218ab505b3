import { expect } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { Assignment, Model } from "../../src/model/model.js";
import { createSearch, type SearchOptions, type Statistics } from "../../src/search/index.js";
import { verifySolution } from "../../src/verify/index.js";
import { project } from "./brute-force.js";

/** Makes restarts, clause deletion and neighbourhoods happen within the few conflicts of a small model. */
export const HECTIC: SearchOptions["tuning"] = {
  restartUnit: 1,
  deletionInterval: 2,
  deletionIncrement: 1,
  coreGlue: 1,
  middleGlue: 1,
  neighbourhoodConflicts: 1,
  walkUnit: 200,
  proposalConflicts: 1,
  blockingClauses: 5,
  enumerationSample: 0,
  unwatchedRises: 0,
  creepingRises: 2,
  mergedRises: 1,
  shavingPatience: 1,
  crawlLength: 1,
};

export interface RunOptions extends SearchOptions {
  readonly mostSolutions?: number;
  /** Stops at the first pause after this many failures, and pauses wherever it can, so that the run is repeatable. */
  readonly mostFailures?: number;
  /** The time slice; 0 pauses the search wherever it can pause. */
  readonly slice?: number;
}

export interface Run {
  /** The output variables of each solution, in the order found. */
  readonly solutions: string[];
  readonly objectives: number[];
  /** The technique that found each. */
  readonly finders: string[];
  readonly exhausted: boolean;
  readonly unbounded: boolean;
  readonly statistics: Statistics;
  readonly warnings: string[];
}

/** A search that runs this long is taken to hang. Nothing could interrupt it, as it never yields to the event loop. */
const PATIENCE = 30_000;

export function outputsOf(model: Model, assignment: Assignment) {
  const terms = model.outputs.flatMap((output) => [...output.terms]);
  return project(model, terms, assignment);
}

/** Solves FlatZinc in this process, and verifies every solution. */
export function runSearch(
  flatZinc: string,
  {
    mostSolutions = Infinity,
    mostFailures = Infinity,
    slice = mostFailures < Infinity ? 0 : 1000,
    ...options
  }: RunOptions = {},
): Run {
  const model = parseFlatZinc(flatZinc);
  const { objective } = model.goal;
  const [solutions, objectives, warnings]: [string[], number[], string[]] = [[], [], []];
  const search = createSearch(model, { ...options, warn: (warning) => warnings.push(warning) });
  const deadline = performance.now() + PATIENCE;
  const finders: string[] = [];
  let [exhausted, unbounded] = [false, false];
  while (!exhausted && !unbounded && solutions.length < mostSolutions) {
    if (performance.now() > deadline) expect.fail("the search does not end");
    if (mostFailures < Infinity && search.statistics().failures > mostFailures) break;
    const progress = search.run(slice);
    exhausted = progress === "exhausted";
    unbounded = progress === "unbounded";
    if (progress !== "solution") continue;
    finders.push(search.finder);
    verifySolution(model, search.solution);
    solutions.push(outputsOf(model, search.solution));
    if (objective) objectives.push(search.solution.integer(objective.term) + 0);
  }
  return { solutions, objectives, finders, exhausted, unbounded, statistics: search.statistics(), warnings };
}

/** Adds to the message of a failure what is needed to repeat it. */
export function inContext<Result>(context: string, body: () => Result) {
  try {
    return body();
  } catch (error) {
    if (error instanceof Error) error.message += `\n${context}`;
    throw error;
  }
}
