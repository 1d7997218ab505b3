// The cells of a CSV file or of a workbook's sheets, as text.
import { type DecodeOptions, decodeFile } from "../instance/decode.js";
import { baseNameOf, extensionOf, type StoredFile } from "../instance/instance.js";
import { InputError } from "../support/input-error.js";

/** In order of preference: a comma also parts the members of a set, within one cell. */
const DELIMITERS = ["\t", ";", "|", ","];
/** What a spreadsheet would run as a formula, were it not for a leading apostrophe. */
export const FORMULA = /^\s*[=+\-@＝＋－＠]/;

export class Table {
  constructor(
    /** The file, and the sheet if it is a workbook's. */
    readonly place: string,
    /** Its names that may be an array's, in order of preference. */
    readonly names: readonly string[],
    private readonly grid: readonly (readonly string[])[],
  ) {}

  /** The rows that are not empty, each as its cells that are not. */
  filledRows(): Cell[][] {
    return this.grid
      .map((cells, row) => cells.map((_, column) => this.cell(row, column)).filter(({ text }) => text !== ""))
      .filter((cells) => cells.length > 0);
  }

  cell(row: number, column: number): Cell {
    const text = (this.grid[row]?.[column] ?? "")
      .replace(/[\u200b\ufeff]/g, "")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .normalize();
    return new Cell(this, row, column, text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text);
  }
}

export class Cell {
  constructor(
    readonly table: Table,
    /** Both count from 0. */
    readonly row: number,
    readonly column: number,
    readonly text: string,
  ) {}

  /** Such as `B3`. */
  get address(): string {
    const letters = (column: number): string =>
      (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
    return `${letters(this.column)}${this.row + 1}`;
  }

  get place(): string {
    return `${this.table.place}, cell ${this.address}`;
  }

  error(cause: string): InputError {
    return new InputError(`${this.place}: ${cause}`);
  }
}

export function isSheetFile(name: string): boolean {
  return [".csv", ".tsv", ".xlsx"].includes(extensionOf(name));
}

export async function readTables(file: StoredFile, options: DecodeOptions): Promise<Table[]> {
  const stem = baseNameOf(file.name).replace(/\.[^.]*$/, "");
  const isZip = file.bytes[0] === 0x50 && file.bytes[1] === 0x4b && file.bytes[2] === 3;
  if (!isZip && extensionOf(file.name) !== ".xlsx") {
    return [new Table(file.name, [stem], await parseCsv(file.name, await decodeFile(file, options)))];
  }
  const sheets = (await parseWorkbook(file)).filter(({ grid }) => grid.flat().some((text) => text.trim() !== ""));
  if (sheets.length === 0) throw new InputError(`${file.name}: the workbook is empty`);
  return sheets.map(
    ({ name, grid }) => new Table(`${file.name}, sheet ${name}`, sheets.length === 1 ? [stem, name] : [name], grid),
  );
}

async function parseCsv(name: string, text: string): Promise<string[][]> {
  const { parse } = await import("csv-parse/browser/esm/sync");
  // Excel's own way to name the delimiter, on a line that it does not count.
  const declared = /^"?sep=(.)"?[,;\t]*\r?\n/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0).replaceAll("\r\n", "\n");
  const attempts = (declared ? [declared[1]] : DELIMITERS.filter((each) => each === "," || body.includes(each))).map(
    (delimiter) => {
      const options = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true };
      try {
        // Blanks round a quoted cell would make its quotes part of it.
        const rows = parse(
          body.replace(new RegExp(`(^|[${delimiter}]) +"|" +(?=[${delimiter}]|$)`, "gm"), '$1"'),
          options,
        );
        return { rows, score: rows.filter((row) => row.length > 1).length };
      } catch {
        return { rows: undefined, score: body.split("\n").filter((line) => line.includes(delimiter)).length };
      }
    },
  );
  const { rows } = attempts.reduce((best, next) => (next.score > best.score ? next : best));
  if (rows) return rows;
  const line = body.split("\n").findIndex((each) => each.split('"').length % 2 === 0) + 1;
  throw new InputError(`${name}${line > 0 ? `, row ${line}` : ""}: a quotation mark is opened and never closed`);
}

async function parseWorkbook({ name, bytes }: StoredFile): Promise<{ name: string; grid: string[][] }[]> {
  const { default: readWorkbook } = await import("read-excel-file/universal");
  const textOf = (value: unknown): string => {
    if (value instanceof Date) return value.toISOString().replace("T00:00:00.000Z", "");
    // A formula's result may be off in its last binary digit, which no spreadsheet shows.
    if (typeof value === "number" && !Number.isInteger(value)) return String(Number(value.toPrecision(15)));
    return String(value ?? "");
  };
  try {
    const sheets = await readWorkbook(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, grid: data.map((row) => row.map(textOf)) }));
  } catch {
    throw new InputError(`${name}: this is not an .xlsx workbook, or it is damaged or has a password`);
  }
}
