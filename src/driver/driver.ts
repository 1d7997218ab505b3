// MiniZinc behind one small interface. `minizinc/node-driver.ts` runs the installed or the embedded one as a process,
// and `browser/browser-driver.ts` runs the embedded one in a web worker.
import type { Instance } from "../instance/instance.js";
import { InputError } from "../support/input-error.js";

/** MiniZinc keeps its time limits in 32 bits. This many milliseconds, 23 days, count as no limit. */
export const LONGEST_TIME_LIMIT = 2e9;

export interface Driver {
  /** Runs MiniZinc with ts-stretch as its solver. Its output and messages name files as the instance does. */
  start(instance: Instance, flags: readonly string[], onMessage: (line: string) => void): DriverRun;
}

export interface DriverRun {
  /** Standard output, in pieces of whole lines. It must be read, or the run stalls. */
  readonly output: AsyncIterable<string>;
  /** The exit code, once nothing of the run is left. */
  readonly exited: Promise<number>;
  /** Asks it to print its best solution and stop. */
  interrupt(): void;
  kill(): void;
}

/** What MiniZinc prints. Throws `InputError` with its messages if it fails, and the signal's reason if aborted. */
export async function outputOf(
  driver: Driver,
  instance: Instance,
  flags: readonly string[],
  signal?: AbortSignal,
  warn?: (line: string) => void,
): Promise<string> {
  signal?.throwIfAborted();
  const messages: string[] = [];
  const run = driver.start(instance, flags, (line) => messages.push(line));
  signal?.addEventListener("abort", run.kill);
  let output = "";
  for await (const piece of run.output) output += piece;
  const code = await run.exited;
  signal?.removeEventListener("abort", run.kill);
  signal?.throwIfAborted();
  if (code !== 0) throw errorOf(messages);
  for (const line of messages) warn?.(line);
  return output;
}

/** The instance's FlatZinc, after whatever the model traces to standard output. Throws as `outputOf` does. */
export function compile(
  driver: Driver,
  instance: Instance,
  signal?: AbortSignal,
  flags: readonly string[] = [],
): Promise<string> {
  return outputOf(driver, instance, ["-c", "--output-fzn-to-stdout", "--no-output-ozn", ...flags], signal);
}

/** MiniZinc's own words, with the first place that they name. */
export function errorOf(messages: readonly string[]): InputError {
  const text = messages.join("\n").trim() || "MiniZinc stopped without a message";
  const place = /\.(?:mzn|dzn|json):(\d+)\.(\d+)/.exec(text);
  return new InputError(text, place ? { line: Number(place[1]), column: Number(place[2]) } : undefined);
}
