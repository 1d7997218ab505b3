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
  /** What a cell, or a set in a cell, may hold, in order. */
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
  /** If the array has one dimension and the solver found rows in it: the array as one row, which sheets hold. */
  readonly flat?: Roster;
}

/** Between the two indices of a position, as in `2 / Mon`. */
export const JOINT = " / ";

const MOST_AXES = 3;
const DAY_OFF = /^(?:(?:day_? ?)?off|o|rest|free|none|idle|leave|holiday|frei|repos|libre|[-.0]|false|<>|\{\})$/i;
const TIME = /day|date|period|hour|time|slot/i;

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
export function rosterOf(arrays: readonly Recorded[], layout?: Layout): Roster | undefined {
  const filled = arrays.filter(({ indices }) => indices.length > 0 && sizeOf(shapeOf(indices)) > 0);
  // An array that MiniZinc has defined or flattened reaches the solver without its name, and may do so in another shape.
  const ofItsSize = filled.filter(({ indices }) => layout && sizeOf(shapeOf(indices)) === sizeOf(layout.shape));
  const ofItsShape = ofItsSize.filter(({ indices }) => shapeOf(indices).join() === layout!.shape.join());
  const named = ofItsShape.find(({ declaration }) => declaration.name === layout!.name);
  const array = named ?? likeliest(ofItsShape) ?? likeliest(ofItsSize) ?? likeliest(filled);
  if (!array) return undefined;
  if (!layout || !ofItsSize.includes(array)) return tableOf(array, guessAxes(array));
  const axes = declaredAxes(array, layout);
  if (axes && (layout.charges.length > 0 || !runsDown(array, axes))) return tableOf(array, axes, layout.charges);
  if (array.indices.length > 1) return tableOf(array, guessAxes(array));

  const indices = layout.shape.map((length) => Array.from({ length }, (_, index) => String(index + 1)));
  const folded = { ...array, indices, declaration: { ...array.declaration, indexSets: indices.map(() => "int") } };
  const flat = tableOf(array, guessAxes(array));
  const foldedAxes = declaredAxes(folded, layout);
  return foldedAxes ? { ...tableOf(folded, foldedAxes, layout.charges), flat } : flat;
}

/** The shifts that a cell holds: one, or the members of a set. */
export function shiftsIn({ shifts }: Pick<Roster, "shifts">, cell: string): string[] {
  return shifts.includes(cell) ? [cell] : shifts.filter((shift) => `, ${cell}, `.includes(`, ${shift}, `));
}

/** The part that each axis of an array plays. Positions may run over two, as over weeks and weekdays. */
interface Axes {
  readonly row?: number;
  readonly positions: readonly number[];
  /** Along it the array is of zeros and ones, and a cell is the indices of its ones. */
  readonly shift?: number;
}

/** The layout in the array's own axes, if each of its axes is one of those or two neighbours. */
function declaredAxes(array: Recorded, { shape, rowAxis, positionAxis }: Layout): Axes | undefined {
  const own = shapeOf(array.indices);
  let next = 0;
  const spans = shape.map((length, axis) =>
    axis === positionAxis && rowAxis !== undefined && own.length > shape.length && own[next] * own[next + 1] === length
      ? [next++, next++]
      : own[next] === length
        ? [next++]
        : [],
  );
  if (next < own.length || spans.some(({ length }) => length === 0)) return undefined;
  const [shift, ...more] = spans.filter((_, axis) => axis !== rowAxis && axis !== positionAxis).flat();
  if (more.length > 0 || (shift !== undefined && !isZeroOrOne(array))) return undefined;
  return { row: rowAxis === undefined ? undefined : spans[rowAxis][0], positions: spans[positionAxis], shift };
}

/** Whether the names of the index sets say that time would run down the rows. */
function runsDown({ declaration: { indexSets } }: Recorded, { row, positions }: Axes): boolean {
  return row !== undefined && TIME.test(indexSets[row]) && !positions.some((axis) => TIME.test(indexSets[axis]));
}

/** By the names of the index sets, time runs along the positions. */
function guessAxes(array: Recorded): Axes {
  const { indexSets } = array.declaration;
  const all = [...indexSets.keys()];
  if (all.length === 1) return { positions: all };
  // Of two axes, the weeks are the rows, as in a rotating roster.
  const isTime = (axis: number): boolean =>
    TIME.test(indexSets[axis]) || (all.length > 2 && /week/i.test(indexSets[axis]));
  const row = all.find((axis) => !isTime(axis)) ?? 0;
  const others = all.filter((axis) => axis !== row);
  if (others.length === 1 || !isZeroOrOne(array) || others.every(isTime)) return { row, positions: others };
  const [position, shift] = isTime(others[1]) ? others.toReversed() : others;
  return { row, positions: [position], shift };
}

function tableOf(array: Recorded, axes: Axes, charges: Roster["charges"] = []): Roster {
  const { name, indexSets } = array.declaration;
  const { indices, members } = array;
  const elements = elementsOf(array);
  const shape = shapeOf(indices);
  /** The names along an axis, and how far into `elements` each leads. */
  const stepsAlong = (axis: number): Step[] =>
    indices[axis].map((label, index) => ({ label, offset: index * sizeOf(shape.slice(axis + 1)) }));
  const rows = axes.row === undefined ? [{ label: name, offset: 0 }] : stepsAlong(axes.row);
  const positions = axes.positions
    .map(stepsAlong)
    .reduce((outer, inner) =>
      outer.flatMap((first) =>
        inner.map(({ label, offset }) => ({ label: first.label + JOINT + label, offset: first.offset + offset })),
      ),
    );
  const letters = axes.shift === undefined ? undefined : stepsAlong(axes.shift);
  const valueAt = (start: number): NaturalValue =>
    letters
      ? new Set(letters.filter(({ offset }) => elements[start + offset]).map(({ label }) => label))
      : elements[start];
  const values = rows.map((row) => positions.map(({ offset }) => valueAt(row.offset + offset)));

  const seen = new Set(
    values.flat().flatMap((value) => (value instanceof Set && value.size > 0 ? [...value].map(String) : textOf(value))),
  );
  const inOrder = [...seen].sort((first, second) => first.localeCompare(second, "en", { numeric: true }));
  const shifts = [...new Set([...(letters?.map(({ label }) => label) ?? members), ...inOrder])];
  return {
    name,
    rowTitle: axes.row === undefined || indexSets[axes.row] === "int" ? name : indexSets[axes.row],
    positionTitle: axes.positions.map((axis) => indexSets[axis]).join(JOINT),
    rows: rows.map(({ label }) => label),
    positions: positions.map(({ label }) => label),
    cells: values.map((row) => row.map(textOf)),
    shifts,
    daysOff: shifts.filter((shift) => DAY_OFF.test(shift)),
    charges,
  };
}

interface Step {
  readonly label: string;
  readonly offset: number;
}

/** A table before other shapes, then one of named values, then the largest. */
function likeliest(arrays: readonly Recorded[]): Recorded | undefined {
  const size = ({ indices }: Recorded): number => sizeOf(shapeOf(indices));
  const rank = ({ indices, members }: Recorded): number => (indices.length > 1 ? 2 : 0) + (members.length > 0 ? 1 : 0);
  return arrays.toSorted((first, second) => rank(second) - rank(first) || size(second) - size(first))[0];
}

function shapeOf(indices: Recorded["indices"]): number[] {
  return indices.map(({ length }) => length);
}

function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Row by row. */
function elementsOf({ value, declaration }: Recorded): NaturalValue[] {
  return (value as unknown[]).flat(declaration.indexSets.length - 1) as NaturalValue[];
}

function isZeroOrOne(array: Recorded): boolean {
  const isBit = (element: NaturalValue): boolean => typeof element === "boolean" || element === 0 || element === 1;
  return elementsOf(array).every(isBit);
}

function textOf(value: NaturalValue): string {
  if (value instanceof Set) return value.size === 0 ? "{}" : [...value].join(", ");
  return value === null ? "<>" : typeof value === "object" ? JSON.stringify(value) : String(value);
}
