import { statSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { SOLVER_ID, SOLVER_NAME, type SolverConfiguration } from "../../driver/solver/configuration.js";
import { runMiniZinc, type MiniZinc } from "../../minizinc/minizinc.js";
import { solverConfiguration } from "../../minizinc/paths.js";

/** A solver that MiniZinc can run. */
export interface Solver {
  /** What to give to `--solver`. */
  readonly selector: string;
  readonly id: string;
  readonly version: string;
  readonly webAssembly: boolean;
  readonly standardFlags: readonly string[];
  /** The files and folders that it consists of, as far as its configuration tells. */
  readonly parts: readonly string[];
}

interface ResolvedConfiguration extends SolverConfiguration {
  readonly extraInfo?: { readonly executable?: string; readonly mznlib?: string };
}

/** Undefined where MiniZinc knows no such solver. */
export type SolverFinder = (selector: string) => Promise<Solver | undefined>;

/** Asks MiniZinc about each solver once. */
export function solverFinder(minizinc: MiniZinc): SolverFinder {
  const answers = new Map<string, Promise<Solver | undefined>>();
  return (selector) => {
    const isOwn = selector === SOLVER_NAME || selector === SOLVER_ID;
    if (!answers.has(selector)) answers.set(selector, isOwn ? Promise.resolve(ownSolver()) : ask(minizinc, selector));
    return answers.get(selector)!;
  };
}

function ownSolver(): Solver {
  const { id, version, stdFlags, executable, mznlib } = solverConfiguration();
  // The script loads its neighbours, and the native library includes from the portable one.
  const parts = [dirname(executable[1]), dirname(mznlib)];
  return { selector: SOLVER_NAME, id, version, webAssembly: false, standardFlags: stdFlags, parts };
}

async function ask(minizinc: MiniZinc, selector: string): Promise<Solver | undefined> {
  const { code, stdout } = await runMiniZinc(minizinc, ["--solver-json", selector]);
  if (code !== 0) return undefined;
  const { id, version, stdFlags = [], executable = [], extraInfo } = JSON.parse(stdout) as ResolvedConfiguration;
  const webAssembly = minizinc.kind === "embedded";
  const named = webAssembly ? [] : [extraInfo?.executable, executable, extraInfo?.mznlib].flat();
  const parts = [...new Set(named)].filter(isExistingPath);
  return { selector, id, version, webAssembly, standardFlags: stdFlags, parts };
}

function isExistingPath(word: string | undefined): word is string {
  return word !== undefined && isAbsolute(word) && statSync(word, { throwIfNoEntry: false }) !== undefined;
}
