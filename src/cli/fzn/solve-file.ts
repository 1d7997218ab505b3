import { fstatSync } from "node:fs";
import { Printer } from "../../driver/solver/printer.js";
import type { SolverFlags } from "../../driver/solver/start-run.js";
import { InputError } from "../../support/input-error.js";
import { readInput } from "./input-file.js";
import { solveOnThreads } from "./threads.js";
import { write } from "./write.js";

const PARENT_WATCH_MILLISECONDS = 200;
const MINIZINC_FILE = /[\\/]mznfile\w+\.(fzn|json)$/;
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Solves the file, prints the outcome and ends the process. All the work is done on worker threads, which leaves this
 * one free to stop at any moment, however long a single step of reading, posting or search may take.
 */
export function solveFile(file: string, flags: SolverFlags): void {
  const printer = new Printer(flags, { write, peakMemory: () => Math.round(process.resourceUsage().maxRSS / 1024) });
  const finish = (): never => {
    printer.finish();
    process.exit(0);
  };
  const fail = (error: unknown): never => {
    printer.printBest();
    write("stderr", `${describe(error, file === "-" ? "<stdin>" : file)}\n`);
    process.exit(1);
  };
  process.on("SIGINT", finish).on("SIGTERM", finish);
  // performance.now() counts from the start of the process.
  if (flags.timeLimit) setTimeout(finish, Math.min(Math.max(0, flags.timeLimit - performance.now()), LONGEST_TIMER));
  watchParent();
  solve(file, flags, printer).then(finish, fail);
}

async function solve(file: string, flags: SolverFlags, printer: Printer): Promise<void> {
  const isPortfolio = (flags.parallel ?? 1) > 1;
  const bytes = await readInput(file, isPortfolio ? SharedArrayBuffer : ArrayBuffer);
  printer.inputBytes = bytes.length;
  return solveOnThreads(bytes, flags, printer);
}

/**
 * MiniZinc cannot stop its solver if it is killed, and only a write shows that a pipe has lost its reader. An orphan
 * therefore writes a blank line, which ends the run if nobody reads it. One that writes to a file or a terminal, as
 * under `nohup`, goes on.
 */
function watchParent(): void {
  const parent = process.ppid;
  const watch = setInterval(() => {
    // The parent may have gone before this process could note it.
    if (process.ppid === parent && parent !== 1) return;
    clearInterval(watch);
    const output = fstatSync(1);
    if (output.isFIFO() || output.isSocket()) write("stdout", "\n");
  }, PARENT_WATCH_MILLISECONDS);
}

/** One line for a fault of the input or a lack of memory. Anything else is a bug, and keeps its stack trace. */
function describe(error: unknown, file: string): string {
  // MiniZinc deletes its own file before the user could look into it.
  if (error instanceof InputError)
    return MINIZINC_FILE.test(file) ? `ts-stretch: ${error.message}` : error.describe(file);
  const { code, message, stack } = error as NodeJS.ErrnoException;
  const outOfMemory = code === "ERR_WORKER_OUT_OF_MEMORY" || /allocation failed|out of memory/i.test(message);
  return outOfMemory ? `${file}: out of memory` : `${file}: internal error: ${stack}`;
}
