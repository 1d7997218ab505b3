import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { solverConfiguration } from "../solver-configuration.js";
import { temporaryFolder } from "../temporary-folder.js";
import type { Stages } from "./stages.js";

/** The longest delay that `setTimeout` can wait. */
const LONGEST_TIMER = 2 ** 31 - 1;
/** The output item that MiniZinc 2.10 writes for a `var opt int` calls this, but nothing defines it. */
const MISSING_DEFINITION = "test int_ne(int: left, int: right) = left != right;\n";

/**
 * WebAssembly cannot start a solver, so this does what MiniZinc would: compile, then solve, with the solver's output
 * piped through the model's output item. Returns the exit code.
 */
export async function runPipeline(stages: Stages): Promise<number> {
  const folder = temporaryFolder();
  const [flatZinc, outputItem] = ["model.fzn", "model.ozn"].map((name) => join(folder.path, name));
  try {
    const compiler = startSelf([...stages.compiler, "-c", "--fzn", flatZinc, "--ozn", outputItem], "ignore");
    if (stages.timeLimit) setTimeout(() => compiler.kill(), Math.min(timeLeft(stages), LONGEST_TIMER));
    const code = await supervise(compiler);
    if (compiler.killed) return await reportUnknown(stages);
    return code === 0 ? await solve(stages, flatZinc, outputItem) : code;
  } finally {
    folder.remove();
  }
}

async function solve(stages: Stages, flatZinc: string, outputItem: string): Promise<number> {
  appendFileSync(outputItem, MISSING_DEFINITION);
  const timeLimit = Math.min(timeLeft(stages), stages.solverTimeLimit ?? Infinity);
  const flags = timeLimit === Infinity ? stages.solver : [...stages.solver, "-t", String(timeLimit)];
  const [node, script] = solverConfiguration().executable;
  const solver = spawn(node, [script, ...flags, flatZinc], { stdio: ["ignore", "pipe", "inherit"] });
  const formatter = startSelf([...stages.formatter, "--ozn-file", outputItem], "pipe");
  const input = formatter.stdin!.on("error", () => {});
  solver.stdout.pipe(input, { end: false });

  const formatted = exitCode(formatter).finally(() => {
    solver.stdout.destroy();
    solver.kill("SIGKILL");
  });
  const solved = await supervise(solver);
  input.end(solved === 0 ? "" : "\n=====ERROR=====\n");
  return (await formatted) || solved;
}

function reportUnknown(stages: Stages): Promise<number> {
  const json = stages.formatter.includes("--json-stream");
  const line = json ? '{"type": "status", "status": "UNKNOWN"}\n' : "=====UNKNOWN=====\n";
  return new Promise((resolve) => process.stdout.write(line, () => resolve(0)));
}

/** At least 1, because 0 would mean no limit. */
function timeLeft(stages: Stages): number {
  return Math.max(1, Math.round((stages.timeLimit ?? Infinity) - performance.now()));
}

function startSelf(commandLine: string[], input: "ignore" | "pipe"): ChildProcess {
  return spawn(process.execPath, [process.argv[1], ...commandLine], { stdio: [input, "inherit", "inherit"] });
}

/** Waits for the child, and passes requests to stop on to it. */
function supervise(child: ChildProcess): Promise<number> {
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  return exitCode(child);
}

async function exitCode(child: ChildProcess): Promise<number> {
  const [code] = (await once(child, "close")) as [number | null];
  return code ?? (child.killed ? 0 : 1);
}
