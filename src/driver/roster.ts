// A solution's roster, in the model's own names: what pictures and sheets show.
import type { Declaration, Outline } from "../instance/outline.js";
import type { NaturalValue } from "../instance/values.js";
import { InputError } from "../support/input-error.js";
import type { Layout } from "./notes.js";
import type { Recorded } from "./records.js";

export interface Roster {
  /** The array's. */
  readonly name: string;
  /** The index sets of the rows and of the positions, as the model writes them. */
  readonly rowTitle: string;
  readonly positionTitle: string;
  readonly rows: readonly string[];
  readonly positions: readonly string[];
  /** By row, then position. A set is `{}` or its members between commas, and an absent value is `<>`. */
  readonly cells: readonly (readonly string[])[];
  /** What a cell may hold, in order. */
  readonly shifts: readonly string[];
  /** Those of them that are no work. */
  readonly daysOff: readonly string[];
  /** The stretches that pay a price. Rows and positions count from 0, and one in the history has no span. */
  readonly charges: readonly {
    readonly row: number;
    readonly position: number;
    readonly span: number;
    readonly cost: number;
  }[];
}

const MOST_AXES = 3;
const DAY_OFF = /^(?:(?:day_? ?)?off|o|rest|free|none|idle|leave|holiday|frei|repos|libre|[-.0]|false|<>|\{\})$/i;
const TIME = /day|date|period|hour|time|slot|week/i;

/** The arrays to record, one of which will be the roster. Throws `InputError` if `wanted` cannot be. */
export function rosterCandidates(outline: Outline, wanted?: string): Declaration[] {
  const arrays = [...outline.declarations.values()].filter(
    ({ indexSets, isVariable }) => isVariable && indexSets.length > 0 && indexSets.length <= MOST_AXES,
  );
  const named = arrays.filter(({ name }) => name === (wanted ?? outline.annotatedRoster));
  if (named.length > 0) return named;
  if (wanted === undefined) {
    const outputs = outline.outputs();
    const decided = arrays.filter((array) => outputs.includes(array) || !outline.isDefinedByModel(array.name));
    // A model may decide one variable at a time, and gather them in an array.
    return decided.length > 0 ? decided : arrays;
  }
  const others = arrays.length > 0 ? `; it has ${arrays.map(({ name }) => name).join(", ")}` : "";
  throw new InputError(`the model has no array of variables "${wanted}" with 1 to ${MOST_AXES} dimensions${others}`);
}

/** The array that the solver's layout names, or else the likeliest. Undefined if all are empty. */
export function rosterOf(arrays: readonly Recorded[], solverLayout?: Layout): Roster | undefined {
  const filled = arrays.filter(({ indices }) => indices.length > 0 && indices.every(({ length }) => length > 0));
  // An array that MiniZinc has defined or flattened reaches the solver with its shape, but without its name.
  const alike = filled.filter(
    ({ indices }) => indices.map(({ length }) => length).join() === solverLayout?.shape.join(),
  );
  const laidOut = alike.find(({ declaration }) => declaration.name === solverLayout?.name) ?? likeliest(alike);
  const array = laidOut ?? likeliest(filled);
  if (!array) return undefined;
  const { declaration, indices, members, value } = array;
  const { name, indexSets } = declaration;
  const { rowAxis, positionAxis, charges } = laidOut ? solverLayout! : guessLayout(declaration);
  const otherAxis = indices.findIndex((_, axis) => axis !== rowAxis && axis !== positionAxis);

  const elementAt = (row: number, position: number, other: number): NaturalValue =>
    indices.reduce(
      (part, _, axis) => (part as NaturalValue[])[axis === rowAxis ? row : axis === positionAxis ? position : other],
      value,
    );
  const isIndicator =
    otherAxis >= 0 &&
    (value as unknown[]).flat(MOST_AXES).every((element) => Number(element) === 0 || Number(element) === 1);
  const cellAt = (row: number, position: number): string => {
    if (otherAxis < 0) return textOf(elementAt(row, position, 0));
    const elements = indices[otherAxis].map((_, other) => elementAt(row, position, other));
    return isIndicator
      ? textOf(new Set(indices[otherAxis].filter((_, other) => elements[other])))
      : elements.map(textOf).join(" / ");
  };
  const rows = rowAxis === undefined ? [name] : indices[rowAxis];
  const positions = indices[positionAxis];
  const cells = rows.map((_, row) => positions.map((_, position) => cellAt(row, position)));

  const seen = [...new Set(cells.flat())].sort((first, second) => first.localeCompare(second, "en", { numeric: true }));
  const shifts = [...new Set([...(isIndicator ? indices[otherAxis] : otherAxis < 0 ? members : []), ...seen])];
  return {
    name,
    rowTitle: rowAxis === undefined || indexSets[rowAxis] === "int" ? name : indexSets[rowAxis],
    positionTitle: indexSets[positionAxis],
    rows,
    positions,
    cells,
    shifts,
    daysOff: shifts.filter((shift) => DAY_OFF.test(shift)),
    charges,
  };
}

/** A table before other shapes, then one of named values, then the largest. */
function likeliest(arrays: readonly Recorded[]): Recorded | undefined {
  const sizeOf = ({ indices }: Recorded): number => indices.reduce((size, { length }) => size * length, 1);
  const rankOf = ({ indices, members }: Recorded): number =>
    (indices.length > 1 ? 2 : 0) + (members.length > 0 ? 1 : 0);
  return arrays.toSorted((first, second) => rankOf(second) - rankOf(first) || sizeOf(second) - sizeOf(first))[0];
}

function guessLayout({ indexSets }: Declaration): Omit<Layout, "shape"> {
  if (indexSets.length === 1) return { positionAxis: 0, charges: [] };
  const isTimeFirst = TIME.test(indexSets[0]) && !indexSets.slice(1).some((set) => TIME.test(set));
  return { rowAxis: isTimeFirst ? 1 : 0, positionAxis: isTimeFirst ? 0 : 1, charges: [] };
}

function textOf(value: NaturalValue): string {
  if (value instanceof Set) return value.size === 0 ? "{}" : [...value].join(", ");
  return value === null ? "<>" : typeof value === "object" ? JSON.stringify(value) : String(value);
}
