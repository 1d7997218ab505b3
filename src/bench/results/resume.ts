import { InputError } from "../../support/input-error.js";
import { conflictFinder } from "./conflicts.js";
import type { ResultFolder } from "./folder.js";
import { instanceLabel, runKey, type RunHeader, type RunRecord } from "./record.js";

export interface Resumption<Run> {
  /** The planned runs that the folder lacks. */
  readonly pending: Run[];
  readonly replaced?: { readonly count: number; readonly place: string };
}

/**
 * Readies a folder for the planned runs. Stored runs that were made differently are an error; with `redo` they are set
 * aside instead, and so are earlier results of the planned runs.
 */
export function resume<Run extends { readonly header: RunHeader }>(
  folder: ResultFolder,
  plan: readonly Run[],
  redo: boolean,
): Resumption<Run> {
  const headers = plan.map((run) => run.header);
  const planned = new Set(headers.map(runKey));
  const findConflict = conflictFinder(headers);
  const kept: RunRecord[] = [];
  const outdated: RunRecord[] = [];
  for (const record of folder.read()) {
    const conflict = findConflict(record);
    if (conflict?.subject === "settings") {
      throw new InputError(`${folder.path} holds ${conflict.reason}; choose another folder with --out`);
    }
    if (conflict && !redo) {
      throw new InputError(
        `${folder.path} holds ${conflict.reason}; replace them with --redo, or choose another folder with --out`,
      );
    }
    (conflict || (redo && planned.has(runKey(record))) ? outdated : kept).push(record);
  }
  relabel(folder, kept, headers);
  const done = new Set(kept.map(runKey));
  return {
    pending: plan.filter((run) => !done.has(runKey(run.header))),
    replaced: outdated.length > 0 ? { count: outdated.length, place: folder.setAside(outdated) } : undefined,
  };
}

/** A reference value is no part of a measurement, so a new one in the suite reaches the stored runs. */
function relabel(folder: ResultFolder, records: readonly RunRecord[], headers: readonly RunHeader[]): void {
  const references = new Map(headers.map(({ instance }) => [instanceLabel(instance), instance.reference]));
  for (const record of records) {
    const reference = references.get(instanceLabel(record.instance));
    if (reference === undefined || reference === record.instance.reference) continue;
    folder.store({ ...record, instance: { ...record.instance, reference } });
  }
}
