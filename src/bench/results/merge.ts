import { InputError } from "../../support/input-error.js";
import { conflictFinder } from "./conflicts.js";
import { ResultFolder } from "./folder.js";
import { runKey, type RunRecord } from "./record.js";

export interface Merge {
  readonly folder: ResultFolder;
  /** Runs left out because the target, or an earlier source, had its own measurement of them. */
  readonly duplicates: number;
}

/** Adds the runs of the sources to the target, or none of them if any were made differently. */
export function mergeFolders(sourcePaths: readonly string[], targetPath: string): Merge {
  const sources = sourcePaths.map((path) => ResultFolder.open(path));
  const folder = ResultFolder.openOrCreate(targetPath);
  const merged = new Map(folder.read().map((record) => [runKey(record), record]));
  const added: RunRecord[] = [];
  let duplicates = 0;
  for (const source of sources) {
    const findConflict = conflictFinder([...merged.values()]);
    for (const record of source.read()) {
      const conflict = findConflict(record);
      if (conflict) throw new InputError(`${source.path} cannot be merged: it holds ${conflict.reason}`);
      const earlier = merged.get(runKey(record));
      if (!earlier) {
        merged.set(runKey(record), record);
        added.push(record);
      } else if (earlier.startedAt !== record.startedAt) {
        duplicates++;
      }
    }
  }
  for (const record of added) folder.store(record);
  return { folder, duplicates };
}
