import { groupBy } from "../../support/arrays.js";
import { instanceLabel } from "../results/record.js";
import type { Comparison } from "../scoring/comparison.js";
import { boundGap, gap, type JudgedRun } from "../scoring/outcome.js";
import { count, describeMachine } from "./wording.js";

export interface Note {
  readonly text: string;
  /** A wrong answer or a contradiction. */
  readonly isGrave: boolean;
}

/** What a reader must know before trusting the figures, the gravest first. */
export function notesOn(comparison: Comparison): Note[] {
  const objections = comparison.runs.flatMap((run) =>
    run.objection ? `${subject(run)} is ${run.objection.kind}: ${run.objection.reason}` : [],
  );
  const remarks = [...unevenConditions(comparison), ...comparison.runs.flatMap(remarksOn)];
  return [
    ...[...new Set(objections)].map((text) => ({ text, isGrave: true })),
    ...[...new Set(remarks)].map((text) => ({ text, isGrave: false })),
  ];
}

function remarksOn(run: JudgedRun): string[] {
  const remarks = [];
  if (run.failure) remarks.push(`${subject(run)}: ${run.message ?? run.failure}`);
  if (run.check?.verdict === "inconclusive") remarks.push(`${subject(run)} is unchecked: ${run.check.message}`);
  if (run.status === "OPTIMAL_SOLUTION" && (gap(run) ?? 0) > 0) {
    remarks.push(`${subject(run)} claims an optimum that is worse than the reference, ${run.instance.reference}`);
  } else if ((boundGap(run) ?? 0) < 0) {
    remarks.push(`${subject(run)} claims a bound that excludes the reference, ${run.instance.reference}`);
  }
  if (run.dataSeed !== undefined) {
    remarks.push(`The model ${run.instance.model} draws random data, so repetition k of every entrant has the seed k`);
  }
  return remarks;
}

function unevenConditions({ entrants, rows, runs }: Comparison): string[] {
  const remarks = [];
  const missing = entrants.length * rows.length - rows.reduce((total, row) => total + row.cells.size, 0);
  if (missing > 0)
    remarks.push(`The table has ${count(missing, "empty cell")}, so the scores cover different instances`);
  const machines = new Set(runs.map((run) => describeMachine(run.machine)));
  if (machines.size > 1) remarks.push(`The runs were timed on different machines: ${[...machines].join("; ")}`);
  const jobs = new Set(runs.map((run) => run.machine.jobs));
  if (jobs.size > 1) remarks.push(`The runs were timed with different --jobs: ${[...jobs].join(", ")}`);
  for (const sameSolver of groupBy(entrants, (entrant) => entrant.solver)) {
    if (sameSolver.every(({ build }) => build === sameSolver[0].build)) continue;
    const builds = sameSolver.map(({ name, build }) => `"${name}" (${build})`);
    remarks.push(`These entrants ran different builds of ${sameSolver[0].solver}: ${builds.join(", ")}`);
  }
  return remarks;
}

function subject(run: JudgedRun): string {
  return `"${run.entrant.name}" on ${instanceLabel(run.instance)}`;
}
