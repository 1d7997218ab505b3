// An executable that stands in for `minizinc`. The WebAssembly never yields, so it runs on a thread of its own, and
// the main thread does what it cannot: keep time, hear signals and run the solver.
import { isMainThread, workerData } from "node:worker_threads";
import { supervise } from "./supervisor.js";
import { type Job, runWebAssembly } from "./webassembly.js";

process.exit(await (isMainThread ? supervise(new URL(import.meta.url)) : runWebAssembly(workerData as Job)));
