import { once } from "node:events";
import { accessSync, appendFileSync, constants, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type Roster, rosterOf } from "../../driver/roster.js";
import type { Outcome, SolutionEvent } from "../../driver/solving.js";
import { extensionOf } from "../../instance/instance.js";
import { drawRoster } from "../../picture/roster.js";
import { rosterAsCsv, rosterAsWorkbook } from "../../sheets/write-roster.js";
import { InputError } from "../../support/input-error.js";
import type { SolveOptions } from "./options.js";
import type { Terminal } from "./terminal.js";

const NO_SOLUTION: Partial<Record<Outcome, string>> = {
  UNSATISFIABLE: "there is no solution",
  UNKNOWN: "no solution was found in time",
  UNBOUNDED: "the objective improves without end",
};

/** Where the output and the last roster go: to standard output, a sheet, another file, or a picture. */
export class Results {
  readonly needsRoster: boolean;
  private readonly sheetFile: string | undefined;
  private readonly textFile: string | undefined;
  private hasWrittenText = false;

  /** Checks the destinations before the search, which may be long. */
  constructor(
    private readonly options: SolveOptions,
    private readonly terminal: Terminal,
    inputs: readonly string[],
  ) {
    const { picture, outputMode, outputToFile: file, compile, jsonStream } = options;
    const isSheet =
      file !== undefined && !compile && (outputMode === "csv" || [".csv", ".xlsx"].includes(extensionOf(file)));
    [this.sheetFile, this.textFile] = isSheet ? [file, undefined] : [undefined, file];
    this.needsRoster = !compile && (isSheet || picture !== undefined || outputMode === "csv");
    if (jsonStream && outputMode === "csv") throw new InputError("--json-stream cannot be used with --output-mode csv");
    if (picture !== undefined && extensionOf(picture) !== ".svg") {
      throw new InputError(`${picture}: a picture's name must end in .svg`);
    }
    if (file !== undefined && extensionOf(file) === ".mzn") throw new InputError(`${file}: -o does not write a model`);
    // A roster may replace the sheet that it was planned from, since it is written only if there is one.
    if (this.textFile !== undefined && inputs.some((input) => isSameFile(input, file!))) {
      throw new InputError(`${file}: the output would replace this input`);
    }
    for (const destination of [picture, file]) if (destination !== undefined) checkWritable(destination);
  }

  /** MiniZinc's own output. */
  async print(text: string): Promise<void> {
    if (this.options.outputMode === "csv" || text === "") return;
    if (this.textFile === undefined) {
      if (!this.terminal.print(text)) await once(process.stdout, "drain");
      return;
    }
    (this.hasWrittenText ? appendFileSync : writeFileSync)(this.textFile, text);
    this.hasWrittenText = true;
  }

  /** Writes the last roster wherever it is wanted. Without one, files stay as they were. */
  async finish(last: SolutionEvent | undefined, outcome: Outcome): Promise<void> {
    if (!this.needsRoster || (!last && outcome === "ERROR")) return;
    const { picture, outputMode } = this.options;
    const roster = last && outcome !== "UNBOUNDED" ? rosterOf(last.record(), last.layout) : undefined;
    if (!roster) {
      const reason = NO_SOLUTION[outcome] ?? "the model has no array of variables to show";
      const files = [this.sheetFile, picture].filter((file) => file !== undefined);
      for (const file of files) this.terminal.tell(`ts-stretch: ${file} was not written: ${reason}`);
      if (files.length === 0) this.terminal.tell(`ts-stretch: ${reason}`);
      return;
    }
    if (this.sheetFile !== undefined) writeFileSync(this.sheetFile, await sheetOf(roster, this.sheetFile));
    else if (outputMode === "csv") this.terminal.print(await rosterAsCsv(roster));
    if (picture !== undefined) writeFileSync(picture, drawRoster(roster));
  }
}

function sheetOf(roster: Roster, file: string): Promise<string | Uint8Array> {
  return extensionOf(file) === ".xlsx" ? rosterAsWorkbook(roster) : rosterAsCsv(roster);
}

function isSameFile(first: string, second: string): boolean {
  const [one, other] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

function checkWritable(file: string): void {
  const exists = existsSync(file);
  if (exists && statSync(file).isDirectory()) throw new InputError(`${file}: this is a folder`);
  try {
    accessSync(exists ? file : dirname(file), constants.W_OK);
  } catch {
    throw new InputError(`${file}: ${exists ? "it" : "its folder is missing or"} cannot be written to`);
  }
}
