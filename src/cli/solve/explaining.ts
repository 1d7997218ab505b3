// `--explain`: follows a run's events, and afterwards says why there is no solution or what the last one costs.
import { isAbsolute, relative } from "node:path";
import type { Driver } from "../../driver/driver.js";
import { valuesIn } from "../../driver/records.js";
import type { Outcome, SolutionEvent, SolvingEvent } from "../../driver/solving.js";
import * as explain from "../../explain/index.js";
import type { Instance } from "../../instance/instance.js";
import { type Outline, RANDOM_FUNCTIONS, REFLECTIONS } from "../../instance/outline.js";
import { InputError } from "../../support/input-error.js";
import type { SolveOptions } from "./options.js";
import type { Results } from "./results.js";
import type { Terminal } from "./terminal.js";

/** A search for a better cost uses up all its time, so explaining the cost may take this much more. */
const COST_MILLISECONDS = 10_000;

/** With these, a second compilation may give another problem, about which the first is no evidence. */
const UNSTEADY_FUNCTIONS = [...RANDOM_FUNCTIONS, ...REFLECTIONS];

export interface RunContext {
  readonly driver: Driver;
  readonly options: SolveOptions;
  readonly results: Results;
  readonly terminal: Terminal;
  /** Aborted at the time limit or by a signal. */
  readonly stopping: AbortSignal;
}

interface SoughtConflict {
  /** Settles before `whole`, which waits for the way out, unless that fails. */
  readonly early: Promise<explain.ConflictExplanation>;
  readonly whole: Promise<explain.ConflictExplanation>;
}

export class Explaining {
  /** Aborted if the search for a conflict shows that there is no solution before the solver does. */
  readonly refutation = new AbortController();
  private readonly solved = new AbortController();
  private readonly abandon = new AbortController();
  private conflict: SoughtConflict | undefined;
  private cost: Promise<explain.CostExplanation> | undefined;
  private giveSolution?: (solution: explain.KnownSolution) => void;

  constructor(
    private readonly run: RunContext,
    private readonly instance: Instance,
    outline: Outline,
  ) {
    // A model's own search may wander for ever past a clash in its last row, so the two work side by side.
    if (!outline.mentions(UNSTEADY_FUNCTIONS)) this.conflict = this.seekConflict();
  }

  /** From the first cost on, the model is compiled for its explanation beside the search. */
  observe(event: SolvingEvent): void {
    const hasCost = "objective" in event && event.objective !== undefined;
    if (hasCost || event.type === "solution") this.solved.abort();
    if (this.cost || !hasCost) return;
    const solution = new Promise<explain.KnownSolution>((resolve) => (this.giveSolution = resolve));
    this.cost = explain.explainCost(this.run.driver, this.instance, solution, {
      signal: this.abandon.signal,
      showFile,
    });
    // `finish` reports a failure.
    this.cost.catch(() => {});
  }

  /** The answer stands without its explanation, so a failure here is only told. */
  async finish(last: SolutionEvent | undefined, outcome: Outcome): Promise<void> {
    const { terminal, stopping } = this.run;
    terminal.phase = "explaining";
    try {
      if (outcome === "UNSATISFIABLE") await this.explainConflict();
      else if (outcome === "UNKNOWN") this.refuse("neither a solution nor a conflict was found in time");
      else if (last?.objective !== undefined && outcome !== "UNBOUNDED" && outcome !== "ERROR")
        await this.explainCost(last);
    } catch (error) {
      if (error === stopping.reason || error === this.abandon.signal.reason) this.refuse("the time ran out");
      else if (error instanceof InputError) this.refuse(error.message);
      else throw error;
    }
  }

  /** Ends whatever is still running. */
  close(): void {
    this.solved.abort();
    this.abandon.abort();
  }

  private get printsData(): boolean {
    return this.run.options.outputMode === "json" || this.run.options.jsonStream === true;
  }

  private seekConflict(): SoughtConflict {
    const signal = AbortSignal.any([this.run.stopping, this.solved.signal]);
    let onConflict!: (conflict: explain.ConflictExplanation) => void;
    const early = new Promise<explain.ConflictExplanation>((resolve) => (onConflict = resolve));
    const onProof = (): void => this.refutation.abort();
    const whole = explain.explainConflict(this.run.driver, this.instance, { signal, showFile, onProof, onConflict });
    // `finish` reports a failure.
    whole.catch(() => {});
    return { early, whole };
  }

  private async explainConflict(): Promise<void> {
    const { early, whole } = this.conflict ?? this.seekConflict();
    if (this.printsData) return this.printData(await whole);
    await this.printText(explain.describeConflict(await Promise.race([early, whole])));
    await this.printText(explain.describeWayOut(await whole));
  }

  private async explainCost(last: SolutionEvent): Promise<void> {
    this.giveSolution!({ values: valuesIn(last.record()), objective: last.objective! });
    const { stopping } = this.run;
    const startClock = (): void => void setTimeout(() => this.close(), COST_MILLISECONDS).unref();
    if (stopping.aborted) startClock();
    else stopping.addEventListener("abort", startClock);
    const explanation = await this.cost!;
    await (this.printsData ? this.printData(explanation) : this.printText(explain.describeExplanation(explanation)));
  }

  private printData(explanation: explain.Explanation): Promise<void> {
    const { jsonStream } = this.run.options;
    const text = jsonStream
      ? JSON.stringify({ type: "explanation", explanation })
      : JSON.stringify(explanation, undefined, 2);
    return this.run.results.print(`${text}\n`);
  }

  /** A roster that is printed as data stays fit to be read back. */
  private async printText(text: string): Promise<void> {
    const { options, results, terminal } = this.run;
    if (text === "") return;
    const spaced = text.startsWith("\n") ? text : `\n${text}`;
    if (options.outputMode === "csv") terminal.tell(spaced.trimEnd());
    else await results.print(options.outputMode === "dzn" ? spaced.replace(/^(?=.)/gm, "% ") : spaced);
  }

  private refuse(reason: string): void {
    this.run.terminal.tell(`ts-stretch: there is no explanation: ${reason}`);
  }
}

/** Short, if the file lies under the current folder. */
function showFile(name: string): string {
  const short = isAbsolute(name) ? relative(".", name) : name;
  return short.startsWith("..") ? name : short;
}
