import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { portableLibrary } from "../../minizinc/paths.js";
import { finalObjective, type Check, type Measurement } from "../results/record.js";
import { measure } from "./measure.js";
import type { PlannedRun } from "./plan.js";
import { dataSeedFlags, includeFlags, type Bench } from "./bench.js";

/** In order of preference. */
const CHECKERS = ["gecode", "chuffed", "ts-stretch"];
const LEAST_TIME_LIMIT = 60_000;

/**
 * Gives a run's solution back to the model, with the portable and the standard library, for a solver other
 * than the run's own to accept or reject. The objective must come out as claimed.
 */
export async function checkSolution(bench: Bench, run: PlannedRun, measurement: Measurement): Promise<Check> {
  const folder = await mkdtemp(join(tmpdir(), "ts-stretch-check-"));
  try {
    const claim = join(folder, "claim.mzn");
    const isRandom = run.header.dataSeed !== undefined;
    const ask = async (form: ClaimForm, objective: number | undefined): Promise<Check> => {
      await writeFile(claim, claimOf(measurement, form, objective));
      return askCheckers(bench, run, claim, hasFloats(measurement));
    };
    const asData = isRandom ? undefined : await ask("data", finalObjective(measurement));
    if (asData && asData.verdict !== "rejected") return asData;
    const check = await ask("constraints", finalObjective(measurement));
    if (!isRandom || check.verdict !== "rejected") return check;
    if ((await ask("constraints", undefined)).verdict !== "accepted") return check;
    const message =
      "a solution, but of another objective: MiniZinc draws an objective's random numbers anew to print it";
    return { ...check, verdict: "inconclusive", message };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/**
 * A solution compiles much faster as data, but that can change the model: `lb`, `ub` and `dom` give other values, and
 * the compiler skips parts, with their random draws. So only constraints can reject a solution.
 */
type ClaimForm = "data" | "constraints";

function claimOf({ solution = "" }: Measurement, form: ClaimForm, objective: number | undefined): string {
  const values = form === "data" ? solution : solution.replace(/^(\w+|'[^']*') = ([^]*?);$/gm, "constraint $1 = ($2);");
  return `${values}${objective === undefined ? "" : `constraint _objective = ${objective};\n`}`;
}

function hasFloats({ statistics }: Measurement): boolean {
  return Number(statistics.flatFloatVars) > 0;
}

async function askCheckers(bench: Bench, run: PlannedRun, claim: string, isRounded: boolean): Promise<Check> {
  const limits = { time: Math.max(LEAST_TIME_LIMIT, run.header.settings.timeLimit), memory: bench.spareMemory };
  const libraries = includeFlags([portableLibrary, ...run.instance.libraries]);
  let doubt: Check | undefined;
  for (const solver of CHECKERS) {
    const id = (await bench.findSolver(solver))?.id;
    if (id === undefined || id === run.entrant.solver.id) continue;
    const flags = [
      "--solver",
      solver,
      "-G",
      "std",
      "--allow-multiple-assignments",
      ...libraries,
      ...dataSeedFlags(run.header),
    ];
    const answer = await measure(bench.minizinc, [...flags, ...run.instance.files, claim], limits, bench.signal);
    if (answer.solution !== undefined) return { verdict: "accepted", solver };
    if (answer.status === "UNSATISFIABLE" && !isRounded) return { verdict: "rejected", solver };
    doubt ??= { verdict: "inconclusive", solver, message: `${solver}: ${doubtAbout(answer)}` };
    if (answer.status !== "ERROR") break;
  }
  return doubt ?? { verdict: "inconclusive", message: "MiniZinc knows no other solver to check it with" };
}

function doubtAbout({ status, message }: Measurement): string {
  if (status === "UNSATISFIABLE") return "rejected, but perhaps only because its floats are rounded";
  return message ?? "no verdict within the time limit";
}
