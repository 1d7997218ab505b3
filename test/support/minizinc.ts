import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, it } from "vitest";
import { embeddedMiniZinc, installedMiniZinc, type MiniZinc, runMiniZinc } from "../../src/minizinc/minizinc.js";
import { portableLibrary } from "../../src/minizinc/paths.js";

export type Kind = MiniZinc["kind"];

/** `describe` for tests that need a program which may be absent: they say that they skip, or fail under `CI=true`. */
export function describeIfPresent(program: string, present: boolean, name: string, body: () => void) {
  if (present) return describe(name, body);
  return describe(name, () => {
    it(`needs ${program}`, ({ skip }) => {
      if (process.env.CI === "true") throw new Error(`${program} is not on the PATH`);
      console.warn(`Skipped "${name}": ${program} is not on the PATH`);
      skip();
    });
  });
}

export function describeInstalled(name: string, body: () => void) {
  return describeIfPresent("minizinc", installedMiniZinc() !== undefined, name, body);
}

/** The same tests with the installed MiniZinc and with the embedded one. */
export function describeEachMiniZinc(name: string, body: (kind: Kind) => void) {
  describeInstalled(`${name}, installed MiniZinc`, () => body("installed"));
  describe(`${name}, embedded MiniZinc`, () => body("embedded"));
}

export function miniZincOfKind(kind: Kind) {
  const minizinc = kind === "embedded" ? embeddedMiniZinc() : installedMiniZinc();
  if (!minizinc) throw new Error("This test needs an installed MiniZinc: put it in describeInstalled");
  return minizinc;
}

export interface ModelOptions {
  /** `installed` by default. Each embedded run costs a second or two. */
  minizinc?: Kind;
  /** ts-stretch, the default, always runs with `--verify`. The others get the portable library. */
  solver?: "ts-stretch" | "gecode" | "chuffed";
  flags?: string[];
}

/** Runs MiniZinc on the text of a model, and gives its exit code and output as they are. */
export async function runModel(model: string, options: ModelOptions = {}) {
  const { minizinc = "installed", solver = "ts-stretch", flags = [] } = options;
  // Debian's Gecode library is older than its compiler; `-G std` avoids it.
  const library = solver === "gecode" && minizinc === "installed" ? ["-G", "std"] : [];
  const solverFlags = solver === "ts-stretch" ? ["--verify"] : ["-I", portableLibrary, ...library];
  const folder = mkdtempSync(join(tmpdir(), "ts-stretch-model-"));
  try {
    writeFileSync(join(folder, "model.mzn"), model);
    const commandLine = ["--solver", solver, ...solverFlags, ...flags, "model.mzn"];
    return await runMiniZinc(miniZincOfKind(minizinc), commandLine, { cwd: folder });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The FlatZinc of a model. Throws MiniZinc's message if it does not compile. */
export async function compileModel(model: string, options: ModelOptions = {}) {
  const flags = ["-c", "--output-fzn-to-stdout", "--no-output-ozn", ...(options.flags ?? [])];
  const { code, stdout, stderr } = await runModel(model, { ...options, flags });
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

/**
 * Solutions in MiniZinc's JSON form, with `_objective` and with duplicates kept. Pass `-a` among the flags for all.
 * The status is in MiniZinc's words, such as `ALL_SOLUTIONS`. Throws MiniZinc's message on an error.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export async function solveModel<Solution = Record<string, any>>(model: string, options: ModelOptions = {}) {
  const flags = ["--json-stream", "--output-mode", "json", "--output-objective", "--non-unique"];
  const { code, stdout, stderr } = await runModel(model, { ...options, flags: [...flags, ...(options.flags ?? [])] });
  // MiniZinc 2.6 spreads the JSON of a solution over several lines.
  const messages = stdout.split(/^(?=\{"type")/m).flatMap((text) => (text.startsWith("{") ? [JSON.parse(text)] : []));
  const ofType = (type: string) => messages.filter((message) => message.type === type);
  if (code !== 0) throw new Error([...ofType("error").map((error) => error.message), stderr].join("\n"));
  const solutions: Solution[] = ofType("solution").map(({ output }) => output.json);
  const status: string = ofType("status").at(-1)?.status ?? (solutions.length > 0 ? "SATISFIED" : "UNKNOWN");
  const statistics: Record<string, number> = Object.assign({}, ...ofType("statistics").map((each) => each.statistics));
  return { solutions, status, statistics, stderr };
}
