import type { PictureRecord } from "./records.js";

/** One constrained sequence in one solution. */
export interface Row {
  /** Absent unless the sequence is one of the model's arrays or a slice of one. */
  readonly label?: string;
  /** The names of its positions, where it runs along one dimension of an array. */
  readonly positions?: readonly string[];
  readonly names: readonly string[];
  readonly values: readonly number[];
  readonly isCyclic: boolean;
  /** For each partition constraint on it, the number of each position's part, or 0. */
  readonly partitions: readonly (readonly number[])[];
}

interface Slice {
  readonly array: string;
  /** `..` along the slice. Empty for a whole array. */
  readonly subscripts: readonly string[];
  readonly positions?: readonly string[];
  readonly names: readonly string[];
}

type RecordOf<Kind> = Extract<PictureRecord, { kind: Kind }>;

/**
 * MiniZinc does not tell which variables a sequence is made of, so records are matched by their elements. A label is
 * therefore always true of its row; equal rows take the equal slices in turn.
 */
export function rowsOf(records: readonly PictureRecord[]): Row[] {
  const ofKind = <Kind extends PictureRecord["kind"]>(kind: Kind): RecordOf<Kind>[] =>
    records.filter((record): record is RecordOf<Kind> => record.kind === kind);
  const unusedSlices = byElements(ofKind("array").flatMap(slicesOf));
  const cycles = byElements(ofKind("cycle"));
  const partitions = byElements(ofKind("parts"));

  const sequences = ofKind("sequence");
  const slices = sequences.map((sequence) => unusedSlices.get(keyOf(sequence))?.shift());
  const isOneArray = new Set(slices.flatMap((slice) => slice?.array ?? [])).size === 1;
  return sequences.map((sequence, index) => {
    const slice = slices[index];
    const distinct = new Map(partitions.get(keyOf(sequence))?.map(({ parts }) => [parts.join(), parts]));
    return {
      label: slice && labelOf(slice, isOneArray),
      positions: slice?.positions?.map(unquoted),
      names: (slice ?? sequence).names.map(unquoted),
      values: sequence.values,
      isCyclic: cycles.has(keyOf(sequence)),
      partitions: [...distinct.values()],
    };
  });
}

/** MiniZinc 2.10 shows a Boolean as a number once it has passed through a generic predicate. */
function keyOf({ names }: { names: readonly string[] }): string {
  return names.map((name) => (name === "true" ? "1" : name === "false" ? "0" : unquoted(name))).join("\n");
}

function byElements<Item extends { names: readonly string[] }>(items: readonly Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The whole array, then its slices along each dimension, the last dimension first. */
function slicesOf({ name: array, indices, names }: RecordOf<"array">): Slice[] {
  if (indices.length === 1) return [{ array, subscripts: [], positions: indices[0], names }];
  const strides = indices.map((_, axis) => indices.slice(axis + 1).reduce((size, { length }) => size * length, 1));
  const slices: Slice[] = [{ array, subscripts: [], names }];
  for (let axis = indices.length - 1; axis >= 0; axis--) {
    for (let first = 0; first < names.length; first++) {
      const offsetIn = (dimension: number): number =>
        Math.floor(first / strides[dimension]) % indices[dimension].length;
      if (offsetIn(axis) > 0) continue;
      slices.push({
        array,
        subscripts: indices.map((index, dimension) => (dimension === axis ? ".." : index[offsetIn(dimension)])),
        positions: indices[axis],
        names: indices[axis].map((_, step) => names[first + step * strides[axis]]),
      });
    }
  }
  return slices;
}

/** `roster[3, ..]`, or just `Ada` where an enum's name says it all. */
function labelOf({ array, subscripts }: Slice, isOnlyArray: boolean): string {
  if (subscripts.length === 0) return unquoted(array);
  const fixed = subscripts.filter((subscript) => subscript !== "..");
  if (isOnlyArray && fixed.every((subscript) => Number.isNaN(Number(subscript)))) return fixed.map(unquoted).join(", ");
  return `${unquoted(array)}[${subscripts.map(unquoted).join(", ")}]`;
}

function unquoted(name: string): string {
  return name.replace(/^'(.*)'$/, "$1");
}
