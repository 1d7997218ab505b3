import { readFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { describeCrash, loadModule } from "../../driver/embedded/emscripten.js";
import { type BridgedSolver, bridgeSolver } from "../../driver/embedded/solver-bridge.js";
import { solverConfiguration } from "../paths.js";
import { shareHostFiles, shareStandardStreams } from "./host-files.js";

export interface Job {
  readonly commandLine: readonly string[];
  /** To the thread that runs ts-stretch, if that is the solver. */
  readonly channel?: Channel;
}

/** Runs the WebAssembly build of MiniZinc on this thread, on the real files and streams. Returns its exit code. */
export async function runWebAssembly({ commandLine, channel }: Job): Promise<number> {
  const require = createRequire(import.meta.url);
  const [script, wasmURL, dataURL] = ["-worker.js", ".wasm", ".data"].map((end) =>
    require.resolve(`minizinc/minizinc${end}`),
  );
  const module = await loadModule(
    readFileSync(script, "utf8"),
    { wasmURL, dataURL },
    { require, __dirname: dirname(script) },
  );
  shareHostFiles(module.FS);
  shareStandardStreams(module.FS);
  const solver: BridgedSolver | undefined = channel && {
    script: solverConfiguration().executable[1],
    start: (call) => request(channel, call),
    resume: () => request(channel, undefined),
  };
  try {
    return module.callMain(solver ? bridgeSolver(module.FS, solver, commandLine) : [...commandLine]);
  } catch (error) {
    writeSync(2, describeCrash(error));
    return 1;
  }
}

/** The end at which a thread that cannot yield asks another, and blocks until it has the answer. */
export interface Channel {
  readonly port: MessagePort;
  /** Shared. Its one element is 1 while an answer waits. */
  readonly answered: Int32Array;
}

export function openChannel<Request, Answer>(answer: (request: Request) => Promise<Answer>): Channel {
  const { port1: own, port2: port } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const respond = async (request: Request): Promise<void> => {
    own.postMessage(await answer(request));
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  own.on("message", (request: Request) => void respond(request));
  return { port, answered };
}

function request<Request, Answer>({ port, answered }: Channel, message: Request): Answer {
  Atomics.store(answered, 0, 0);
  port.postMessage(message);
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  return receiveMessageOnPort(port)!.message as Answer;
}
