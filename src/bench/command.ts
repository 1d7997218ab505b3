import { constants } from "node:os";
import { join, resolve } from "node:path";
import { findMiniZinc } from "../minizinc/minizinc.js";
import { packagePath } from "../minizinc/paths.js";
import { InputError } from "../support/input-error.js";
import { csvReport } from "./report/csv.js";
import { pageReport } from "./report/page.js";
import { Progress } from "./report/progress.js";
import { terminalReport } from "./report/terminal.js";
import { count } from "./report/wording.js";
import { ResultFolder } from "./results/folder.js";
import { mergeFolders } from "./results/merge.js";
import { resume } from "./results/resume.js";
import { setUpBench, type Bench } from "./running/bench.js";
import { planRuns, type PlannedRun, type Selection } from "./running/plan.js";
import { race } from "./running/race.js";
import { compare } from "./scoring/comparison.js";
import { parseEntrant, readSuite, suiteOfModel, type Suite } from "./suite.js";

/** The options of `ts-stretch bench`, as its help describes them. */
export interface BenchOptions extends Selection {
  readonly solver?: readonly string[];
  readonly freeSearch?: boolean;
  readonly searchDir?: readonly string[];
  readonly timeLimit?: number;
  readonly memoryLimit?: number;
  readonly out: string;
  readonly jobs: number;
  readonly redo?: boolean;
  readonly root?: string;
}

const EXIT_ON_OBJECTION = 2;
const CSV_FILE = "results.csv";
const PAGE_FILE = "report.html";

/** Runs a comparison and reports on it. Returns the exit code. */
export async function bench(
  target: string | undefined,
  data: readonly string[],
  options: BenchOptions,
): Promise<number> {
  const suite = withOptions(chooseSuite(target, data, options.root), options);
  const interruption = new AbortController();
  const bench = await setUpBench(findMiniZinc(), options.jobs, interruption.signal);
  const { runs, leftOut } = await planRuns(bench, suite, options);
  const folder = ResultFolder.openOrCreate(options.out);
  const { pending, replaced } = resume(folder, runs, options.redo ?? false);

  if (leftOut.length > 0) console.error(`Left out, as MiniZinc does not know the solver: ${leftOut.join(", ")}.`);
  if (replaced) console.error(`Moved ${count(replaced.count, "earlier run")} to ${replaced.place}.`);
  const resumed = pending.length < runs.length ? `; ${runs.length - pending.length} done before` : "";
  console.error(
    `${count(pending.length, "run")} of at most ${suite.timeLimit / 1000} s, with MiniZinc ${bench.minizincVersion}${resumed}.`,
  );

  const signal = await raceUntilSignal(bench, interruption, pending, folder);
  const code = report(folder);
  if (!signal) return code;
  console.error(`Interrupted. The same command${options.redo ? " without --redo" : ""} resumes.`);
  return 128 + constants.signals[signal];
}

/** Joins result folders and reports on them. Returns the exit code. */
export function merge(sources: readonly string[], target: string): number {
  const { folder, duplicates } = mergeFolders(sources, target);
  if (duplicates > 0) console.error(`${count(duplicates, "run")} had been measured twice; the first found is kept.`);
  return report(folder);
}

function chooseSuite(target: string | undefined, data: readonly string[], root: string | undefined): Suite {
  if (target?.endsWith(".mzn")) {
    if (root !== undefined) throw new InputError("--root is for a suite file, not for a model");
    const stray = data.find((file) => !/\.(dzn|json)$/.test(file));
    if (stray)
      throw new InputError(`${stray}: expected a .dzn or .json data file; a suite file can hold several models`);
    return suiteOfModel(target, data);
  }
  if (target?.endsWith(".json") === false)
    throw new InputError(`${target}: expected a .mzn model or a .json suite file`);
  if (data.length > 0) throw new InputError(`${data[0]}: a suite file names its own data`);
  return readSuite(target ?? packagePath("bench", "quick.json"), root);
}

function withOptions(
  suite: Suite,
  { solver, freeSearch, searchDir = [], timeLimit, memoryLimit }: BenchOptions,
): Suite {
  const libraries = searchDir.map((folder) => resolve(folder));
  return {
    timeLimit: timeLimit ?? suite.timeLimit,
    memoryLimit: memoryLimit ?? suite.memoryLimit,
    entrants: (solver?.map(parseEntrant) ?? suite.entrants).map((entrant) =>
      freeSearch && !entrant.flags.includes("-f") ? { ...entrant, flags: ["-f", ...entrant.flags] } : entrant,
    ),
    instances: suite.instances.map((instance) => ({ ...instance, libraries: [...instance.libraries, ...libraries] })),
  };
}

/** Returns the signal that cut the race short, if one did. */
async function raceUntilSignal(
  bench: Bench,
  interruption: AbortController,
  runs: readonly PlannedRun[],
  folder: ResultFolder,
): Promise<NodeJS.Signals | undefined> {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const interrupt = (signal: NodeJS.Signals): void => interruption.abort(signal);
  const progress = new Progress(process.stderr, runs.length);
  for (const signal of signals) process.on(signal, interrupt);
  try {
    await race(bench, runs, folder, progress);
  } catch (error) {
    if (error !== interruption.signal.reason) throw error;
  } finally {
    progress.close();
    for (const signal of signals) process.off(signal, interrupt);
  }
  return interruption.signal.reason as NodeJS.Signals | undefined;
}

/** Reports on all that the folder holds, if anything. Returns the exit code. */
function report(folder: ResultFolder): number {
  const records = folder.read();
  if (records.length === 0) return 0;
  const comparison = compare(records);
  folder.write(CSV_FILE, csvReport(comparison.runs));
  folder.write(PAGE_FILE, pageReport(comparison));
  console.log(
    `\n${terminalReport(comparison)}\nWrote ${join(folder.path, CSV_FILE)} and ${join(folder.path, PAGE_FILE)}`,
  );
  return comparison.runs.some((run) => run.objection) ? EXIT_ON_OBJECTION : 0;
}
