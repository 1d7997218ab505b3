import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../digest.js";
import { fileError, readVersionedJson } from "../files.js";
import { instanceLabel, recordSchema, runKey, type RunHeader, type RunRecord } from "./record.js";

const RUNS = "runs";

/** A folder of results: one file per run, and the reports. Several processes may write to it at once. */
export class ResultFolder {
  private constructor(readonly path: string) {}

  static open(path: string): ResultFolder {
    if (!existsSync(join(path, RUNS))) throw fileError(path, `not a result folder: it has no "${RUNS}" folder`);
    return new ResultFolder(path);
  }

  static openOrCreate(path: string): ResultFolder {
    try {
      mkdirSync(join(path, RUNS), { recursive: true });
    } catch (error) {
      throw fileError(path, error);
    }
    return new ResultFolder(path);
  }

  read(): RunRecord[] {
    const names = readdirSync(join(this.path, RUNS)).filter((name) => /^[^.].*\.json$/.test(name));
    return names.sort().map((name) => {
      const path = join(this.path, RUNS, name);
      const record = readVersionedJson(path, recordSchema);
      if (name !== fileName(record)) throw fileError(path, `holds the run ${fileName(record)}; rename or remove it`);
      return record;
    });
  }

  store(record: RunRecord): void {
    this.write(join(RUNS, fileName(record)), `${JSON.stringify(record)}\n`);
  }

  /** Moves runs to where the reports no longer see them, and returns that place. */
  setAside(records: readonly RunRecord[]): string {
    const place = join(this.path, "replaced", new Date().toISOString().replaceAll(":", "-"));
    mkdirSync(place, { recursive: true });
    for (const name of records.map(fileName)) renameSync(join(this.path, RUNS, name), join(place, name));
    return place;
  }

  /** Replaces a file in one step, so that neither a reader nor a crash meets half of it. */
  write(name: string, text: string): void {
    const draft = join(this.path, `.${randomUUID()}.tmp`);
    try {
      writeFileSync(draft, text);
      renameSync(draft, join(this.path, name));
    } catch (error) {
      throw fileError(join(this.path, name), error);
    }
  }
}

/** Readable and safe on any file system; the digest keeps apart names that differ only in what is dropped. */
function fileName(run: RunHeader): string {
  const words = `${instanceLabel(run.instance)} ${run.entrant.name}`.match(/[A-Za-z0-9]+/g) ?? ["run"];
  return `${words.join("-").slice(0, 100)}.${run.repetition}.${digest([runKey(run)])}.json`;
}
