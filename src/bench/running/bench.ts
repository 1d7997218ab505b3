import { availableParallelism, cpus, hostname, machine, release, totalmem, type } from "node:os";
import { miniZincVersion, type MiniZinc } from "../../minizinc/minizinc.js";
import type { Machine, RunHeader } from "../results/record.js";
import { solverFinder, type SolverFinder } from "./solvers.js";

/** The test bench: what all runs of one command share. */
export interface Bench {
  readonly minizinc: MiniZinc;
  readonly minizincVersion: string;
  readonly findSolver: SolverFinder;
  readonly machine: Machine;
  /** The megabytes that one job can take without starving the machine. */
  readonly spareMemory: number;
  readonly signal: AbortSignal;
}

const MEGABYTE = 2 ** 20;
const USABLE_SHARE_OF_MEMORY = 0.8;

export async function setUpBench(minizinc: MiniZinc, jobs: number, signal: AbortSignal): Promise<Bench> {
  const memory = Math.round(Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE);
  return {
    minizinc,
    minizincVersion: `${await miniZincVersion(minizinc)}${minizinc.kind === "embedded" ? " (WebAssembly build)" : ""}`,
    findSolver: solverFinder(minizinc),
    machine: {
      host: hostname(),
      processor: cpus().at(0)?.model.trim() ?? "unknown processor",
      cores: availableParallelism(),
      memory,
      system: `${type()} ${release()} ${machine()}`,
      node: process.versions.node,
      jobs,
    },
    spareMemory: Math.round((USABLE_SHARE_OF_MEMORY * memory) / jobs),
    signal,
  };
}

export function includeFlags(libraries: readonly string[]): string[] {
  return libraries.flatMap((library) => ["-I", library]);
}

/** MiniZinc has one seed for the compiler and the solver, and takes the last that it is given. */
export function dataSeedFlags({ dataSeed }: RunHeader): string[] {
  return dataSeed === undefined ? [] : ["-r", String(dataSeed)];
}
