// Whether a table is a list or a grid, and where its labels are. Titles above it and empty rows and columns are skipped.
import type { Declaration, Outline } from "../instance/outline.js";
import { InputError } from "../support/input-error.js";
import { listed, matching, theOne } from "./domains.js";
import type { Cell, Table } from "./table.js";

interface Frame {
  readonly table: Table;
  /** The first column's heading, which may be empty in a grid. */
  readonly corner: Cell;
  readonly columnLabels: readonly Cell[];
  readonly rowLabels: readonly Cell[];
}

/** One row for each member of a set, and one column for each of some arrays over it. */
export interface List extends Frame {
  readonly set: Declaration;
  readonly columns: readonly { readonly heading: Cell; readonly array: Declaration }[];
  /** One for each heading that names none of `arraysOver`. */
  readonly strays: readonly InputError[];
  readonly arraysOver: readonly Declaration[];
}

/** One array. */
export interface Grid extends Frame {
  readonly array: Declaration;
}

/** A table that is meant for nothing in the model, unlike one with a mistake in it. */
export class UnknownTable extends InputError {}

export function shapeOf(table: Table, outline: Outline): List | Grid {
  const declarations = [...outline.declarations.values()];
  const sets = declarations.filter(
    ({ isSet, isVariable, indexSets }) => isSet && !isVariable && indexSets.length === 0,
  );
  const grids = declarations.filter(({ indexSets: { length } }) => length >= 1 && length <= 3);
  const rows = table.filledRows();
  if (rows.length === 0) throw new InputError(`${table.place}: the file is empty`);

  const [array, rival] = table.names.map((name) => matching(grids, name)).find(({ length }) => length > 0) ?? [];
  const header = listHeader(rows, sets, declarations, array === undefined);
  if (header && (!array || outweighs(header, array))) return listOf(table, header);
  if (rival) throw new InputError(`${table.place}: its name could be that of ${array.name} or of ${rival.name}`);
  if (array) return { array, ...gridFrame(table, rows) };

  const first = (rows.find(({ length }) => length > 1) ?? rows[0])[0];
  const namesOf = (some: readonly Declaration[]): string => listed(some.map(({ name }) => name)) || "there is none";
  const tables = grids.filter(({ indexSets }) => indexSets.length > 1);
  throw new UnknownTable(
    `${first.place}: "${first.text}" is not an enum of the model (${namesOf(sets.filter(({ isEnum }) => isEnum))}), ` +
      `and "${table.names.at(-1)}" is not the name of a two-dimensional array (${namesOf(tables)})`,
  );
}

/** A row that may head a list. */
interface Header {
  readonly set: Declaration;
  /** The heading that names the set, and the others. */
  readonly key: Cell;
  readonly headings: readonly Cell[];
  readonly arraysOver: readonly Declaration[];
  /** From this row on. */
  readonly rows: readonly Cell[][];
}

/** The set is named in the first column or, in a table that can be nothing but a list, in any. */
function listHeader(
  rows: readonly Cell[][],
  sets: readonly Declaration[],
  declarations: readonly Declaration[],
  mustBeList: boolean,
): Header | undefined {
  const headerAt = (key: Cell): Header => {
    const set = theOne(sets, key)!;
    const rest = rows.filter(([{ row }]) => row >= key.row);
    const arraysOver = declarations.filter(({ indexSets }) => indexSets.length === 1 && indexSets[0] === set.name);
    return { set, key, headings: rest[0].filter((cell) => cell !== key), arraysOver, rows: rest };
  };
  const namesSet = ({ text }: Cell): boolean => matching(sets, text).length > 0;
  const firsts = rows.filter(([first]) => namesSet(first));
  const row = firsts.find(({ length }) => length > 1) ?? firsts.at(-1);
  if (row) return headerAt(row[0]);
  const others = mustBeList ? rows.flat().filter(namesSet).map(headerAt) : [];
  return others.find((header) => knownHeadings(header) > 0);
}

function knownHeadings({ headings, arraysOver }: Header): number {
  return headings.filter(({ text }) => matching(arraysOver, text).length > 0).length;
}

/** Whether the table is a list although it has an array's name. */
function outweighs(header: Header, array: Declaration): boolean {
  const isClean = knownHeadings(header) === header.headings.length;
  return array.indexSets.length === 1 ? isClean || header.rows.length > 2 : isClean && header.headings.length > 0;
}

function listOf(table: Table, header: Header): List {
  const { set, key, headings, arraysOver, rows } = header;
  const known = arraysOver.length > 0 ? ` (${listed(arraysOver.map(({ name }) => name))})` : "";
  const fault = ({ text }: Cell): string => `"${text}" is not an array over ${set.name}${known}`;
  if (headings.length > 1 && knownHeadings(header) === 0) {
    throw headings[0].error(`${fault(headings[0])}; a sheet for a two-dimensional array must have the array's name`);
  }
  const columns = headings.map((heading) => ({ heading, array: theOne(arraysOver, heading) }));
  return {
    ...frameOf(table, rows, key.column),
    set,
    columns: columns.flatMap(({ heading, array }) => (array ? { heading, array } : [])),
    strays: columns.flatMap(({ heading, array }) => (array ? [] : heading.error(fault(heading)))),
    arraysOver,
  };
}

/** The header is the first row that is about as wide as the table: a title is not. */
function gridFrame(table: Table, rows: readonly Cell[][]): Frame {
  const leftOf = (some: readonly Cell[][]): number =>
    some.reduce((left, [{ column }]) => Math.min(left, column), Infinity);
  const left = leftOf(rows);
  const widths = rows.map((cells) => cells.filter(({ column }) => column > left).length);
  const widest = widths.reduce((most, width) => Math.max(most, width));
  const body = rows.slice(
    Math.max(
      0,
      widths.findIndex((width) => 2 * width > widest),
    ),
  );
  if (widest === 0 || body.length < 2) {
    throw body[0][0].error("the table needs labels in its first row and its first column");
  }
  return frameOf(table, body, leftOf(body));
}

function frameOf(table: Table, [header, ...body]: readonly Cell[][], left: number): Frame {
  const columnLabels = header.filter(({ column }) => column !== left);
  const columns = new Set([left, ...columnLabels.map(({ column }) => column)]);
  const rowLabels = body.map((cells) => {
    const stray = cells.find(({ column }) => !columns.has(column));
    if (stray) throw stray.error(`"${stray.text}" stands in a column without a heading`);
    const label = table.cell(cells[0].row, left);
    if (label.text === "") throw label.error("the row has values, but no label");
    return label;
  });
  return { table, corner: table.cell(header[0].row, left), columnLabels, rowLabels };
}
