import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { ResultFolder } from "../../src/bench/results/folder.js";
import type { RunRecord } from "../../src/bench/results/record.js";
import { packagePath } from "../../src/minizinc/paths.js";

export const fixtures = join(import.meta.dirname, "fixtures");
export const executable = packagePath("dist", "ts-stretch.js");

/** A folder with these files, and a blank in its path, that lasts for one test. */
export function folderWith(files: Record<string, string | object> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "bench test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

export function startBench(folder: string, commandLine: string[], env: NodeJS.ProcessEnv = {}) {
  const options = { cwd: folder, env: { ...process.env, ...env } };
  const child = spawn(process.execPath, [executable, "bench", ...commandLine], options);
  const result = Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { child, result: result.then(([stdout, stderr, [code]]) => ({ stdout, stderr, code })) };
}

export function runBench(...parameters: Parameters<typeof startBench>) {
  return startBench(...parameters).result;
}

export function storedRuns(folder: string, name = "bench-results") {
  return ResultFolder.open(join(folder, name)).read();
}

interface RunOptions extends Partial<Omit<RunRecord, "entrant" | "instance">> {
  instance?: string;
  solver?: string;
  objective?: number;
  reference?: number;
}

/** A run with a limit of 10 s. By default it has a checked solution after 1 s; with `objective`, it minimises. */
export function run(entrant: string, options: RunOptions = {}): RunRecord {
  const { instance = "one", solver = entrant, objective, reference, ...rest } = options;
  const { status = "SATISFIED", answerTime = 1000 } = rest;
  const hasSolution = status === "SATISFIED" || status === "OPTIMAL_SOLUTION";
  return {
    version: 1,
    entrant: {
      ...{ name: entrant, position: 0, solver, solverVersion: "1.0", webAssembly: false, flags: [] },
      ...{ build: "b1", libraries: [], librariesDigest: "l1" },
    },
    instance: { model: "model", name: instance, position: 0, digest: "d1", reference },
    repetition: 1,
    settings: { timeLimit: 10_000, minizinc: "2.6.4" },
    machine: { host: "host", processor: "chip", cores: 2, memory: 4096, system: "Linux", node: "20.0.0", jobs: 1 },
    startedAt: "2026-01-01T00:00:00.000Z",
    status,
    method: objective === undefined ? "satisfy" : "minimize",
    answerTime,
    totalTime: answerTime + 10,
    objectives: objective === undefined ? [] : [[answerTime, objective]],
    statistics: {},
    ...(hasSolution && { solution: "x = 1;\n", check: { verdict: "accepted", solver: "gecode" } }),
    ...rest,
  };
}
