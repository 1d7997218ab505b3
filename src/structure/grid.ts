// Guesses at the grid, the likeliest first. Any guess gives a sound structure; a poor one only gives more residue.
import type { Output } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { annotatedArrayOf } from "./annotation.js";
import { type Axes, Evidence } from "./axes.js";
import { NO_CONSTRAINT, type Network } from "./network.js";
import { coordinateOf, likelyShapesOf } from "./shapes.js";
import type { RosterArray } from "./structure.js";

const MOST_ARRAYS = 3;

/** For each row and position, the terms that make the cell. They may be constants, or functions of its decisions. */
export type Entries = Term[][][];

export interface Grid {
  readonly entries: Entries;
  /** The entries of the other output arrays of the same shape, which may hold more decisions of the cells. */
  readonly companions: readonly Entries[];
  readonly array?: RosterArray;
}

export function* gridsOf(network: Network, sequences: readonly Int32Array[]): Generator<Grid> {
  const { outputs, terms: store } = network.model;
  const annotated = annotatedArrayOf(network.model);
  if (annotated) {
    const { terms, shape, ...axes } = annotated;
    yield gridOn(network, terms, shape, axes);
    return;
  }
  const arrays = outputs
    .filter(({ terms }) => terms.length > 1 && store.type(terms[0]) !== TermType.Set)
    .map((output) => ({ output, weight: weightOf(network, output.terms) }))
    .sort((left, right) => right.weight - left.weight || right.output.terms.length - left.output.terms.length)
    .slice(0, MOST_ARRAYS)
    .map(({ output }) => output);

  if (sequences.length > 0) {
    let rows: Entries | undefined;
    const rowCount = (): number => (rows ??= rowsAlong(network, sequences)).length;
    for (const output of arrays) {
      const evidence = new Evidence(network, output.terms);
      for (const shape of shapesOf(network, output, evidence, rowCount)) {
        const axes = evidence.axesAlong(shape, sequences);
        if (axes) yield gridOn(network, output.terms, shape, axes);
      }
    }
    yield { entries: rows ?? rowsAlong(network, sequences), companions: [] };
  }
  for (const output of arrays) {
    const evidence = new Evidence(network, output.terms);
    for (const shape of shapesOf(network, output, evidence, () => 1)) {
      for (const axes of evidence.likelyAxes(shape)) yield gridOn(network, output.terms, shape, axes);
    }
  }
}

function sameList(left: ArrayLike<number>, right: ArrayLike<number>): boolean {
  return left.length === right.length && Array.from(left).every((item, index) => item === right[index]);
}

function declaredShapeOf({ dimensions = [] }: Output): number[] {
  return dimensions.map(([first, last]) => last - first + 1);
}

/** Decisions are mentioned far more often than slacks are, have fewer values than counts, and nothing defines them. */
function weightOf(network: Network, terms: Int32Array): number {
  const { model, definers, firstMentions } = network;
  let weight = 0;
  for (const term of terms) {
    if (definers[term] !== NO_CONSTRAINT || !network.isVariable(term)) continue;
    const width = Math.max(0, model.terms.upper(term) - model.terms.lower(term));
    weight += (firstMentions[term + 1] - firstMentions[term]) / Math.max(1, Math.log2(1 + width) - 2);
  }
  return weight;
}

/**
 * The declared shape comes first if it has an axis each for rows and positions, and no other unless the entries are
 * Booleans. Otherwise the shape is inferred, or the array holds the sequences one after another or side by side.
 */
function* shapesOf(network: Network, output: Output, evidence: Evidence, rowCount: () => number): Generator<number[]> {
  const { terms } = network.model;
  const { length } = output.terms;
  const declared = declaredShapeOf(output);
  const isBoolean = output.terms.every((term) => terms.lower(term) >= 0 && terms.upper(term) <= 1);
  const isPlain = declared.length === 2 || (isBoolean && declared.length === 3);
  if (isPlain) yield declared;
  if (isPlain && declared.length === 2) return;
  const shapes = likelyShapesOf(length, evidence.footprints, isBoolean ? 4 : 2).filter((shape) => shape.length > 1);
  yield* shapes.filter((shape) => !isPlain || !sameList(shape, declared));
  const rows = rowCount();
  if (rows > 1 && length % rows === 0) {
    const sideways = [
      [rows, length / rows],
      [length / rows, rows],
    ];
    yield* sideways.filter((shape) => !shapes.some((other) => sameList(shape, other)));
  }
  if (!isPlain) yield declared;
}

function gridOn(network: Network, terms: Int32Array, shape: readonly number[], axes: Axes): Grid {
  const { outputs } = network.model;
  const output = outputs.find((other) => sameList(other.terms, terms));
  const leading = shape.slice(0, Math.max(axes.rowAxis ?? 0, axes.positionAxis) + 1);
  const size = leading.reduce((product, extent) => product * extent);
  const isDeclared = output !== undefined && sameList(declaredShapeOf(output), shape);
  const fits = (other: Output): boolean =>
    isDeclared && shape.length > 1
      ? sameList(declaredShapeOf(other).slice(0, leading.length), leading)
      : other.terms.length > 0 && other.terms.length % size === 0;
  const companions = outputs
    .filter((other) => other !== output && fits(other))
    .map((other) => entriesOf(other.terms, [...leading, other.terms.length / size], axes));
  const array = { ...axes, shape, name: isDeclared ? output.name : undefined };
  return { entries: entriesOf(terms, shape, axes), companions, array };
}

function entriesOf(terms: Int32Array, shape: readonly number[], { rowAxis, positionAxis }: Axes): Entries {
  const entries = Array.from({ length: rowAxis === undefined ? 1 : shape[rowAxis] }, () =>
    Array.from({ length: shape[positionAxis] }, (): Term[] => []),
  );
  terms.forEach((term, index) => {
    const row = rowAxis === undefined ? 0 : coordinateOf(shape, index, rowAxis);
    entries[row][coordinateOf(shape, index, positionAxis)].push(term);
  });
  return entries;
}

/** One row for each set of sequences that overlap. The constants in front of the shortest's length are history. */
function rowsAlong(network: Network, sequences: readonly Int32Array[]): Entries {
  const rows: Map<number, Term>[] = [];
  const places = new Map<Term, { row: number; position: number }>();
  for (const sequence of sequences.toSorted((left, right) => right.length - left.length)) {
    const roots = Array.from(sequence, (term) => network.rootsOf(term) ?? [term]);
    if (roots.every(({ length }) => length === 0)) continue;
    const anchor = roots.findIndex((own) => own.some((root) => places.has(root)));
    const place = anchor < 0 ? undefined : places.get(roots[anchor].find((root) => places.has(root))!)!;
    const row = place?.row ?? rows.push(new Map()) - 1;
    sequence.forEach((term, index) => {
      const position = place ? place.position + index - anchor : index;
      const isNew = place ? roots[index].length > 0 && roots[index].every((root) => !places.has(root)) : true;
      if (!isNew || rows[row].has(position)) return;
      rows[row].set(position, term);
      for (const root of roots[index]) if (!places.has(root)) places.set(root, { row, position });
    });
  }
  const lines = rows.map((row) => [...row].sort(([left], [right]) => left - right).map(([, term]) => term));
  const shortest = lines.reduce((least, { length }) => Math.min(least, length), Infinity);
  return lines.map((line) => {
    const history = line.findIndex((term) => network.isVariable(term));
    return line.slice(Math.min(history, line.length - shortest)).map((term) => [term]);
  });
}
