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
  readonly arrays: readonly Declaration[];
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
  const rows = table.filledRows();
  if (rows.length === 0) throw new InputError(`${table.place}: the file is empty`);

  const headers = rows.filter(([first]) => matching(sets, first.text).length > 0);
  const header = headers.find(({ length }) => length > 1) ?? headers.at(-1);
  const set = header && theOne(sets, header[0]);
  const arraysOver = declarations.filter(({ indexSets }) => indexSets.length === 1 && indexSets[0] === set?.name);
  const isCleanList = header?.slice(1).every(({ text }) => matching(arraysOver, text).length > 0);

  const grids = declarations.filter(({ indexSets: { length } }) => length >= 1 && length <= 3);
  const [array, rival] = table.names.map((name) => matching(grids, name)).find(({ length }) => length > 0) ?? [];
  const isList =
    array?.indexSets.length === 1
      ? (header && rows.length - rows.indexOf(header) > 2) || isCleanList
      : !array || (isCleanList && header!.length > 1);
  if (array && !isList) {
    if (rival) throw new InputError(`${table.place}: its name could be that of ${array.name} or of ${rival.name}`);
    return { array, ...gridFrame(table, rows) };
  }
  if (!header || !set) {
    const first = (rows.find(({ length }) => length > 1) ?? rows[0])[0];
    const namesOf = (some: readonly Declaration[]): string => listed(some.map(({ name }) => name)) || "there is none";
    const tables = grids.filter(({ indexSets }) => indexSets.length > 1);
    throw new UnknownTable(
      `${first.place}: "${first.text}" is not an enum of the model (${namesOf(sets.filter(({ isEnum }) => isEnum))}), ` +
        `and "${table.names.at(-1)}" is not the name of a two-dimensional array (${namesOf(tables)})`,
    );
  }
  const arrays = header.slice(1).map((heading) => {
    const found = theOne(arraysOver, heading);
    if (found) return found;
    const known = arraysOver.length > 0 ? ` (${listed(arraysOver.map(({ name }) => name))})` : "";
    const advice =
      isCleanList === false && !header.slice(1).some(({ text }) => matching(arraysOver, text).length > 0)
        ? "; a sheet for a two-dimensional array must have the array's name"
        : "";
    throw heading.error(`"${heading.text}" is not an array over ${set.name}${known}${advice}`);
  });
  return { set, arrays, ...frameOf(table, rows.slice(rows.indexOf(header)), header[0].column) };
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
  const columnLabels = header.filter(({ column }) => column > left);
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
