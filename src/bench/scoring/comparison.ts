import { groupBy } from "../../support/arrays.js";
import { instanceLabel, type EntrantRecord, type InstanceRecord, type RunRecord } from "../results/record.js";
import { judge } from "./judge.js";
import { compareRuns, type JudgedRun } from "./outcome.js";

/** The runs of a folder as a table of instances by entrants, both in the order of the suite. */
export interface Comparison {
  readonly entrants: readonly EntrantRecord[];
  readonly rows: readonly Row[];
  /** Every run, repetitions included. */
  readonly runs: readonly JudgedRun[];
}

export interface Row {
  readonly instance: InstanceRecord;
  /** By entrant name, the run that stands for its repetitions. */
  readonly cells: ReadonlyMap<string, JudgedRun>;
}

export function compare(records: readonly RunRecord[]): Comparison {
  const entrants = groupBy(records, (run) => run.entrant.name)
    .map(([run]) => run.entrant)
    .sort(bySuiteOrder);
  const place = (run: RunRecord): number => entrants.findIndex(({ name }) => name === run.entrant.name);
  const ordered = records.toSorted(
    (first, second) => place(first) - place(second) || first.repetition - second.repetition,
  );
  const instances = groupBy(ordered, (run) => instanceLabel(run.instance))
    .sort(([first], [second]) => bySuiteOrder(first.instance, second.instance))
    .map(judge);
  const byModel = groupBy(instances, ([run]) => run.instance.model).flat();
  return { entrants, rows: byModel.map(rowOf), runs: byModel.flat() };
}

/** The runs of one entrant that stand in the table. */
export function column(rows: readonly Row[], entrant: EntrantRecord): JudgedRun[] {
  return rows.flatMap((row) => row.cells.get(entrant.name) ?? []);
}

function rowOf(runs: readonly JudgedRun[]): Row {
  const cells = groupBy(runs, (run) => run.entrant.name).map(representative);
  return { instance: runs[0].instance, cells: new Map(cells.map((run) => [run.entrant.name, run])) };
}

/** The median run, or the worse of the two in the middle. A run with an objection is never outvoted. */
function representative(repetitions: readonly JudgedRun[]): JudgedRun {
  return (
    repetitions.find((run) => run.objection?.kind === "wrong") ??
    repetitions.find((run) => run.objection) ??
    repetitions.toSorted(compareRuns)[Math.floor(repetitions.length / 2)]
  );
}

function bySuiteOrder(first: EntrantRecord | InstanceRecord, second: EntrantRecord | InstanceRecord): number {
  return first.position - second.position || first.name.localeCompare(second.name, "en");
}
