import { readFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import type { Channel } from "./channel.js";
import type { EmscriptenModule } from "./emscripten.js";
import { shareHostFiles, shareStandardStreams } from "./host-files.js";
import { bridgeSolver } from "./solver-bridge.js";

export interface Job {
  readonly commandLine: readonly string[];
  /** To the thread that runs ts-stretch, if that is the solver. */
  readonly channel?: Channel;
}

type MessageListener = (event: { data: object }) => Promise<void>;

/** Runs the WebAssembly build of MiniZinc on this thread, on the real files and streams. Returns its exit code. */
export async function runWebAssembly({ commandLine, channel }: Job): Promise<number> {
  const module = await loadModule();
  shareHostFiles(module.FS);
  shareStandardStreams(module.FS);
  try {
    return module.callMain(channel ? bridgeSolver(module.FS, channel, commandLine) : [...commandLine]);
  } catch (error) {
    // Left to Node, this would come with the whole of the package's script, which is one line.
    const isSystemError = error instanceof Error && "syscall" in error;
    const hint = isSystemError ? "" : ". An installed MiniZinc has room for deeper recursion and larger models.";
    writeSync(2, `Error: the embedded MiniZinc stopped: ${(error as Error).message}${hint}\n`);
    return 1;
  }
}

/**
 * The npm package ships its Emscripten module only inside a script for web workers, which keeps the module to itself.
 * One more option in the script's text hands it over. This is why the package's version is pinned.
 */
async function loadModule(): Promise<EmscriptenModule> {
  const require = createRequire(import.meta.url);
  const script = require.resolve("minizinc/minizinc-worker.js");
  const source = readFileSync(script, "utf8").replace("noInitialRun:", "onRuntimeInitialized,noInitialRun:");
  let module: EmscriptenModule | undefined;
  let listener: MessageListener | undefined;
  const scope = {
    require,
    __dirname: dirname(script),
    postMessage: () => {},
    addEventListener: (_type: string, added: MessageListener) => (listener = added),
    onRuntimeInitialized(this: EmscriptenModule) {
      // eslint-disable-next-line @typescript-eslint/no-this-alias
      module = this;
    },
  };
  compileFunction(source, Object.keys(scope), { filename: script })(...Object.values(scope));
  const wasmURL = require.resolve("minizinc/minizinc.wasm");
  await listener?.({ data: { wasmURL, dataURL: require.resolve("minizinc/minizinc.data") } });
  if (!module) throw new Error("The WebAssembly build of MiniZinc did not start.");
  return module;
}
