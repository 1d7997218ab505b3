import type { ResultFolder } from "../results/folder.js";
import type { RunHeader, RunRecord } from "../results/record.js";
import { includeFlags, type Bench } from "./bench.js";
import { checkSolution } from "./check.js";
import { measure } from "./measure.js";
import type { PlannedRun } from "./plan.js";
import { schedule } from "./schedule.js";

export interface RaceObserver {
  started(run: RunHeader): void;
  finished(run: RunRecord): void;
}

/** Does the runs, and stores each result as it arrives. A run that is aborted leaves no result. */
export function race(
  bench: Bench,
  runs: readonly PlannedRun[],
  folder: ResultFolder,
  observer: RaceObserver,
): Promise<void> {
  const widthOf = (run: PlannedRun): number => Math.min(bench.machine.jobs, run.entrant.threads);
  // Wide runs wait for several jobs to be free, so they go together, at the end of their repetition.
  const order = runs.toSorted(
    (first, second) => first.header.repetition - second.header.repetition || widthOf(first) - widthOf(second),
  );
  return schedule(order, bench.machine.jobs, widthOf, async (run) => {
    observer.started(run.header);
    const record = await perform(bench, run);
    folder.store(record);
    observer.finished(record);
  });
}

async function perform(bench: Bench, run: PlannedRun): Promise<RunRecord> {
  const { header, entrant, instance } = run;
  const commandLine = [
    ...["--solver", entrant.solver.selector, ...entrant.flagsFor(header.repetition)],
    ...includeFlags([...entrant.libraries, ...instance.libraries]),
    ...instance.files,
  ];
  const limits = {
    time: header.settings.timeLimit,
    memory: header.settings.memoryLimit ?? bench.spareMemory,
    acceptsLateAnswers: !entrant.reportsEarly,
  };
  const startedAt = new Date().toISOString();
  const measurement = await measure(bench.minizinc, commandLine, limits, bench.signal);
  entrant.assertUnchanged();
  const check = measurement.solution === undefined ? undefined : await checkSolution(bench, run, measurement);
  return { version: 1, ...header, machine: bench.machine, startedAt, ...measurement, check };
}
