import type { Driver, DriverRun } from "../driver/driver.js";
import { compilerFiles } from "./compiler-files.js";
import type { WorkerJob, WorkerMessage } from "./minizinc-worker.js";

/** The bundle of `minizinc-worker.ts`, filled in by the build. */
declare const WORKER_SOURCE: string;

/** What a shell reports of a killed process. */
const KILLED = 137;

/** Runs the embedded MiniZinc and the solver in a new web worker each time. */
export function createDriver(): Driver {
  return { start: (instance, flags, onMessage) => startWorker({ instance, flags }, onMessage) };
}

function startWorker(job: Omit<WorkerJob, "compiler">, onMessage: (line: string) => void): DriverRun {
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(url);
  const pieces: string[] = [];
  let hasEnded = false;
  let wake = (): void => {};
  let settle: (code: number) => void;
  const exited = new Promise<number>((resolve) => (settle = resolve));
  const end = (code: number): void => {
    hasEnded = true;
    worker.terminate();
    URL.revokeObjectURL(url);
    settle(code);
    wake();
  };
  const fail = ({ message }: { readonly message?: string }): void => {
    onMessage(`Error: the embedded MiniZinc could not run: ${message ?? "the page does not allow its worker"}`);
    end(1);
  };
  worker.onerror = fail;
  worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
    if ("exitCode" in data) end(data.exitCode);
    else if (data.stream === "stdout") pieces.push(data.text);
    else for (const line of data.text.replace(/\n$/, "").split("\n")) onMessage(line);
    wake();
  };
  compilerFiles.then((compiler) => worker.postMessage({ ...job, compiler } satisfies WorkerJob)).catch(fail);

  async function* output(): AsyncGenerator<string> {
    while (pieces.length > 0 || !hasEnded) {
      if (pieces.length > 0) yield pieces.splice(0).join("");
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }
  // The worker hears no message, but it has posted each solution as it came.
  const kill = (): void => end(KILLED);
  return { output: output(), exited, interrupt: kill, kill };
}
