import { formatStatistics, Marker } from "../../flatzinc/format.js";
import { type Found, hasEnded, type Report } from "../../run/report.js";
import type { Statistics } from "../../search/contract.js";
import { ProgressNotes } from "../notes.js";
import type { SolverFlags } from "./start-run.js";

/** What the solver runs in. */
export interface Host {
  write(stream: "stdout" | "stderr", text: string): void;
  /** In megabytes. */
  peakMemory?(): number;
}

const PROGRESS_MILLISECONDS = 2000;

/**
 * MiniZinc's time for each solution grows with the model, and a full pipe would stall the search. From this size of
 * input on, improvements are therefore printed at intervals in proportion to it.
 */
const PACED_BYTES = 2 ** 18;
const PACE_MILLISECONDS_PER_BYTE = 80 / 2 ** 20;

/** Writes all that the command prints, from the reports of a run. It can close the output at any moment. */
export class Printer {
  private state: Report<string>["state"] = "reading";
  private solutionCount = 0;
  private objective: number | undefined;
  inputBytes = 0;
  /** The best solution, if it has not been printed, and when the next improvement may be. */
  private heldBack = "";
  private nextImprovement = 0;
  private statistics: Statistics = {};
  private readonly warnings = new Set<string>();
  private lastProgress = 0;
  private readonly notes = new ProgressNotes();

  constructor(
    private readonly flags: SolverFlags,
    private readonly host: Host,
  ) {
    this.host.write("stdout", this.dueNote());
  }

  accept(report: Report<string>): "more" | "done" {
    for (const warning of report.warnings) this.warn(warning);
    if (this.state === "reading" && report.state !== "reading") this.log("read the model");
    for (const line of report.log ?? []) this.log(line);
    this.state = report.state;
    this.statistics = report.statistics;
    let text = this.dueNote(report.solutions.at(-1)?.objective);
    for (const solution of report.solutions) text += this.record(solution);
    this.host.write("stdout", text + this.dueImprovement());
    if (hasEnded(report)) return "done";
    if (performance.now() > this.lastProgress + PROGRESS_MILLISECONDS) this.logProgress();
    return "more";
  }

  printBest(): void {
    this.host.write("stdout", this.heldBack);
  }

  finish(): void {
    if (this.state !== "unbounded") this.printBest();
    this.host.write(
      "stdout",
      this.closingLine() + (this.flags.statistics ? formatStatistics(this.finalStatistics()) : ""),
    );
    const isComplete = this.state === "exhausted" || this.state === "unbounded";
    this.log(`${isComplete ? "search complete" : "stopped"}; solutions: ${this.solutionCount}`);
  }

  /** Returns what is to be printed now. */
  private record({ rendered, objective, finder }: Found<string>): string {
    this.solutionCount++;
    this.objective = objective;
    if (objective !== undefined) this.log(`objective ${objective}, by ${finder}`);
    else if (this.solutionCount === 1) this.log(`a solution, by ${finder}`);
    if (objective === undefined) return rendered + Marker.Solution;
    this.heldBack = rendered + Marker.Solution;
    return this.dueImprovement();
  }

  private dueImprovement(): string {
    const { heldBack, flags, inputBytes } = this;
    if (heldBack === "" || !(flags.allSolutions || flags.intermediate || flags.early)) return "";
    if (performance.now() < this.nextImprovement) return "";
    if (inputBytes >= PACED_BYTES) this.nextImprovement = performance.now() + inputBytes * PACE_MILLISECONDS_PER_BYTE;
    this.heldBack = "";
    return this.solutionStatistics() + heldBack;
  }

  /** They stand before an improvement, so that a reader has them when the solution ends. */
  private solutionStatistics(): string {
    const { flags, objective, statistics } = this;
    if (!flags.statistics || flags.early || objective === undefined) return "";
    const { objectiveBound } = statistics;
    return formatStatistics({ objective, ...("objectiveBound" in statistics && { objectiveBound }) });
  }

  private dueNote(objective: number | undefined = this.objective): string {
    return this.flags.notes ? this.notes.due({ objective, bound: this.statistics.objectiveBound }) : "";
  }

  private closingLine(): string {
    if (this.state === "unbounded") return Marker.Unbounded;
    if (this.state === "exhausted") return this.solutionCount > 0 ? Marker.Complete : Marker.Unsatisfiable;
    return this.solutionCount > 0 ? "" : Marker.Unknown;
  }

  /** The solver knows how long it took to build; all time before that counts as initialisation too. */
  private finalStatistics(): Statistics {
    const { solveTime = 0, objective: _objective, ...counts } = this.statistics;
    return {
      ...counts,
      solutions: this.solutionCount,
      ...(this.objective !== undefined && { objective: this.objective }),
      initTime: Math.max(0, performance.now() / 1000 - solveTime),
      solveTime,
      ...(this.host.peakMemory && { peakMem: this.host.peakMemory() }),
    };
  }

  private warn(warning: string): void {
    if (!this.warnings.has(warning)) this.host.write("stderr", `warning: ${warning}\n`);
    this.warnings.add(warning);
  }

  private logProgress(): void {
    this.lastProgress = performance.now();
    const { nodes = 0, failures = 0, restarts = 0 } = this.statistics;
    this.log(`${this.state}; nodes: ${nodes}, failures: ${failures}, restarts: ${restarts}`);
  }

  private log(message: string): void {
    if (this.flags.verbose) this.host.write("stderr", `% ${(performance.now() / 1000).toFixed(2)} s: ${message}\n`);
  }
}
