// The entry of a web worker that runs MiniZinc once. The solver works on the same thread, a step whenever MiniZinc
// waits for its output. The thread never yields, so it is stopped by ending the worker.
import { describeCrash, type FileSystem, loadModule } from "../driver/embedded/emscripten.js";
import { type BridgedSolver, bridgeSolver, type SolverOutput } from "../driver/embedded/solver-bridge.js";
import { CONFIGURATION_FILE, configurationOf } from "../driver/solver/configuration.js";
import { Printer } from "../driver/solver/printer.js";
import { type SolverFlags, startRun } from "../driver/solver/start-run.js";
import type { Instance } from "../instance/instance.js";
import type { SolverRun } from "../run/solver-run.js";
import { InputError } from "../support/input-error.js";
import type { CompilerFiles } from "./compiler-files.js";

/** Filled in by the build. The library's files go by their paths within `mzn-lib`. */
declare const PACKAGE_VERSION: string;
declare const LIBRARY_FILES: Readonly<Record<string, string>>;

export interface WorkerJob {
  readonly compiler: CompilerFiles;
  readonly instance: Instance;
  readonly flags: readonly string[];
}

/** Text comes in whole lines, but for the last. */
export type WorkerMessage = { readonly stream: Stream; readonly text: string } | { readonly exitCode: number };
type Stream = "stdout" | "stderr";

const [PACKAGE, USER] = ["/ts-stretch", "/ts-stretch/user/"];
/** MiniZinc only checks that there is such a file. */
const EXECUTABLE = `${PACKAGE}/fzn-ts-stretch`;
const CONFIGURATION = `${PACKAGE}/${CONFIGURATION_FILE}`;

addEventListener("message", ({ data }: MessageEvent<WorkerJob>) => {
  void run(data)
    .catch((error: unknown) => {
      post({ stream: "stderr", text: describeCrash(error) });
      return 1;
    })
    .then((exitCode) => post({ exitCode }));
});

function post(message: WorkerMessage): void {
  postMessage(message);
}

async function run({ compiler, instance, flags }: WorkerJob): Promise<number> {
  const module = await loadModule(compiler.script, {
    getPreloadedPackage: () => compiler.data,
    instantiateWasm: (imports, done) => void WebAssembly.instantiate(compiler.code, imports).then(done, reportError),
  });
  const files = module.FS;
  const write = (path: string, text: string): void => {
    files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    files.writeFile(path, text);
  };
  for (const [name, text] of Object.entries(LIBRARY_FILES)) write(`${PACKAGE}/mzn-lib/${name}`, text);
  for (const { name, text } of [...instance.files, ...instance.included]) write(USER + name, text);
  for (const folder of instance.includeFolders) files.mkdirTree(USER + folder);
  write(EXECUTABLE, "");
  write(CONFIGURATION, JSON.stringify(configurationOf(PACKAGE_VERSION, [EXECUTABLE], `${PACKAGE}/mzn-lib/native`)));

  const flush = captureStreams(files);
  const commandLine = [
    ...["--solver", CONFIGURATION],
    ...instance.includeFolders.flatMap((folder) => ["-I", USER + folder]),
    ...instance.files.map(({ name }) => USER + name),
    ...flags,
  ];
  try {
    return module.callMain(bridgeSolver(files, solverOnThisThread(), commandLine));
  } finally {
    flush();
  }
}

/** Returns the function that posts unfinished lines. */
function captureStreams(files: FileSystem): () => void {
  const flushers = (["stdout", "stderr"] as const).map((stream, index) => {
    const decoder = new TextDecoder();
    let rest = "";
    const send = (end: number): void => {
      if (end > 0) post({ stream, text: rest.slice(0, end).replaceAll(USER, "") });
      rest = rest.slice(end);
    };
    Object.assign(files.streams[index + 1], { tty: undefined }).stream_ops = {
      write(_stream, heap, offset, length) {
        const text = decoder.decode(heap.subarray(offset, offset + length), { stream: true });
        rest += text;
        if (text.includes("\n")) send(rest.lastIndexOf("\n") + 1);
        return length;
      },
    };
    return () => send(rest.length);
  });
  return () => flushers.forEach((flush) => flush());
}

function solverOnThisThread(): BridgedSolver {
  let [output, deadline] = ["", Infinity];
  let ending: { succeeded: boolean } | undefined;
  let printer: Printer;
  let solverRun: SolverRun<string>;
  const write = (stream: Stream, text: string): void => {
    if (stream === "stdout") output += text;
    else post({ stream, text });
  };
  const resume = (): SolverOutput => {
    try {
      while (output === "" && !ending) {
        if (performance.now() < deadline && printer.accept(solverRun.step()) === "more") continue;
        printer.finish();
        ending = { succeeded: true };
      }
    } catch (error) {
      write("stderr", `${error instanceof InputError ? error.message : `internal error: ${(error as Error).stack}`}\n`);
      ending = { succeeded: false };
    }
    const piece = new TextEncoder().encode(output);
    output = "";
    return piece.length > 0 ? piece : ending!;
  };
  return {
    script: EXECUTABLE,
    start({ flags: words, flatZinc }) {
      const flags = parseFlags(words);
      if (flags.timeLimit !== undefined) deadline = performance.now() + flags.timeLimit;
      printer = new Printer(flags, { write });
      printer.inputBytes = flatZinc.length;
      solverRun = startRun(flatZinc, flags);
      return resume();
    },
    resume,
  };
}

/** Those that the library can cause. */
function parseFlags(words: readonly string[]): SolverFlags {
  const line = ` ${words.join(" ")} `;
  const has = (flag: string): boolean => words.includes(flag);
  const valueOf = (flag: string): string | undefined => new RegExp(` ${flag}[ =]?(\\S+) `).exec(line)?.[1];
  const numberOf = (flag: string): number | undefined =>
    valueOf(flag) === undefined ? undefined : Number(valueOf(flag));
  return {
    allSolutions: has("-a"),
    intermediate: has("-i"),
    freeSearch: has("-f"),
    statistics: has("-s"),
    early: has("--early"),
    numSolutions: numberOf("-n"),
    randomSeed: numberOf("-r"),
    timeLimit: numberOf("-t"),
    stretch: valueOf("--stretch") as SolverFlags["stretch"],
    notes: valueOf("--notes") as SolverFlags["notes"],
  };
}
