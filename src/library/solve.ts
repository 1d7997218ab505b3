import { SolverRun } from "../run/solver-run.js";
import { type Assignment, type Model, unscaled } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { membersOf } from "../support/integer-set.js";

export interface SolveOptions {
  /** Lets the solver depart from the search annotations, which is usually much faster. */
  readonly freeSearch?: boolean;
  readonly seed?: number;
  /** How stretch constraints are propagated; `native` by default. */
  readonly stretch?: "native" | "regular";
  /** Ends the iteration without an error. `AbortSignal.timeout(ms)` makes a time limit. */
  readonly signal?: AbortSignal;
}

export type Value = number | boolean | Set<number>;

export interface Solution {
  /** The output variables by name. An array is flat, in row-major order. */
  readonly values: Record<string, Value | Value[]>;
  /** Absent in a satisfaction problem. */
  readonly objective?: number;
}

/** What is known so far, in MiniZinc's words. */
export type Status = "UNKNOWN" | "SATISFIED" | "ALL_SOLUTIONS" | "OPTIMAL_SOLUTION" | "UNSATISFIABLE" | "UNBOUNDED";

/** A search, which works only while it is being iterated, and can be iterated once. */
export interface Solving extends AsyncIterable<Solution> {
  readonly status: Status;
  /** Under MiniZinc's standard names, such as `nodes`, `failures` and `solveTime`. */
  readonly statistics: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

interface Progress {
  status: Status;
  statistics: Record<string, number>;
  readonly warnings: string[];
}

const YIELD_MILLISECONDS = 40;

/**
 * Yields every solution of a satisfaction problem or, under an objective, each improvement.
 * The iteration throws `InputError` if the model is broken or refused.
 */
export function solveFlatZinc(flatZinc: string | Uint8Array, options: SolveOptions = {}): Solving {
  if (typeof flatZinc !== "string" && !ArrayBuffer.isView(flatZinc)) {
    throw new TypeError("solveFlatZinc takes FlatZinc as a string or a Uint8Array");
  }
  if (![undefined, "native", "regular"].includes(options.stretch)) {
    throw new TypeError('the option stretch must be "native" or "regular"');
  }
  const progress: Progress = { status: "UNKNOWN", statistics: {}, warnings: [] };
  const solutions = solutionsOf(flatZinc, options, progress);
  return Object.assign(progress, { [Symbol.asyncIterator]: () => solutions });
}

async function* solutionsOf(
  flatZinc: string | Uint8Array,
  options: SolveOptions,
  progress: Progress,
): AsyncGenerator<Solution> {
  const { freeSearch, seed, stretch, signal } = options;
  const run = new SolverRun(flatZinc, { freeSearch, seed, stretch, solutionLimit: Infinity, renderer });
  let lastYield = performance.now();
  while (!signal?.aborted) {
    const { state, direction, solutions, warnings, statistics } = run.step();
    progress.statistics = statistics;
    progress.warnings.push(...warnings);
    for (const { rendered: values, objective } of solutions) {
      progress.status = "SATISFIED";
      yield objective === undefined ? { values } : { values, objective };
      if (signal?.aborted) return;
    }
    if (state === "unbounded") {
      progress.status = "UNBOUNDED";
      return;
    }
    if (state === "exhausted") {
      const complete = direction ? "OPTIMAL_SOLUTION" : "ALL_SOLUTIONS";
      progress.status = progress.status === "SATISFIED" ? complete : "UNSATISFIABLE";
      return;
    }
    if (performance.now() - lastYield < YIELD_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    lastYield = performance.now();
  }
}

function renderer(model: Model): (assignment: Assignment) => Solution["values"] {
  return (assignment) => {
    const valueOf = (term: Term): Value => {
      const type = model.terms.type(term);
      if (type === TermType.Set) return new Set(membersOf(assignment.set(term)));
      return type === TermType.Boolean ? assignment.integer(term) === 1 : assignment.integer(term) + 0;
    };
    return Object.fromEntries(
      model.outputs.map(({ name, terms, units, dimensions }) => {
        const values = Array.from(terms, (term, index) =>
          units ? unscaled(assignment.integer(term), units[index]) : valueOf(term),
        );
        return [name, dimensions ? values : values[0]];
      }),
    );
  };
}
