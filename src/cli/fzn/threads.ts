import { join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Printer } from "../../driver/solver/printer.js";
import type { SolverFlags } from "../../driver/solver/start-run.js";
import { createExchangeMemory } from "../../search/portfolio/shared-exchange.js";
import { InputError } from "../../support/input-error.js";
import { Merger } from "./merger.js";
import type { WorkerMessage, WorkerTask } from "./worker.js";

/** How many reports a worker may be ahead of the printer, so that a slow reader does not fill the memory. */
const CREDIT = 8;

/** By default each worker reserves 512 MB of address space for compiled code, which counts under `ulimit -v`. */
const resourceLimits = { codeRangeSizeMb: 32 };

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly credit: Int32Array;
}

/** Solves on `-p` worker threads, each with its own model and solver. The workers end with the process. */
export function solveOnThreads(bytes: Uint8Array, flags: SolverFlags, printer: Printer): Promise<void> {
  const count = flags.parallel ?? 1;
  const memory = count > 1 ? createExchangeMemory(count) : undefined;
  const threads = Array.from({ length: count }, (_, index) => startThread({ bytes, flags, index, memory }));
  const merger = new Merger(count);

  return new Promise((resolve, reject) => {
    const print = (index: number, message: WorkerMessage): void => {
      if ("refusal" in message) reject(new InputError(message.refusal, message.position));
      else if (printer.accept(merger.merge(index, message)) === "done") resolve();
    };
    threads.forEach((thread, index) => {
      thread.worker.on("error", reject);
      thread.port.on("message", (message: WorkerMessage) => {
        // A proof of optimality may rest on another thread's solution, which was posted before it was shared.
        if (!("refusal" in message) && message.state === "exhausted" && message.direction) {
          threads.forEach(({ port }, other) => waitingOn(port).forEach((waiting) => print(other, waiting)));
        }
        print(index, message);
        if ((merger.winner ?? index) === index) grantCredit(thread);
        else void thread.worker.terminate();
      });
    });
  });
}

function waitingOn(port: MessagePort): WorkerMessage[] {
  const messages: WorkerMessage[] = [];
  for (let received; (received = receiveMessageOnPort(port));) messages.push(received.message);
  return messages;
}

function grantCredit({ credit }: Thread): void {
  Atomics.add(credit, 0, 1);
  Atomics.notify(credit, 0);
}

function startThread(task: Omit<WorkerTask, "port" | "credit">): Thread {
  const { port1, port2 } = new MessageChannel();
  const credit = new Int32Array(new SharedArrayBuffer(4)).fill(CREDIT);
  const workerData: WorkerTask = { ...task, port: port2, credit };
  // A lone worker takes the file's memory over, and frees it once it has read the model.
  const transferList = task.bytes.buffer instanceof ArrayBuffer ? [port2, task.bytes.buffer] : [port2];
  const worker = new Worker(join(__dirname, "worker.cjs"), { workerData, transferList, resourceLimits });
  return { worker, port: port1, credit };
}
