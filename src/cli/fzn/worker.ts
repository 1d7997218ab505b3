// The entry of a worker thread: solves, and posts a report after each step.
import { type MessagePort, workerData } from "node:worker_threads";
import { type SolverFlags, startRun } from "../../driver/solver/start-run.js";
import { hasEnded, type Report } from "../../run/report.js";
import { type ExchangeMemory, SharedExchange } from "../../search/portfolio/shared-exchange.js";
import { InputError, type Position } from "../../support/input-error.js";

export interface WorkerTask {
  bytes: Uint8Array;
  readonly flags: SolverFlags;
  readonly index: number;
  /** Absent for a lone worker. */
  readonly memory?: ExchangeMemory;
  readonly port: MessagePort;
  /** How many more reports may be posted. */
  readonly credit: Int32Array;
}

/** An `InputError` would lose its class and position between threads. */
export type WorkerMessage = Report<string> | { readonly refusal: string; readonly position?: Position };

function work(task: WorkerTask): void {
  const { flags, index, memory, port, credit } = task;
  const post = (message: WorkerMessage): void => port.postMessage(message);
  const exchange = memory && new SharedExchange(memory, index);
  try {
    const run = startRun(task.bytes, flags, { worker: index, exchange });
    task.bytes = new Uint8Array(0);
    for (;;) {
      const report = run.step();
      post(report);
      if (hasEnded(report)) return;
      exchange?.release();
      Atomics.sub(credit, 0, 1);
      while (Atomics.load(credit, 0) === 0) Atomics.wait(credit, 0, 0);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    post({ refusal: error.message, position: error.position });
  }
}

work(workerData as WorkerTask);
