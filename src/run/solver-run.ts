import { type Assignment, type Model, type Objective, unscaled } from "../model/model.js";
import type { Search, SearchOptions } from "../search/contract.js";
import { createSearch } from "../search/index.js";
import { ModelReader } from "../flatzinc/reader.js";
import type { Found, Report } from "./report.js";

export interface RunOptions<Rendered> extends Omit<SearchOptions, "warn" | "log"> {
  /** Fills the reports' logs. */
  readonly verbose?: boolean;
  /** How many solutions of a satisfaction problem are wanted. Under an objective, every improvement is. */
  readonly solutionLimit: number;
  /** Makes the function that copies out of an assignment what must outlast it. */
  readonly renderer: (model: Model) => (assignment: Assignment) => Rendered;
}

const enum Step {
  Bytes = 1 << 20,
  Milliseconds = 20,
  /**
   * A step with a solution ends this long after its start: solutions are batched only when they come thick and fast.
   */
  BatchMilliseconds = 2,
}

/** Reads and solves FlatZinc in short steps, between which its caller is free to print, yield or stop. */
export class SolverRun<Rendered> {
  /** Dropped once the model is read, and the input with it. */
  private reader: ModelReader | undefined;
  private solving?: { search: Search; objective?: Objective; render: (assignment: Assignment) => Rendered };
  private readonly warnings: string[] = [];
  private readonly log: string[] = [];
  private solutionCount = 0;

  constructor(
    input: string | Uint8Array,
    private readonly options: RunOptions<Rendered>,
  ) {
    this.reader = new ModelReader(input);
  }

  /** Throws `InputError`. Must not be called again once a report has ended the run. */
  step(): Report<Rendered> {
    if (!this.solving) {
      this.read();
      return { state: this.reader ? "reading" : "searching", solutions: [], warnings: [], statistics: {} };
    }
    const { search, objective, render } = this.solving;
    const start = performance.now();
    const solutions: Found<Rendered>[] = [];
    let state: Report<Rendered>["state"] = "searching";
    for (let left: number = Step.Milliseconds; left > 0 && state === "searching";) {
      const progress = search.run(left);
      if (progress === "exhausted" || progress === "unbounded") state = progress;
      if (progress !== "solution") break;
      solutions.push({
        rendered: render(search.solution),
        objective: objective && unscaled(search.solution.integer(objective.term), objective.unit),
        finder: search.finder,
      });
      if (!objective && ++this.solutionCount >= this.options.solutionLimit) state = "limited";
      left = start + Step.BatchMilliseconds - performance.now();
    }
    const [warnings, log] = [this.warnings.splice(0), this.log.splice(0)];
    const statistics = search.statistics();
    for (const name of ["objective", "objectiveBound"])
      if (name in statistics) statistics[name] = unscaled(statistics[name], objective?.unit);
    return { state, direction: objective?.direction, solutions, warnings, log, statistics };
  }

  private read(): void {
    const model = this.reader?.read(Step.Bytes);
    if (!model) return;
    this.reader = undefined;
    // While enumerating, a search learns clauses that hold only because of the solutions it has already found.
    const exchange = model.goal.objective || this.options.solutionLimit === 1 ? this.options.exchange : undefined;
    const search = createSearch(model, {
      ...this.options,
      exchange,
      firstSolutionOnly: this.options.solutionLimit === 1,
      warn: (message) => this.warnings.push(message),
      log: this.options.verbose ? (message) => this.log.push(message) : undefined,
    });
    this.solving = { search, objective: model.goal.objective, render: this.options.renderer(model) };
  }
}
