// Which axis of an array holds the rows and which the positions, judged by a sample of the constraints.
import type { Term } from "../model/term-store.js";
import { LONGEST_WINDOW } from "./forms.js";
import type { Network } from "./network.js";
import { coordinateOf, type Footprint } from "./shapes.js";

const SAMPLED_CONSTRAINTS = 600;
const MOST_FOOTPRINTS = 160;
/** Of a longer constraint, only the first variables count. */
const LONGEST_FOOTPRINT = 64;
const SAMPLED_SEQUENCES = 12;
const SAMPLED_ITEMS = 12;
/** A lone axis beside the positions is that of the letters if it varies in more than this share of a row's rules. */
const LETTER_SHARE = 0.75;

/** The other axes run over the decisions of a cell. */
export interface Axes {
  readonly rowAxis?: number;
  readonly positionAxis: number;
}

/** What the constraints say about one array. A shape gives the length of each of its axes. */
export class Evidence {
  /** For each term, the first entry that rests on it. */
  private readonly indices: Int32Array;
  private sampledFootprints: Footprint[] | undefined;

  constructor(
    private readonly network: Network,
    entries: Int32Array,
  ) {
    const indices = (this.indices = new Int32Array(network.definers.length).fill(-1));
    // Where each shift has an array of its own, a succession reads two of them.
    const twins = network.model.outputs.map(({ terms }) => terms).filter(({ length }) => length === entries.length);
    for (const array of new Set([entries, ...twins])) {
      array.forEach((term, index) => {
        for (const root of network.rootsOf(term) ?? []) if (indices[root] < 0) indices[root] = index;
      });
    }
  }

  /** Half of the sample is drawn by size, so that the few long sums of cover are in it. */
  get footprints(): readonly Footprint[] {
    if (this.sampledFootprints) return this.sampledFootprints;
    const { network } = this;
    const evenly = sampleOf(network.results.length, SAMPLED_CONSTRAINTS);
    const bySize = sampleOf(network.mentions.length, evenly.length).map((mention) => network.mentions[mention]);
    const footprints: Footprint[] = (this.sampledFootprints = []);
    for (const constraint of new Set(evenly.flatMap((own, index) => [own, bySize[index] ?? own]))) {
      const variables = network.variablesOf(constraint);
      if (variables.length > LONGEST_FOOTPRINT && network.objectives.has(network.results[constraint])) continue;
      const footprint = this.footprintOf(variables.subarray(0, LONGEST_FOOTPRINT)).slice(0, LONGEST_FOOTPRINT);
      // A run of neighbours that was cut short would seem to end in the middle of a line.
      const isCut =
        footprint.length > LONGEST_FOOTPRINT / 2 &&
        footprint[footprint.length - 1] - footprint[0] < 2 * footprint.length;
      if (
        footprint.length > 1 &&
        !(isCut && variables.length > LONGEST_FOOTPRINT) &&
        footprints.push(footprint) === MOST_FOOTPRINTS
      )
        break;
    }
    return footprints;
  }

  /** The axes that most sequences run along, if most run along one. */
  axesAlong(shape: readonly number[], sequences: readonly Int32Array[]): Axes | undefined {
    const runs = shape.map(() => 0);
    const varies = shape.map(() => 0);
    let voters = 0;
    for (const index of sampleOf(sequences.length, SAMPLED_SEQUENCES)) {
      const variables = sequences[index].filter((term) => this.network.isVariable(term));
      const sampled = new Set(sampleOf(variables.length, SAMPLED_ITEMS).map((item) => variables[item]));
      if (sampled.size < 2) continue;
      const items = Array.from(sampled, (term) => coordinatesOf(shape, this.footprintOf([term])));
      const spreads = shape.map((_, axis) => new Set(items.flatMap((item) => item[axis])).size);
      const isSharp = shape.map((_, axis) => items.every((item) => item[axis].length === 1));
      const moving = [...shape.keys()].filter((axis) => isSharp[axis] && spreads[axis] > 1);
      if (moving.length === 1 && spreads[moving[0]] === items.length) runs[moving[0]]++;
      spreads.forEach((spread, axis) => (varies[axis] += Number(spread > 1)));
      voters++;
    }
    const positionAxis = runs.indexOf(Math.max(...runs));
    if (2 * runs[positionAxis] < Math.max(1, voters)) return undefined;
    return { rowAxis: rowAxesOf(shape, positionAxis, varies, runs[positionAxis])[0], positionAxis };
  }

  /** The likeliest first. Positions run along the axis on which constraints most often read a short window. */
  likelyAxes(shape: readonly number[]): Axes[] {
    const footprints = this.footprints.map((footprint) => coordinatesOf(shape, footprint));
    const scores = shape.map((extent, axis) =>
      Math.max(
        0,
        footprints.reduce((score, footprint) => score + windowScoreOf(footprint, axis, extent), 0),
      ),
    );
    const best = Math.max(...scores);
    if (shape.length === 1 && best === 0) return [];
    return [...shape.keys()]
      .filter((axis) => 2 * scores[axis] >= best && shape[axis] > 1)
      .sort((left, right) => scores[right] - scores[left] || Math.abs(left - 1) - Math.abs(right - 1))
      .flatMap((positionAxis) => {
        const along = footprints.filter((footprint) => footprint[positionAxis].length > 1);
        const varies = shape.map((_, axis) => along.filter((footprint) => footprint[axis].length > 1).length);
        return rowAxesOf(shape, positionAxis, varies, along.length).map((rowAxis) => ({ rowAxis, positionAxis }));
      });
  }

  private footprintOf(variables: Iterable<Term>): Footprint {
    const roots: Term[] = [];
    this.network.trace(variables, roots);
    const indices = new Set(roots.map((root) => this.indices[root]));
    indices.delete(-1);
    return [...indices].sort((left, right) => left - right);
  }
}

/** For each axis, the footprint's coordinates, ascending. */
function coordinatesOf(shape: readonly number[], footprint: Footprint): number[][] {
  return shape.map((_, axis) =>
    [...new Set(footprint.map((index) => coordinateOf(shape, index, axis)))].sort((left, right) => left - right),
  );
}

/** Up to `size` indices below `count`, spread so that no period in the model hides a kind of constraint. */
function sampleOf(count: number, size: number): number[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  const indexOf = (step: number): number => Math.floor(((step * golden) % 1) * count);
  return Array.from({ length: Math.min(size, 3 * count) }, (_, step) => indexOf(step));
}

/**
 * Letters vary within a window too, but only when the position does. People and letters have no order, so a rule on
 * pairs of them also joins those that are not neighbours, which counts against the axis.
 */
function windowScoreOf(footprint: readonly number[][], axis: number, extent: number): number {
  const { length } = footprint[axis];
  const isAlone = footprint.every((coordinates, other) => other === axis || coordinates.length === 1);
  if (footprint[axis][length - 1] - footprint[axis][0] >= length) return length === 2 && isAlone ? -2.5 : 0;
  if (length < 2 || length >= extent || length > LONGEST_WINDOW) return 0;
  return isAlone ? 1.25 : 1;
}

/** The likeliest first: the axis that varies least often together with the position. Undefined is a single row. */
function rowAxesOf(
  shape: readonly number[],
  position: number,
  varies: number[],
  count: number,
): (number | undefined)[] {
  const others = [...shape.keys()].filter((axis) => axis !== position && shape[axis] > 1);
  others.sort((left, right) => varies[left] - varies[right] || shape[right] - shape[left]);
  return others.length === 0 || (others.length === 1 && varies[others[0]] > LETTER_SHARE * count)
    ? [undefined, ...others]
    : others;
}
