// `solveModel` and `explainModel`: MiniZinc text in, natural values out, by the same way as the command.
import { type Driver, errorOf } from "../driver/driver.js";
import { valuesIn } from "../driver/records.js";
import { type Roster, rosterCandidates, rosterOf } from "../driver/roster.js";
import { type SolutionEvent, solveInstance, stoppingSignal } from "../driver/solving.js";
import type { Explanation } from "../explain/explanation.js";
import { extensionOf, type Instance, type StoredFile } from "../instance/instance.js";
import type { Declaration, Outline } from "../instance/outline.js";
import type { NaturalValue } from "../instance/values.js";
import { InputError } from "../support/input-error.js";
import type { SolveOptions, Solving, Status } from "./solve.js";

export interface ModelOptions extends SolveOptions {
  /** Values for the model's declarations, by name, in the forms that `values` has. A set may also be an array. */
  readonly data?: Readonly<Record<string, unknown>>;
  /** By relative name: files that the model includes, and data as `.dzn`, `.json`, `.csv` or `.xlsx`. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** What messages call the model; `model.mzn` by default. */
  readonly name?: string;
  /** Of files that are not in Unicode, such as `windows-1251`. */
  readonly encoding?: string;
  /** In milliseconds from the start of the iteration, compiling included. */
  readonly timeLimit?: number;
  /** How many solutions of a satisfaction problem are wanted; all by default. */
  readonly solutionLimit?: number;
  /** The array that is the roster; by default, the one that the solver finds. */
  readonly rosterArray?: string;
  /** In Node: how many threads search. */
  readonly threads?: number;
  /** In Node: use the embedded MiniZinc even if one is installed. */
  readonly embedded?: boolean;
  /** Called once the solver runs, then whenever either value changes, and about every second. */
  readonly onProgress?: (progress: { readonly objective?: number; readonly bound?: number }) => void;
}

export interface ModelSolution {
  /** The variables that MiniZinc would print, by name. */
  readonly values: Record<string, NaturalValue>;
  /** Both are absent in a satisfaction problem. No solution is better than the bound. */
  readonly objective?: number;
  readonly bound?: number;
  /** What the model prints. */
  readonly output: string;
  /** For `drawRoster`, `rosterAsCsv` and `rosterAsWorkbook`. Absent if the model has no array of variables. */
  readonly roster?: Roster;
}

export interface ExplanationOptions {
  /** Either ends the search for a smaller conflict. If there is no explanation by then, the promise is rejected. */
  readonly signal?: AbortSignal;
  readonly timeLimit?: number;
}

export interface ModelSolving extends Omit<Solving, typeof Symbol.asyncIterator>, AsyncIterable<ModelSolution> {
  /** Of the best solution so far. */
  readonly objective?: number;
  readonly bound?: number;
  /** After the loop: why there is no solution, or what the last one's cost is made of. Otherwise undefined. */
  explain(options?: ExplanationOptions): Promise<Explanation | undefined>;
}

/**
 * Yields every solution of a satisfaction problem or, under an objective, each improvement. MiniZinc and the solver
 * work in other processes, or in a web worker. The iteration throws `InputError` if the model or its data is broken.
 */
export function solveModel(model: string, options: ModelOptions = {}): ModelSolving {
  if (typeof model !== "string") throw new TypeError("solveModel takes a MiniZinc model as a string");
  if (![undefined, "native", "regular"].includes(options.stretch)) {
    throw new TypeError('the option stretch must be "native" or "regular"');
  }
  for (const name of ["timeLimit", "solutionLimit", "threads"] as const) {
    const value = options[name];
    const isValid = value === undefined || (typeof value === "number" && value >= (name === "timeLimit" ? 0 : 1));
    if (!isValid) throw new TypeError(`the option ${name} must be a positive number`);
  }
  return new ModelRun(model, options);
}

/** Solves, and explains the outcome. The time limit holds for each of the two. */
export async function explainModel(model: string, options: ModelOptions = {}): Promise<Explanation | undefined> {
  const solving = solveModel(model, { ...options, solutionLimit: 1 });
  for await (const solution of solving) void solution;
  return solving.explain(options);
}

class ModelRun implements ModelSolving {
  status: Status = "UNKNOWN";
  objective: number | undefined;
  bound: number | undefined;
  readonly statistics: Record<string, number> = {};
  readonly warnings: string[] = [];
  private readonly solutions: AsyncGenerator<ModelSolution>;
  private loaded?: { readonly driver: Driver; readonly instance: Instance };
  private last?: SolutionEvent;

  constructor(model: string, options: ModelOptions) {
    this.solutions = this.solve(model, options);
  }

  [Symbol.asyncIterator](): AsyncGenerator<ModelSolution> {
    return this.solutions;
  }

  async explain({ signal: given, timeLimit }: ExplanationOptions = {}): Promise<Explanation | undefined> {
    const { loaded, last, status } = this;
    const hasCost = last?.objective !== undefined && status !== "UNBOUNDED";
    if (!loaded || !(hasCost || status === "UNSATISFIABLE")) return undefined;
    const signal = stoppingSignal(performance.now() + (timeLimit || Infinity), given);
    const { explainConflict, explainCost } = await import("../explain/index.js");
    if (!hasCost) return explainConflict(loaded.driver, loaded.instance, { signal });
    const values = valuesIn(last.record());
    return explainCost(loaded.driver, loaded.instance, { values, objective: last.objective! }, { signal });
  }

  private async *solve(model: string, options: ModelOptions): AsyncGenerator<ModelSolution> {
    const { signal, onProgress } = options;
    const deadline = performance.now() + (options.timeLimit || Infinity);
    const loaded = await this.load(model, options, stoppingSignal(deadline, signal));
    if (!loaded) return;
    const { driver, instance, outline } = (this.loaded = loaded);
    const outputs = outline.outputs();
    const rosters = rosterCandidates(outline, options.rosterArray);
    const declarations = [...new Set([...outputs, ...rosters, ...outline.decisions()])];
    const messages: string[] = [];
    const events = solveInstance(driver, instance, {
      flags: flagsOf(options),
      deadline,
      abandonment: signal,
      record: { outline, declarations, layout: rosters.length > 0 },
      onMessage: (line) => messages.push(line),
    });
    for await (const event of events) {
      if (signal?.aborted) return;
      for (const [, name, value] of event.type === "text"
        ? event.text.matchAll(/^%%%mzn-stat: (\w+)=([-\d.e+]+)$/gm)
        : []) {
        this.statistics[name] = Number(value);
      }
      if (event.type === "progress") {
        this.bound = event.bound;
        onProgress?.({ objective: event.objective, bound: event.bound });
      } else if (event.type === "solution") {
        [this.status, this.objective, this.last] = ["SATISFIED", event.objective, event];
        this.warnings.push(...warningsIn(messages.splice(0)));
        yield solutionOf(event, outputs, rosters);
      } else if (event.type === "end") {
        if (event.outcome === "ERROR") throw errorOf(messages);
        this.warnings.push(...warningsIn(messages));
        this.status = event.outcome;
        if (event.outcome === "OPTIMAL_SOLUTION") this.bound = this.objective;
      }
    }
  }

  /** Undefined if it was stopped. */
  private async load(
    model: string,
    options: ModelOptions,
    signal: AbortSignal,
  ): Promise<{ driver: Driver; instance: Instance; outline: Outline } | undefined> {
    // `#driver` is one module in Node and another in a browser, where it holds the compiler: see package.json.
    const [{ createDriver }, { loadInstance }] = await Promise.all([import("#driver"), import("./load-instance.js")]);
    const driver = createDriver(options);
    const { name = "model.mzn", files = {}, data, encoding } = options;
    const [main, ...others] = [[name, model] as const, ...Object.entries(files)].map(storedFile);
    if (others.some((file) => file.name === main.name)) throw new InputError(`${name} is the model's own name`);
    const findIncluded = (included: string, includer: string): StoredFile[] =>
      others.filter((file) => file.name === normalPath(`${includer}/../${included}`));
    const given = [main, ...others.filter((file) => extensionOf(file.name) !== ".mzn")];
    const warn = (message: string): void => void this.warnings.push(message);
    try {
      signal.throwIfAborted();
      const request = { files: given, includeFolders: [], findIncluded, data };
      return { driver, ...(await loadInstance(driver, request, { encoding, warn, signal })) };
    } catch (error) {
      if (signal.aborted && error === signal.reason) return undefined;
      throw error;
    }
  }
}

function flagsOf({ freeSearch, seed, stretch, threads, solutionLimit = Infinity }: ModelOptions): string[] {
  return [
    ...["-a", "-s"],
    ...(freeSearch ? ["-f"] : []),
    ...(seed === undefined ? [] : ["-r", String(seed >>> 0)]),
    ...(stretch ? ["--stretch", stretch] : []),
    ...(threads ? ["-p", String(Math.floor(threads))] : []),
    ...(solutionLimit < Infinity ? ["--fzn-flag", `-n${Math.floor(solutionLimit)}`] : []),
  ];
}

function solutionOf(
  event: SolutionEvent,
  outputs: readonly Declaration[],
  rosters: readonly Declaration[],
): ModelSolution {
  const { objective, bound, output, layout } = event;
  const record = event.record();
  const among = (some: readonly Declaration[]): typeof record =>
    record.filter(({ declaration }) => some.includes(declaration));
  const roster = rosterOf(among(rosters), layout);
  return {
    values: valuesIn(among(outputs)),
    ...(objective !== undefined && { objective }),
    ...(bound !== undefined && { bound }),
    output,
    ...(roster && { roster }),
  };
}

/** MiniZinc spreads one warning over several lines. */
function warningsIn(lines: readonly string[]): string[] {
  const warnings = lines.join("\n").split(/^warning: /im);
  return warnings.map((warning) => warning.replace(/\s+/g, " ").trim()).filter((warning) => warning !== "");
}

function storedFile([name, content]: readonly [string, string | Uint8Array]): StoredFile {
  const path = normalPath(name);
  if (/^(?:\.\.|[A-Za-z]:|$)|\\/.test(path) || name.startsWith("/")) {
    throw new InputError(`${name}: a file's name must be a relative path, with "/" between folders and no ".."`);
  }
  return {
    name: path,
    bytes: typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content),
  };
}

function normalPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}
