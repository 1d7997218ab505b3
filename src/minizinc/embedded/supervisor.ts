import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync, writeSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { CONFIGURATION_FILE } from "../../driver/solver/configuration.js";
import { LONGEST_TIME_LIMIT } from "../../driver/driver.js";
import type { SolverCall, SolverOutput } from "../../driver/embedded/solver-bridge.js";
import { solverConfiguration } from "../paths.js";
import { temporaryFolder } from "../temporary-folder.js";
import { type Job, openChannel } from "./webassembly.js";

const WITHOUT_SOLVING = /^(-c|--compile|-e|--(model|instance)-\w+-only|--version|--solvers.*)$/;

/** Runs this process's command line on a thread that starts from `script`. Returns the exit code. */
export async function supervise(script: URL): Promise<number> {
  const commandLine = process.argv.slice(2);
  const valueOf = (flag: string): string => commandLine.find((_, index) => commandLine[index - 1] === flag) ?? "";
  const solves = !commandLine.some((word) => WITHOUT_SOLVING.test(word));
  const needsSolver = solves && basename(valueOf("--solver")) === CONFIGURATION_FILE;
  // Optimising the WebAssembly takes a second or two, which only the search of a solver inside it earns back.
  if (needsSolver || !solves) setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");

  const json = commandLine.includes("--json-stream");
  const channel = needsSolver ? openChannel(solverService(Number(valueOf("--time-limit")), json)) : undefined;
  const workerData: Job = { commandLine, channel };
  const worker = new Worker(script, { workerData, transferList: channel ? [channel.port] : [] });
  const [code] = (await once(worker, "exit")) as [number];
  return code;
}

/** Starts the solver at the first request, and answers each with more of its output. */
function solverService(timeLimit: number, json: boolean): (call?: SolverCall) => Promise<SolverOutput> {
  let solver: ChildProcess | undefined;
  let output: AsyncGenerator<Uint8Array, { succeeded: boolean }>;
  const stop = (): void => {
    if (solver) return void solver.kill("SIGINT");
    writeSync(1, json ? '{"type": "status", "status": "UNKNOWN"}\n' : "=====UNKNOWN=====\n");
    process.exit(0);
  };
  // This build of MiniZinc starts its clock only once it is loaded, and does not look at it while it compiles.
  if (timeLimit > 0) setTimeout(stop, Math.max(0, Math.min(timeLimit, LONGEST_TIME_LIMIT) - performance.now()));
  process.on("SIGINT", stop).on("SIGTERM", stop);
  process.on("exit", () => solver?.kill("SIGKILL"));
  return async (call) => {
    if (call) output = outputOf((solver = startSolver(call)));
    return (await output.next()).value;
  };
}

function startSolver({ flags, flatZinc }: SolverCall): ChildProcess {
  const file = join(temporaryFolder().path, "model.fzn");
  writeFileSync(file, flatZinc);
  const [node, script] = solverConfiguration().executable;
  return spawn(node, [script, ...flags, file], { stdio: ["ignore", "pipe", "inherit"] });
}

async function* outputOf(solver: ChildProcess): AsyncGenerator<Uint8Array, { succeeded: boolean }> {
  const exit = once(solver, "exit");
  yield* solver.stdout!;
  const [code] = (await exit) as [number | null];
  return { succeeded: code === 0 || solver.killed };
}
