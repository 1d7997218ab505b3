import { constants } from "node:os";
import { createInterface } from "node:readline";
import { embeddedMiniZinc, findMiniZinc, type MiniZincRun, startMiniZinc } from "../minizinc/minizinc.js";
import { modelArguments } from "../minizinc/model-files.js";
import { LONGEST_TIME_LIMIT, SOLVER_NAME } from "../minizinc/solver-configuration.js";
import { temporaryFolder } from "../minizinc/temporary-folder.js";
import { preparePicture } from "./solve-picture.js";
import type { SolveOptions } from "./solve.js";

/** Returns the exit code: MiniZinc's, or 128 plus the number of the signal that stopped the run. */
export async function solve(files: readonly string[], options: SolveOptions): Promise<number> {
  const stopper = new Stopper();
  const folder = temporaryFolder().path;
  const minizinc = options.embedded ? embeddedMiniZinc() : findMiniZinc();
  const { commandLine, cwd } = modelArguments(files, options.searchDir ?? [], folder);
  const data = (options.cmdlineData ?? []).flatMap((assignments) => ["-D", assignments]);
  const instance = ["--solver", SOLVER_NAME, ...commandLine, ...data];
  const picture =
    options.picture === undefined ? undefined : await preparePicture(options.picture, minizinc, instance, folder);

  const run = startMiniZinc(minizinc, [...(picture?.commandLine ?? instance), ...flagsOf(options)], { cwd });
  stopper.run = run;
  // Messages name the user's files, not their clean copies.
  createInterface(run.stderr).on("line", (line) => console.error(line.replaceAll(folder, "")));
  if (picture) await picture.print(run.stdout);
  else run.stdout.pipe(process.stdout);
  const { code, signal } = await run.exited;
  picture?.write();
  if (signal && !stopper.signal) console.error(`ts-stretch: MiniZinc was ended by ${signal}`);
  const ending = stopper.signal ?? signal;
  return ending ? exitCodeOf(ending) : (code ?? 1);
}

function flagsOf(options: SolveOptions): string[] {
  const { timeLimit = 0, numSolutions } = options;
  const timeLeft = Math.max(1, Math.round(timeLimit - performance.now()));
  const flags = {
    "-a": options.allSolutions,
    "-i": options.intermediate,
    "-f": options.freeSearch,
    "-s": options.statistics,
    "-v": options.verbose,
    "-r": options.randomSeed,
    "-p": options.parallel,
    "--stretch": options.stretch,
    "--verify": options.verify,
    "--output-mode": options.outputMode,
    "--time-limit": timeLimit > 0 && timeLimit <= LONGEST_TIME_LIMIT ? timeLeft : undefined,
    // MiniZinc would withhold its own `-n` under an objective, and when it is 1.
    "--fzn-flag": numSolutions === undefined ? undefined : `-n${numSolutions}`,
  };
  return Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined ? [] : value === true ? [flag] : [flag, String(value)],
  );
}

/** The first request to stop lets the run print its best solution. Exiting cleans up whatever is left. */
class Stopper {
  run: MiniZincRun | undefined;
  signal: NodeJS.Signals | undefined;

  constructor() {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      process.on(signal, () => {
        if (!this.run || this.signal) process.exit(exitCodeOf(signal));
        this.signal = signal;
        this.run.interrupt(signal);
      });
    }
    for (const signal of ["SIGHUP", "SIGQUIT"] as const) process.on(signal, () => process.exit(exitCodeOf(signal)));
  }
}

function exitCodeOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}
