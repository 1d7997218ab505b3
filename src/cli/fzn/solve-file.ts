import { setImmediate } from "node:timers/promises";
import { InputError } from "../../support/input-error.js";
import type { SolverFlags } from "../solver-flags.js";
import { readInput } from "./input-file.js";
import { Printer } from "./printer.js";
import { startRun } from "./start-run.js";
import { write } from "./write.js";

/**
 * From this size on, one item can take longer to read or to post than a signal or the time limit may wait. Such a
 * file is solved on a worker thread, which leaves this one free to stop at any moment.
 */
const WORKER_BYTES = 2 * 2 ** 20;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Solves the file, prints the outcome and ends the process. */
export function solveFile(file: string, flags: SolverFlags): void {
  const printer = new Printer(flags);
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
  solve(file, flags, printer).then(finish, fail);
}

async function solve(file: string, flags: SolverFlags, printer: Printer): Promise<void> {
  const isPortfolio = (flags.parallel ?? 1) > 1;
  const bytes = await readInput(file, isPortfolio ? SharedArrayBuffer : ArrayBuffer);
  printer.inputBytes = bytes.length;
  if (bytes.length >= WORKER_BYTES || isPortfolio) {
    const { solveOnThreads } = await import("./threads.js");
    return solveOnThreads(bytes, flags, printer);
  }
  const run = await startRun(bytes, flags);
  while (printer.accept(run.step()) === "more") await setImmediate();
}

/** One line for a fault of the input or a lack of memory. Anything else is a bug, and keeps its stack trace. */
function describe(error: unknown, file: string): string {
  if (error instanceof InputError) return error.describe(file);
  const { code, message, stack } = error as NodeJS.ErrnoException;
  const outOfMemory = code === "ERR_WORKER_OUT_OF_MEMORY" || /allocation failed|out of memory/i.test(message);
  return outOfMemory ? `${file}: out of memory` : `${file}: internal error: ${stack}`;
}
