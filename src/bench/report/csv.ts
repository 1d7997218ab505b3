import { stringify } from "csv-stringify/sync";
import { FORMULA } from "../../sheets/table.js";
import { finalObjective, objectiveBound } from "../results/record.js";
import { boundGap, gap, isSolved, type JudgedRun } from "../scoring/outcome.js";
import { describeMachine, describeSolver } from "./wording.js";

type Field = string | number | undefined;

const COLUMNS: Readonly<Record<string, (run: JudgedRun) => Field>> = {
  model: (run) => run.instance.model,
  instance: (run) => run.instance.name,
  entrant: (run) => run.entrant.name,
  repetition: (run) => run.repetition,
  status: (run) => run.status,
  solved: (run) => Number(isSolved(run)),
  method: (run) => run.method,
  objective: finalObjective,
  reference: (run) => run.instance.reference,
  gap,
  compile_ms: (run) => run.compileTime,
  answer_ms: (run) => run.answerTime,
  total_ms: (run) => run.totalTime,
  peak_memory_mb: (run) => run.peakMemory,
  check: (run) => run.check?.verdict,
  checker: (run) => run.check?.solver,
  objection: (run) => run.objection?.kind,
  failure: (run) => run.failure,
  message: (run) => run.objection?.reason ?? run.message ?? run.check?.message,
  objectives: (run) => (run.objectives.length > 0 ? JSON.stringify(run.objectives) : undefined),
  solver: (run) => describeSolver(run.entrant),
  build: (run) => run.entrant.build,
  flags: (run) => JSON.stringify(run.entrant.flags),
  libraries: (run) => JSON.stringify(run.entrant.libraries),
  minizinc: (run) => run.settings.minizinc,
  time_limit_ms: (run) => run.settings.timeLimit,
  jobs: (run) => run.machine.jobs,
  host: (run) => run.machine.host,
  machine: (run) => describeMachine(run.machine),
  started_at: (run) => run.startedAt,
  bound: objectiveBound,
  bound_gap: boundGap,
};

/** One row per run: the fixed columns, then a `stat_` column for each statistic that any run has. */
export function csvReport(runs: readonly JudgedRun[]): string {
  const statistics = [...new Set(runs.flatMap((run) => Object.keys(run.statistics)))].sort();
  const header = [...Object.keys(COLUMNS), ...statistics.map((name) => `stat_${name}`)];
  const rows = runs.map((run) => {
    const values = new Map(Object.entries(run.statistics));
    return [...Object.values(COLUMNS).map((field) => field(run)), ...statistics.map((name) => values.get(name))];
  });
  return stringify([header, ...rows], { cast: { string: asText } });
}

/** Keeps a spreadsheet from running text as a formula. The library's own option would also mark negative numbers. */
function asText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}
