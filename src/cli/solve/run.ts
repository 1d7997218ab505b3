import { constants } from "node:os";
import { resolve } from "node:path";
import { type Driver, outputOf } from "../../driver/driver.js";
import { rosterCandidates } from "../../driver/roster.js";
import { type SolutionEvent, solveInstance, statusLine, stoppingSignal } from "../../driver/solving.js";
import type { Instance } from "../../instance/instance.js";
import type { Outline } from "../../instance/outline.js";
import { loadInstance } from "../../library/load-instance.js";
import { checkedFolder, includeFinder, readUserFile } from "../../minizinc/model-files.js";
import { createDriver } from "../../minizinc/node-driver.js";
import { InputError } from "../../support/input-error.js";
import { flagsOf, type SolveOptions } from "./options.js";
import { Results } from "./results.js";
import { Terminal } from "./terminal.js";

/** Returns the exit code: MiniZinc's, or 128 plus the number of the signal that stopped the run. */
export async function solve(files: readonly string[], options: SolveOptions): Promise<number> {
  const interruption = hearSignals();
  const run = new Run(files, options, interruption);
  const code = await run.perform().finally(() => run.terminal.close());
  return interruption.aborted ? exitCodeOf(interruption.reason as NodeJS.Signals) : code;
}

class Run {
  readonly terminal = new Terminal();
  private readonly driver: Driver;
  private readonly results: Results;
  /** `performance.now()` counts from the start of the process. */
  private readonly deadline: number;
  /** For the steps that have nothing to show when they are cut short. */
  private readonly stopping: AbortSignal;

  constructor(
    private readonly files: readonly string[],
    private readonly options: SolveOptions,
    private readonly interruption: AbortSignal,
  ) {
    this.driver = createDriver(options);
    this.results = new Results(options, this.terminal, files);
    this.deadline = options.timeLimit || Infinity;
    this.stopping = stoppingSignal(this.deadline, interruption);
  }

  async perform(): Promise<number> {
    try {
      const { instance, outline } = await this.load();
      return await (this.options.compile ? this.compile(instance) : this.solve(instance, outline));
    } catch (error) {
      if (!this.stopping.aborted || error !== this.stopping.reason) throw error;
      if (this.options.compile) throw new InputError("compiling was stopped before it ended");
      await this.results.print(statusLine("UNKNOWN", this.options.jsonStream ?? false));
      await this.results.finish(undefined, "UNKNOWN");
      return 0;
    }
  }

  private load(): ReturnType<typeof loadInstance> {
    const { searchDir = [], cmdlineData = [], encoding } = this.options;
    const warn = (message: string): void => this.terminal.tell(`ts-stretch: warning: ${message}`);
    const assignments = cmdlineData.map((text, index) => ({
      name: `command-line${index > 0 ? `-${index + 1}` : ""}.dzn`,
      bytes: Buffer.from(text),
    }));
    const files = [...this.files.map(readUserFile), ...assignments];
    const includeFolders = searchDir.map(checkedFolder);
    const request = { files, includeFolders, findIncluded: includeFinder(includeFolders, warn) };
    return loadInstance(this.driver, request, { encoding, warn, signal: this.stopping });
  }

  private async compile(instance: Instance): Promise<number> {
    const { options, terminal } = this;
    const flatZinc = resolve(options.outputToFile ?? `${this.files[0].replace(/\.mzn$/i, "")}.fzn`);
    const flags = ["-c", "--fzn", flatZinc, "--ozn", `${flatZinc.replace(/\.fzn$/i, "")}.ozn`, ...flagsOf(options)];
    terminal.print(await outputOf(this.driver, instance, flags, this.stopping, (line) => terminal.tell(line)));
    return 0;
  }

  private async solve(instance: Instance, outline: Outline): Promise<number> {
    const { driver, terminal, results, options, stopping } = this;
    const explaining = options.explain
      ? new (await import("./explaining.js")).Explaining(
          { driver, options, results, terminal, stopping },
          instance,
          outline,
        )
      : undefined;
    const rosters = results.needsRoster ? rosterCandidates(outline, options.pictureOf) : [];
    const declarations = [...new Set([...rosters, ...(explaining ? outline.decisions() : [])])];
    const isRecorded = results.needsRoster || declarations.length > 0;
    const hasFixedCells = instance.files.some(({ opaqueText }) => opaqueText);
    const tell = (line: string): void => terminal.tell(line);
    const events = solveInstance(driver, instance, {
      flags: flagsOf(options),
      deadline: this.deadline,
      signal: this.interruption,
      refutation: explaining?.refutation.signal,
      record: isRecorded ? { outline, declarations, layout: results.needsRoster } : undefined,
      onMessage: explaining || hasFixedCells ? withoutInconsistency(tell) : tell,
    });
    let last: SolutionEvent | undefined;
    try {
      for await (const event of events) {
        await results.print(event.text);
        explaining?.observe(event);
        if (event.type === "progress") [terminal.phase, terminal.progress] = ["solving", event];
        if (event.type === "solution") last = event;
        if (event.type !== "end") continue;
        const { record } = last ?? {};
        await results.finish(last && { ...last, record: () => record!().slice(0, rosters.length) }, event.outcome);
        if (explaining) await explaining.finish(last, event.outcome);
        else if (event.outcome === "UNSATISFIABLE")
          terminal.tell("ts-stretch: add --explain to see which rules cannot hold together");
        return event.exitCode;
      }
    } finally {
      explaining?.close();
    }
    throw new Error("solveInstance ended without its last event");
  }
}

/** MiniZinc's own account of a conflict leads through its library and through generated files. */
function withoutInconsistency(tell: (line: string) => void): (line: string) => void {
  let isWithin = false;
  return (line) => {
    if (/^(?:warning|error)\b/i.test(line)) isWithin = /model inconsistency detected/i.test(line);
    if (!isWithin) tell(line);
    if (line === "") isWithin = false;
  };
}

/** The first request to stop lets the run print its best solution. Exiting cleans up whatever is left. */
function hearSignals(): AbortSignal {
  const interruption = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      if (interruption.signal.aborted) process.exit(exitCodeOf(signal));
      interruption.abort(signal);
    });
  }
  for (const signal of ["SIGHUP", "SIGQUIT"] as const) process.on(signal, () => process.exit(exitCodeOf(signal)));
  return interruption.signal;
}

function exitCodeOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}
