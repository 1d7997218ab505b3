import { once } from "node:events";
import { accessSync, constants, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { type MiniZinc, runMiniZinc } from "../minizinc/minizinc.js";
import { packagePath } from "../minizinc/paths.js";
import { arrayRecordsModel, type ModelInterface, RecordFilter } from "../picture/records.js";
import { drawRoster } from "../picture/roster.js";
import { rowsOf } from "../picture/rows.js";
import { InputError } from "../support/input-error.js";

export interface Picture {
  /** The instance's command line, extended so that each solution carries what the picture needs. */
  readonly commandLine: readonly string[];
  /** Passes MiniZinc's output on, as it would be without the picture. */
  print(output: Readable): Promise<void>;
  /** Draws the last solution, or says why there is nothing to draw. */
  write(): void;
}

/** Undefined if the model has an error, which solving it then reports. */
export async function preparePicture(
  file: string,
  minizinc: MiniZinc,
  instance: readonly string[],
  folder: string,
): Promise<Picture | undefined> {
  checkDestination(file);
  const { code, stdout } = await runMiniZinc(minizinc, [...instance, "--model-interface-only"]);
  if (code !== 0) return undefined;
  const model = JSON.parse(stdout) as ModelInterface;
  const arrayRecords = join(folder, "picture.mzn");
  writeFileSync(arrayRecords, arrayRecordsModel(model));
  // To MiniZinc 2.10 the records count as an output item, which would silence a model that has none.
  const outputMode = model.has_output_item ? [] : ["--output-mode", "dzn", "--output-output-item"];
  const records = new RecordFilter(!model.has_output_item);
  return {
    commandLine: ["-I", packagePath("mzn-lib", "picture"), ...instance, arrayRecords, ...outputMode],
    async print(output) {
      for await (const line of createInterface(output)) {
        if (!process.stdout.write(records.filter(line))) await once(process.stdout, "drain");
      }
    },
    write() {
      const last = records.lastRecords();
      const rows = rowsOf(last ?? []);
      if (rows.length > 0) return writeFileSync(file, drawRoster(rows));
      const reason = last ? "the model has no stretch constraint" : "there is no solution to draw";
      console.error(`ts-stretch: ${file} was not written: ${reason}`);
    },
  };
}

/** Before the search, which may be long. The extension also saves a model that was named here by mistake. */
function checkDestination(file: string): void {
  if (extname(file).toLowerCase() !== ".svg") throw new InputError(`${file}: a picture's name must end in .svg`);
  try {
    accessSync(dirname(file), constants.W_OK);
  } catch {
    throw new InputError(`${file}: its folder is missing or cannot be written to`);
  }
}
