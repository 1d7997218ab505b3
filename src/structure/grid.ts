// Guesses at the grid, the likeliest first. Any guess gives a sound structure; a poor one only gives more residue.
import type { Output } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { annotatedArrayOf } from "./annotation.js";
import { Kind } from "./builtins.js";
import { LONGEST_WINDOW } from "./forms.js";
import { NO_CONSTRAINT, type Network } from "./network.js";
import type { RosterArray } from "./structure.js";

/** The most terms on the way from an entry of the roster back to its decisions. */
export const LONGEST_TRACE = 256;
/** How many constraints, and how many sequences, are asked which way the rows run. */
const SAMPLED_CONSTRAINTS = 300;
const SAMPLED_SEQUENCES = 24;
const MOST_ARRAYS = 3;

/** For each row and position, the terms that make the cell. They may be constants, or functions of its decisions. */
export type Entries = Term[][][];

export interface Grid {
  readonly entries: Entries;
  /** The entries of the other output arrays of the same shape, which may hold more decisions of the cells. */
  readonly companions: readonly Entries[];
  readonly array?: RosterArray;
}

/** An array, with the length of each axis. */
interface Block {
  readonly terms: Int32Array;
  readonly extents: readonly number[];
}

/** The axes of the rows and of the positions. The others run over the decisions of a cell. */
interface Axes {
  readonly row?: number;
  readonly position: number;
}

export function* gridsOf(network: Network, sequences: readonly Int32Array[]): Generator<Grid> {
  const { outputs } = network.model;
  const annotated = annotatedArrayOf(network.model);
  if (annotated) {
    const { terms, extents, rowAxis: row, positionAxis: position } = annotated;
    const output = outputs.find((other) => sameList(other.terms, terms) && sameList(extentsOf(other), extents));
    yield gridOn(network, { terms, extents }, { row, position }, output);
    return;
  }
  const arrays = outputs
    .filter(
      ({ terms, dimensions }) => dimensions && terms.length > 1 && network.model.terms.type(terms[0]) !== TermType.Set,
    )
    .map((output) => ({ output, weight: weightOf(network, output.terms) }))
    .sort((left, right) => right.weight - left.weight || right.output.terms.length - left.output.terms.length)
    .slice(0, MOST_ARRAYS)
    .map(({ output }) => output);

  if (sequences.length > 0) {
    const rows = rowsAlong(network, sequences);
    for (const output of arrays) {
      for (const extents of shapesOf(output, rows.length)) {
        const axes = axesAlong(new Coordinates(network, { terms: output.terms, extents }), sequences);
        if (!axes) continue;
        const isReshaped = extents.length !== output.dimensions!.length;
        yield gridOn(network, { terms: output.terms, extents }, axes, isReshaped ? undefined : output);
      }
    }
    yield { entries: rows, companions: [] };
  }
  for (const output of arrays) {
    const block = { terms: output.terms, extents: extentsOf(output) };
    for (const axes of likelyAxesOf(new Coordinates(network, block))) yield gridOn(network, block, axes, output);
  }
}

function sameList(left: ArrayLike<number>, right: ArrayLike<number>): boolean {
  return left.length === right.length && Array.from(left).every((item, index) => item === right[index]);
}

function extentsOf({ dimensions = [] }: Output): number[] {
  return dimensions.map(([first, last]) => last - first + 1);
}

/** Decisions are mentioned far more often than slacks are, and nothing defines them. */
function weightOf(network: Network, terms: Int32Array): number {
  const { definers, firstMentions } = network;
  let weight = 0;
  for (const term of terms)
    if (definers[term] === NO_CONSTRAINT) weight += firstMentions[term + 1] - firstMentions[term];
  return weight;
}

/** A flat array may hold its rows one after another, or side by side. */
function shapesOf(output: Output, rowCount: number): number[][] {
  const extents = extentsOf(output);
  if (extents.length > 1 || rowCount < 2 || extents[0] % rowCount !== 0) return [extents];
  return [
    [rowCount, extents[0] / rowCount],
    [extents[0] / rowCount, rowCount],
  ];
}

function gridOn(network: Network, block: Block, axes: Axes, output: Output | undefined): Grid {
  const shared = Math.max(axes.row ?? 0, axes.position) + 1;
  const companions = network.model.outputs
    .filter((other) => other.terms !== block.terms && other.terms.length > 0)
    .map((other) => ({ terms: other.terms, extents: extentsOf(other) }))
    .filter(({ extents }) => sameList(extents.slice(0, shared), block.extents.slice(0, shared)))
    .map((other) => entriesOf(other, axes));
  const array = output && { name: output.name, rowAxis: axes.row, positionAxis: axes.position };
  return { entries: entriesOf(block, axes), companions, array };
}

function coordinateOf({ extents }: Block, index: number, axis: number): number {
  for (let later = extents.length - 1; later > axis; later--) index = Math.floor(index / extents[later]);
  return index % extents[axis];
}

function entriesOf(block: Block, { row, position }: Axes): Entries {
  const entries = Array.from({ length: row === undefined ? 1 : block.extents[row] }, () =>
    Array.from({ length: block.extents[position] }, (): Term[] => []),
  );
  block.terms.forEach((term, index) => {
    entries[row === undefined ? 0 : coordinateOf(block, index, row)][coordinateOf(block, index, position)].push(term);
  });
  return entries;
}

/** Where the decisions lie in an array. */
class Coordinates {
  private readonly indices: Int32Array;

  constructor(
    readonly network: Network,
    readonly block: Block,
  ) {
    const indices = (this.indices = new Int32Array(network.definers.length).fill(-1));
    block.terms.forEach((term, index) => {
      for (const root of network.rootsOf(term, LONGEST_TRACE) ?? []) if (indices[root] < 0) indices[root] = index;
    });
  }

  /** For each axis, the coordinates of the decisions behind some variables, ascending. */
  behind(variables: Iterable<Term>): number[][] {
    const roots: Term[] = [];
    this.network.trace(variables, LONGEST_TRACE, roots);
    const indices = roots.map((root) => this.indices[root]).filter((index) => index >= 0);
    return this.block.extents.map((_, axis) =>
      [...new Set(indices.map((index) => coordinateOf(this.block, index, axis)))].sort((left, right) => left - right),
    );
  }
}

/** Up to `size` indices below `count`, spread so that no period in the model hides a kind of constraint. */
function sampleOf(count: number, size: number): number[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  const indexOf = (step: number): number => (count <= size ? step : Math.floor(((step * golden) % 1) * count));
  return Array.from({ length: Math.min(count, size) }, (_, step) => indexOf(step));
}

/** The axes that most sequences run along, if most run along one. */
function axesAlong(coordinates: Coordinates, sequences: readonly Int32Array[]): Axes | undefined {
  const { extents } = coordinates.block;
  const runs = extents.map(() => 0);
  const varies = extents.map(() => 0);
  let voters = 0;
  for (const index of sampleOf(sequences.length, SAMPLED_SEQUENCES)) {
    const variables = sequences[index].filter((term) => coordinates.network.isVariable(term));
    const sampled = [...new Set(sampleOf(variables.length, SAMPLED_SEQUENCES).map((item) => variables[item]))];
    if (sampled.length < 2) continue;
    const items = sampled.map((term) => coordinates.behind([term]));
    const spreads = extents.map((_, axis) => new Set(items.flatMap((item) => item[axis])).size);
    const along = extents.findIndex(
      (_, axis) => spreads[axis] === items.length && items.every((item) => item[axis].length === 1),
    );
    // A sequence that runs on from one line of the array into the next is not along an axis.
    const strays = extents.some(
      (_, axis) => axis !== along && spreads[axis] > 1 && items.every((item) => item[axis].length < 2),
    );
    if (along >= 0 && !strays) runs[along]++;
    spreads.forEach((spread, axis) => (varies[axis] += Number(spread > 1)));
    voters++;
  }
  const position = runs.indexOf(Math.max(...runs));
  if (2 * runs[position] < Math.max(1, voters)) return undefined;
  return { row: rowAxisOf(extents, position, varies, runs[position]), position };
}

/** Of the other axes, the one that varies least often together with the position, unless all mostly do. */
function rowAxisOf(extents: readonly number[], position: number, varies: number[], count: number): number | undefined {
  const others = extents.map((_, axis) => axis).filter((axis) => axis !== position);
  const row = others.sort((left, right) => varies[left] - varies[right] || extents[right] - extents[left]).at(0);
  return row === undefined || (others.length === 1 && varies[row] > 0.75 * count) ? undefined : row;
}

/** Positions run along the axis on which constraints most often read a short window. */
function likelyAxesOf(coordinates: Coordinates): Axes[] {
  const { network, block } = coordinates;
  const { extents } = block;
  const scopes = sampleOf(network.results.length, SAMPLED_CONSTRAINTS).map((constraint) =>
    coordinates.behind(network.variablesOf(constraint).subarray(0, LONGEST_TRACE)),
  );
  const isWindow = (scope: number[][], axis: number): boolean => {
    const { length } = scope[axis];
    const isShort = length > 1 && length < Math.min(extents[axis], LONGEST_WINDOW + 1);
    return isShort && scope[axis][length - 1] - scope[axis][0] === length - 1;
  };
  // Letters vary within a window too, but only when the position does.
  const scores = extents.map((_, axis) =>
    scopes.reduce((score, scope) => {
      const isAlone = scope.every((values, other) => other === axis || values.length < 2);
      return score + (isWindow(scope, axis) ? 1 + Number(isAlone) / 4 : 0);
    }, 0),
  );
  const best = Math.max(...scores);
  if (extents.length === 1 && best === 0) return [];
  const positions = extents
    .map((_, axis) => axis)
    .filter((axis) => 2 * scores[axis] >= best && extents[axis] > 1)
    .sort((left, right) => scores[right] - scores[left] || Math.abs(left - 1) - Math.abs(right - 1));
  return positions.flatMap((position) => {
    const along = scopes.filter((scope) => scope[position].length > 1);
    const varies = extents.map((_, axis) => along.filter((scope) => scope[axis].length > 1).length);
    const row = rowAxisOf(extents, position, varies, along.length);
    const rest = extents.map((_, axis) => axis).filter((axis) => axis !== position && axis !== row);
    return [row, ...rest].map((axis) => ({ row: axis, position }));
  });
}

/** One row for each set of sequences that overlap. The constants in front of the shortest's length are history. */
function rowsAlong(network: Network, sequences: readonly Int32Array[]): Entries {
  const rows: Map<number, Term>[] = [];
  const places = new Map<Term, { row: number; position: number }>();
  for (const sequence of sequences.toSorted((left, right) => right.length - left.length)) {
    const roots = Array.from(sequence, (term) => network.rootsOf(term, LONGEST_TRACE) ?? [term]);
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

/** Whether a variable is only compared and looked up, as a shift or a role is, and never added up. */
export function isSymbolic(network: Network, term: Term): boolean {
  if (network.model.terms.type(term) !== TermType.Integer || network.definers[term] !== NO_CONSTRAINT) return false;
  const mentions = network.mentionsOf(term);
  const isArithmetic = (constraint: number): boolean =>
    /lin_|^int_l/.test(network.builtin(constraint).stem) || network.builtin(constraint).kind === Kind.Extremum;
  const isValueTest = (constraint: number): boolean =>
    network.builtin(constraint).kind !== Kind.Relations || network.builtin(constraint).suffix !== undefined;
  return (
    network.model.terms.upper(term) - network.model.terms.lower(term) < 16 &&
    !mentions.some(isArithmetic) &&
    mentions.some(isValueTest)
  );
}
