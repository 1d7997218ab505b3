// Makes MiniZinc of sheets: data for parameters, and a constraint for each filled cell of a variable.
import type { Driver } from "../driver/driver.js";
import { JOINT } from "../driver/roster.js";
import type { DecodeOptions } from "../instance/decode.js";
import { baseNameOf, type Instance, type StoredFile, withFiles } from "../instance/instance.js";
import { type Declaration, Outline } from "../instance/outline.js";
import { nameLiteral, stringLiteral } from "../instance/values.js";
import { groupBy } from "../support/arrays.js";
import { InputError } from "../support/input-error.js";
import { valueOf, type ValueType } from "./cell-values.js";
import { type Domain, evaluateDomains, folded } from "./domains.js";
import { type Axis, axisOf, domainOfLabels, orient, partsOf, refuseRepeats } from "./labels.js";
import { type Grid, type List, shapeOf, UnknownTable } from "./shapes.js";
import { type Cell, readTables } from "./table.js";

export interface SheetOptions extends DecodeOptions {
  readonly signal?: AbortSignal;
}

/** The instance with what the sheets hold. Throws `InputError`, which names the file and the cell. */
export async function withSheets(
  driver: Driver,
  instance: Instance,
  files: readonly StoredFile[],
  options: SheetOptions,
): Promise<Instance> {
  const translation = new Translation(new Outline(instance));
  const shapes: (List | Grid)[] = [];
  for (const file of files) shapes.push(...(await shapesIn(file, translation.outline, options)));
  const lists = shapes.filter((shape) => "set" in shape);
  const grids = shapes.filter((shape) => "array" in shape);

  // The lists' enums come first, since other sets may be made of them.
  for (const { set, rowLabels } of lists) translation.defineIfOpen(set.name, rowLabels);
  const arrays = [...lists.flatMap(({ columns }) => columns), ...grids].map(({ array }) => array);
  const sets = [
    ...lists.map(({ set }) => set.name),
    ...arrays.flatMap(({ indexSets, domain }) => [...indexSets, domain]),
  ];
  const unknown = sets.filter((title) => !translation.domains.has(title));
  const outline = new Outline(translation.addTo(instance));
  for (const entry of await evaluateDomains(driver, outline, unknown, options.signal))
    translation.domains.set(...entry);

  // The labels of all grids come before any values, for the same reason.
  const fillers = grids.map((grid) => translation.frameGrid(grid));
  for (const list of lists) translation.readList(list);
  for (const fill of fillers) fill();

  // A column of remarks does no harm, but where a parameter has no value the heading is likelier to be misspelt.
  for (const { columns, strays, arraysOver } of lists.filter(({ strays }) => strays.length > 0)) {
    const lacksValue = arraysOver.some(({ name, isVariable }) => !isVariable && translation.isOpen(name));
    if (lacksValue || columns.length === 0) throw strays[0];
    for (const { message } of strays) options.warn(`${message}, so the column is left out`);
  }
  return translation.addTo(instance);
}

/** A workbook may also have sheets that are not for the model, such as notes. */
async function shapesIn(file: StoredFile, outline: Outline, options: SheetOptions): Promise<(List | Grid)[]> {
  const skipped: UnknownTable[] = [];
  const shapes = (await readTables(file, options)).flatMap((table) => {
    try {
      return shapeOf(table, outline);
    } catch (error) {
      if (!(error instanceof UnknownTable)) throw error;
      skipped.push(error);
      return [];
    }
  });
  if (shapes.length === 0) throw skipped[0];
  for (const { message } of skipped) options.warn(`${message}, so the sheet is left out`);
  return shapes;
}

class Translation {
  readonly domains = new Map<string, Domain>();
  private readonly data: string[] = [];
  private readonly constraints: string[] = [];
  private readonly opaqueConstraints: string[] = [];
  /** Where each name that the sheets define got its value. */
  private readonly definitions = new Map<string, string>();

  constructor(readonly outline: Outline) {}

  addTo(instance: Instance): Instance {
    const [data, text, opaqueText] = [this.data, this.constraints, this.opaqueConstraints].map((items) =>
      items.join(""),
    );
    const files = [
      { name: "ts-stretch-sheets.dzn", text: data, generated: true },
      { name: "ts-stretch-sheets.mzn", text, opaqueText, generated: true },
    ];
    return withFiles(instance, ...files.filter((file) => file.text !== ""));
  }

  /** Gives these labels to an enum or a set of integers that has no members yet. */
  defineIfOpen(name: string, labels: readonly Cell[]): void {
    const set = this.outline.declarations.get(name);
    if (!set || !(set.isEnum || set.domain === "int") || !this.isOpen(name)) return;
    const others = [...this.domains.values()].flatMap(({ members = [] }) => members.map((member) => member.name));
    const isTaken = (label: string): boolean => this.outline.isTaken(label) || others.includes(label);
    const { domain, literal } = domainOfLabels(set, labels, isTaken);
    this.domains.set(name, domain);
    this.define(name, literal, labels[0]);
  }

  readList({ table, set, columns, rowLabels, corner }: List): void {
    const rows = axisOf(this.domainOf(set.name), rowLabels, corner);
    for (const { array, heading } of columns) {
      const first = columns.find((other) => other.array === array)!;
      if (first.heading !== heading) throw heading.error(`${array.name} has a column already`);
      this.fill(array, [rows], ([row]) => table.cell(row.row, heading.column), heading);
    }
  }

  /** Reads the labels, and returns the function that reads the values. */
  frameGrid(grid: Grid): () => void {
    const { table, array, corner, rowLabels, columnLabels } = grid;
    if (array.indexSets.length === 3 && columnLabels.every(partsOf)) return this.frameJointGrid(grid);
    if (array.indexSets.length === 3 && !array.isVariable) {
      throw corner.error(`${array.name} has three dimensions, so each heading needs two indices, as in "2${JOINT}Mon"`);
    }
    const { rowAxis, columnAxis } = orient(
      grid,
      array.indexSets.map((title) => this.domainOf(title)),
    );
    const axes = array.indexSets.map((title, axis) => {
      const labels = axis === rowAxis ? rowLabels : axis === columnAxis ? columnLabels : undefined;
      if (labels) this.defineIfOpen(title, labels);
      return labels && axisOf(this.domainOf(title), labels, corner);
    });
    const cellAt = (labels: readonly (Cell | undefined)[]): Cell =>
      table.cell((rowAxis === undefined ? rowLabels[0] : labels[rowAxis]!).row, labels[columnAxis]!.column);
    return () => this.fill(array, axes, cellAt, corner);
  }

  /** The columns run over two axes. The rows run over the one that the corner names, or else the first. */
  private frameJointGrid({ table, array, corner, rowLabels, columnLabels }: Grid): () => void {
    const rowAxis = Math.max(0, array.indexSets.map(folded).indexOf(folded(corner.text)));
    const keyOf = (parts: readonly Cell[]): string => parts.map(({ text }) => folded(text)).join(JOINT);
    const parts = columnLabels.map((label) => partsOf(label)!);
    refuseRepeats(columnLabels, parts.map(keyOf));
    const columns = new Map(parts.map((pair) => [keyOf(pair), pair[0].column]));
    const distinct = (side: number): Cell[] =>
      groupBy(parts, (pair) => folded(pair[side].text)).map(([pair]) => pair[side]);
    const axes = [distinct(0), distinct(1)].toSpliced(rowAxis, 0, [...rowLabels]).map((labels, axis) => {
      this.defineIfOpen(array.indexSets[axis], labels);
      return axisOf(this.domainOf(array.indexSets[axis]), labels, corner);
    });
    const cellAt = (labels: readonly Cell[]): Cell => {
      const pair = labels.toSpliced(rowAxis, 1);
      const column = columns.get(keyOf(pair));
      if (column === undefined && !array.isVariable) {
        throw corner.error(`${array.name} needs a column ${pair.map(({ text }) => text).join(JOINT)}`);
      }
      return table.cell(labels[rowAxis].row, column ?? -1);
    };
    return () => this.fill(array, axes, cellAt, corner);
  }

  /** Along an axis without labels the array is of zeros and ones, and a cell names the indices of its ones. */
  private fill(
    array: Declaration,
    axes: readonly (Axis | undefined)[],
    cellAt: (labels: readonly Cell[]) => Cell,
    heading: Cell,
  ): void {
    const name = nameLiteral(array.name);
    const freeAxis = axes.indexOf(undefined);
    const type =
      freeAxis < 0
        ? this.typeOf(array, array.domain, heading)
        : this.typeOf({ isSet: true, isOptional: false }, array.indexSets[freeAxis], heading);
    const places = axes.reduce<{ literal: string; label?: Cell }[][]>(
      (prefixes, axis) =>
        prefixes.flatMap((prefix) =>
          (axis?.indices ?? [{ literal: "ts_stretch_index" }]).map((index) => [...prefix, index]),
        ),
      [[]],
    );
    const cells = places.map((indices) => cellAt(indices.map(({ label }) => label!)));
    if (!array.isVariable) {
      const sets = axes.map((axis) => axis!.wholeSet(array.name));
      const values = cells.map((cell) => valueOf(cell, type));
      return this.define(array.name, `array${axes.length}d(${sets.join(", ")}, [${values.join(", ")}])`, heading);
    }
    const isInteger = !array.isSet && !array.isOptional && this.outline.kindOf(array.domain) !== "float";
    cells.forEach((cell, index) => {
      if (cell.text === "") return;
      const element = `${name}[${places[index].map(({ literal }) => literal).join(", ")}]`;
      const value = valueOf(cell, type);
      const fixed = (equate: (element: string, value: string) => string): string =>
        freeAxis < 0
          ? equate(element, value)
          : `forall(ts_stretch_index in ${type.domain.title})(${equate(element, `(ts_stretch_index in ${value})`)})`;
      const rule = fixed((left, right) => `${left} = ${right}`);
      this.constraints.push(`constraint :: ${stringLiteral(baseNameOf(cell.place))} ${rule};\n`);
      const opaque = isInteger
        ? fixed((left, right) => `int_max(${left}, ${right}, ${right}) /\\ int_min(${left}, ${right}, ${right})`)
        : rule;
      this.opaqueConstraints.push(`constraint ${opaque};\n`);
    });
  }

  private typeOf(
    { isSet, isOptional }: Pick<ValueType, "isSet" | "isOptional">,
    title: string,
    heading: Cell,
  ): ValueType {
    if (this.outline.declarations.get(title)?.isEnum && this.isOpen(title)) {
      throw heading.error(
        `the values are members of ${title}, which has none: give a list with the heading ${title} too`,
      );
    }
    return { isSet, isOptional, kind: this.outline.kindOf(title), domain: this.domainOf(title) };
  }

  private domainOf(title: string): Domain {
    return this.domains.get(title) ?? { title };
  }

  isOpen(name: string): boolean {
    return !this.definitions.has(name) && !this.outline.definerOf(name);
  }

  private define(name: string, literal: string, cell: Cell | undefined): void {
    const earlier = this.definitions.get(name) ?? this.outline.definerOf(name)?.name;
    if (earlier !== undefined) throw new InputError(`${cell?.place}: ${name} has a value already, from ${earlier}`);
    this.definitions.set(name, cell?.table.place ?? "an empty list");
    this.data.push(`${nameLiteral(name)} = ${literal};\n`);
  }
}
