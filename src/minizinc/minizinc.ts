import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { SOLVER_NAME, type SolverConfiguration } from "../driver/solver/configuration.js";
import { packagePath, writeSolverConfiguration } from "./paths.js";
import { killProcessTree } from "./process-tree.js";
import { temporaryFolder } from "./temporary-folder.js";

/** Milliseconds. */
const SIGNAL_REPEAT = 200;

/** A way to run MiniZinc. Both kinds take MiniZinc's command line and work on the real file system. */
export interface MiniZinc {
  readonly kind: "installed" | "embedded";
  readonly command: readonly string[];
}

export interface RunOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
}

export interface Exit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

export interface MiniZincRun {
  /** Also the session of all its processes. Absent if MiniZinc could not be started. */
  readonly pid?: number;
  /** Both must be read, or the run stalls. */
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Settles once the output has ended, and the run's processes and temporary files are gone. */
  readonly exited: Promise<Exit>;
  /** Asks it to print its best solution and stop. */
  interrupt(signal?: "SIGINT" | "SIGTERM"): void;
  /** Ends MiniZinc and its solver at once. */
  kill(): void;
}

/** The `minizinc` on the PATH, if there is one. */
export function installedMiniZinc(): MiniZinc | undefined {
  const name = process.platform === "win32" ? "minizinc.exe" : "minizinc";
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  const executable = folders.map((folder) => resolve(folder, name)).find(isExecutable);
  return executable === undefined ? undefined : { kind: "installed", command: [executable] };
}

/** The WebAssembly build in the npm package `minizinc`, with its own Gecode and Chuffed. */
export function embeddedMiniZinc(): MiniZinc {
  return { kind: "embedded", command: [process.execPath, packagePath("dist", "embedded-minizinc.js")] };
}

export function findMiniZinc(): MiniZinc {
  return installedMiniZinc() ?? embeddedMiniZinc();
}

/**
 * `--solver ts-stretch` means this copy of the package, whatever is installed. The run is out of reach of the
 * terminal's Ctrl-C: a command that starts one handles its own signals.
 */
export function startMiniZinc(
  minizinc: MiniZinc,
  commandLine: readonly string[],
  options: RunOptions = {},
): MiniZincRun {
  const scratch = temporaryFolder(() => kill());
  const [executable, ...leading] = minizinc.command;
  const resolved = commandLine.map((word, index) =>
    word === SOLVER_NAME && commandLine[index - 1] === "--solver" ? writeSolverConfiguration(scratch.path) : word,
  );
  const child = spawn(executable, [...leading, ...resolved], {
    cwd: options.cwd,
    env: { ...process.env, ...options.env, TMPDIR: scratch.path },
    stdio: ["ignore", "pipe", "pipe"],
    detached: process.platform !== "win32",
  });
  let running = true;
  const kill = (): void => {
    if (running) killProcessTree(child);
  };
  child.once("exit", () => {
    kill();
    running = false;
  });
  const exited = new Promise<Exit>((settle, fail) => {
    child.once("error", fail).once("close", (code, signal) => settle({ code, signal }));
  }).finally(scratch.remove);
  const interrupt = (signal: NodeJS.Signals = "SIGINT"): void => {
    // MiniZinc sleeps through a signal that comes between two waits for the solver. It acts on a repeated one once.
    const repeat = minizinc.kind === "installed" && running;
    if (child.kill(signal) && repeat) setTimeout(interrupt, SIGNAL_REPEAT, signal).unref();
  };
  return { pid: child.pid, stdout: child.stdout, stderr: child.stderr, exited, interrupt, kill };
}

/** Runs to the end and collects the output. */
export async function runMiniZinc(
  minizinc: MiniZinc,
  commandLine: readonly string[],
  options?: RunOptions,
): Promise<Exit & { stdout: string; stderr: string }> {
  const run = startMiniZinc(minizinc, commandLine, options);
  const [stdout, stderr, exit] = await Promise.all([text(run.stdout), text(run.stderr), run.exited]);
  return { ...exit, stdout, stderr };
}

/** Such as `2.6.4`. */
export async function miniZincVersion(minizinc: MiniZinc): Promise<string> {
  return /version (\d+(?:\.\d+)*)/.exec(await ask(minizinc, "--version"))?.[1] ?? "unknown";
}

/** The solvers that MiniZinc knows by itself; ts-stretch is among them only after `ts-stretch install`. */
export async function listSolvers(minizinc: MiniZinc): Promise<SolverConfiguration[]> {
  return JSON.parse(await ask(minizinc, "--solvers-json")) as SolverConfiguration[];
}

/** What MiniZinc prints for a flag such as `--config-dirs`. */
export async function ask(minizinc: MiniZinc, flag: string): Promise<string> {
  const { code, stdout, stderr } = await runMiniZinc(minizinc, [flag]);
  if (code !== 0) throw new Error(`minizinc ${flag} failed: ${stderr.trim()}`);
  return stdout;
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
