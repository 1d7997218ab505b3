import { readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { startMiniZinc, type Exit, type MiniZinc } from "../../minizinc/minizinc.js";
import type { Measurement } from "../results/record.js";
import { Transcript } from "./transcript.js";

export interface Limits {
  readonly time: number;
  /** In megabytes. */
  readonly memory: number;
  /** Whether an answer counts if it comes after the time limit, but before the run is killed. */
  readonly acceptsLateAnswers?: boolean;
}

/**
 * How long past the limit a run may live. MiniZinc takes up to 1.4 s to end a solver that overstays, and the
 * WebAssembly build starts its own clock only once it has loaded.
 */
const GRACE = { installed: 2000, embedded: 5000 };
const WATCH_INTERVAL = 100;
const KEPT_ERROR_OUTPUT = 4000;
const MAX_MESSAGE_LENGTH = 300;
const OUT_OF_MEMORY = /bad_alloc|out of memory|memory exhausted|cannot allocate|OutOfMemory|allocation failed|\bOOM\b/i;

const OUTPUT_FLAGS = ["--json-stream", "--statistics", "--intermediate", "--output-mode", "dzn", "--output-objective"];

/** Runs MiniZinc once, within the limits, and leaves no process behind. Throws only when aborted. */
export async function measure(
  minizinc: MiniZinc,
  commandLine: readonly string[],
  limits: Limits,
  signal: AbortSignal,
): Promise<Measurement> {
  signal.throwIfAborted();
  const start = performance.now();
  const elapsed = (): number => Math.round(performance.now() - start);
  const run = startMiniZinc(minizinc, [...OUTPUT_FLAGS, "--time-limit", String(limits.time), ...commandLine]);

  const grace = GRACE[minizinc.kind];
  const deadline = limits.time + (limits.acceptsLateAnswers ? grace : 0);
  const transcript = new Transcript(deadline);
  createInterface({ input: run.stdout }).on("line", (line) => transcript.read(line, elapsed()));
  let errorOutput = "";
  run.stderr.setEncoding("utf8").on("data", (text: string) => {
    errorOutput = (errorOutput + text).slice(-KEPT_ERROR_OUTPUT);
  });

  let peakMemory: number | undefined;
  let fault: Fault | undefined;
  const watch = setInterval(() => {
    const memory = run.pid && residentMemory(run.pid);
    if (memory) peakMemory = Math.max(peakMemory ?? 0, Math.round(memory));
    fault ??= overrun(limits, grace, elapsed(), peakMemory ?? 0);
    if (!fault && !signal.aborted) return;
    run.kill();
    // A process that escaped the kill must not keep the comparison waiting on these pipes.
    run.stdout.destroy();
    run.stderr.destroy();
  }, WATCH_INTERVAL);
  const exit = await run.exited.finally(() => clearInterval(watch));
  const totalTime = elapsed();
  signal.throwIfAborted();

  fault ??= crash(transcript, totalTime <= deadline ? exit : undefined, errorOutput);
  return { ...transcript.summary(), totalTime, peakMemory, ...fault };
}

type Fault = Partial<Pick<Measurement, "status" | "failure" | "message">>;

function overrun(limits: Limits, grace: number, time: number, memory: number): Fault | undefined {
  if (memory > limits.memory) {
    return { status: "ERROR", failure: "out-of-memory", message: `killed for using over ${limits.memory} MB` };
  }
  // What it found in time still stands.
  if (time > limits.time + grace) return { failure: "hang", message: `killed ${grace / 1000} s after the time limit` };
  return undefined;
}

/** `exit` is left out when the time was up, for then it only tells how the solver took being stopped. */
function crash(transcript: Transcript, exit: Exit | undefined, errorOutput: string): Fault | undefined {
  const hasFailed = exit !== undefined && exit.code !== 0;
  if (!hasFailed && transcript.status !== "ERROR" && transcript.error === undefined) return undefined;
  const ending = exit?.signal ? `ended by ${exit.signal}` : "the solver failed without a message";
  const cause = transcript.error ?? (errorOutput.trim() || ending);
  const failure = OUT_OF_MEMORY.test(`${cause} ${errorOutput}`) ? "out-of-memory" : "error";
  return { status: "ERROR", failure, message: oneLine(cause) };
}

function oneLine(text: string): string {
  const line = stripVTControlCharacters(text)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return line.length > MAX_MESSAGE_LENGTH ? `${line.slice(0, MAX_MESSAGE_LENGTH)}…` : line;
}

/** The megabytes that a process and its descendants hold in memory. It is 0 where there is no Linux `/proc`. */
function residentMemory(pid: number): number {
  try {
    const kilobytes = Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1] ?? 0);
    return childrenOf(pid).reduce((total, child) => total + residentMemory(child), kilobytes / 1024);
  } catch {
    // It ended while it was being read.
    return 0;
  }
}

function childrenOf(pid: number): number[] {
  const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, "latin1"),
  );
  return lists.join(" ").match(/\d+/g)?.map(Number) ?? [];
}
