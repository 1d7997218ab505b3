// A roster as a sheet, in the form that `read-sheets.ts` reads back.
import { type Roster, shiftsIn } from "../driver/roster.js";
import { colourOfShift, INK } from "../picture/palette.js";
import { weekStarts } from "../picture/roster.js";
import { FORMULA } from "./table.js";

const NUMBER = /^(?:0|-?[1-9]\d{0,14})$/;
const LONGEST_SHEET_NAME = 31;

export async function rosterAsCsv(roster: Roster): Promise<string> {
  const { stringify } = await import("csv-stringify/browser/esm/sync");
  const asText = (text: string): string => (FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text);
  // Quotes keep a cell whole in a spreadsheet that takes another delimiter.
  return stringify(
    tableOf(roster.flat ?? roster).map((row) => row.map(asText)),
    { quoted_match: /[;\t|]/ },
  );
}

/** One sheet of the array's name, in the picture's colours. No cell is a formula. */
export async function rosterAsWorkbook(shown: Roster): Promise<Uint8Array> {
  const roster = shown.flat ?? shown;
  const { default: writeWorkbook } = await import("write-excel-file/universal");
  const table = tableOf(roster);
  const weeks = weekStarts(roster);
  const cells = table.map((texts, row) =>
    texts.map((text, column) => {
      const { fill, ink } = colourOfShift(roster, shiftsIn(roster, text)[0]);
      return {
        ...(NUMBER.test(text) ? { type: Number, value: Number(text) } : { type: String, value: text, format: "@" }),
        ...(row > 0 && column > 0 ? { backgroundColor: fill, textColor: ink } : { fontWeight: "bold" as const }),
        ...(column > 0 && { align: "center" as const }),
        ...(weeks.includes(column - 1) && { leftBorderStyle: "medium" as const, leftBorderColor: INK }),
      };
    }),
  );
  const widthOf = (texts: readonly string[]): number =>
    2 + texts.reduce((most, { length }) => Math.max(most, length), 2);
  const width = widthOf([...roster.cells.flat(), ...roster.positions]);
  const blob = await writeWorkbook(cells, {
    sheet: roster.name.replace(/[[\]/\\:*?]/g, "_").slice(0, LONGEST_SHEET_NAME),
    columns: [{ width: widthOf(table.map(([label]) => label)) }, ...roster.positions.map(() => ({ width }))],
    stickyRowsCount: 1,
    stickyColumnsCount: 1,
    orientation: "landscape",
  }).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

function tableOf({ rowTitle, positions, rows, cells }: Roster): string[][] {
  return [[rowTitle, ...positions], ...rows.map((label, row) => [label, ...cells[row]])];
}
