import type { ResultFolder } from "../results/folder.js";
import type { RunHeader, RunRecord } from "../results/record.js";
import { dataSeedFlags, includeFlags, type Bench } from "./bench.js";
import { checkSolution } from "./check.js";
import { measure } from "./measure.js";
import type { PlannedRun } from "./plan.js";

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
    ...["--solver", entrant.solver.selector, ...entrant.flagsFor(header.repetition), ...dataSeedFlags(header)],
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

/**
 * Does the tasks in order, while their widths add up to at most `slots`; a wider task runs alone. After a failure
 * nothing more starts, and the error is thrown once the running tasks have ended.
 */
export async function schedule<Task>(
  tasks: readonly Task[],
  slots: number,
  widthOf: (task: Task) => number,
  perform: (task: Task) => Promise<void>,
): Promise<void> {
  const running = new Set<Promise<void>>();
  const errors: unknown[] = [];
  let free = slots;
  for (const task of tasks) {
    const width = Math.min(slots, widthOf(task));
    while (free < width) await Promise.race(running);
    if (errors.length > 0) break;
    free -= width;
    const done: Promise<void> = perform(task)
      .catch((error: unknown) => void errors.push(error))
      .finally(() => {
        free += width;
        running.delete(done);
      });
    running.add(done);
  }
  await Promise.all(running);
  if (errors.length > 0) throw errors[0];
}
