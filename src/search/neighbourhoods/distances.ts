// Ways to tell which variables to free together. Each gives every variable a distance from a random centre.
import { type Term, TermType } from "../../model/term-store.js";
import { IntegerList } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";
import type { Problem } from "../problem.js";
import { type Axis, type Layout, OFF_AXIS } from "./layout.js";

/** The distance of a variable that stays free whatever the size of the neighbourhood. */
export const NEVER_PINNED = -1;

/** Fills in the distances. About `wanted` of the nearest variables will be free, so only their order matters. */
export type Measure = (distances: Float64Array, wanted: number) => void;

/** `values` are those of the decisions in the solution to work from. */
export function measuresOf(problem: Problem, layout: Layout, values: Float64Array): Map<string, Measure> {
  const { random, tuning } = problem;
  const { terms } = layout.model;
  const valueOf = (term: Term): number => {
    const variable = layout.variableOf(term);
    return variable === undefined ? terms.lower(term) : values[layout.decisions[variable][0]];
  };
  const arrays = layout.arrays.filter(
    (array) => array.length > 2 && array.every((term) => terms.type(term) === TermType.Integer),
  );
  const measures = new Map<string, Measure>([
    ["at random", (distances) => distances.forEach((_, variable) => (distances[variable] = random.fraction()))],
    ["by constraints", byConstraints(problem, layout)],
  ]);
  layout.axes
    .slice(0, tuning.mostAxes)
    .forEach((axis, rank) => measures.set(`along axis ${rank + 1}`, alongAxis(axis, random)));
  if (arrays.length > 0) measures.set("by value", byArray(layout, arrays, random, nearValues(valueOf, random)));
  const routes = arrays.filter((array) => rangeOf(layout, array).size === array.length);
  if (routes.length > 0)
    measures.set("by successor", byArray(layout, routes, random, piecesOfRoute(problem, layout, valueOf)));
  return measures;
}

/** Whole slices of the arrays: adjacent ones, or any. */
function alongAxis({ extent, indices }: Axis, random: Random): Measure {
  const order = Int32Array.from({ length: extent }, (_, index) => index);
  return (distances) => {
    const centre = random.fraction() < 0.5 ? random.below(extent) + 0.25 : undefined;
    random.shuffle(order);
    indices.forEach((index, variable) => {
      if (index === OFF_AXIS) distances[variable] = NEVER_PINNED;
      else distances[variable] = centre === undefined ? order[index] : Math.abs(index - centre);
    });
  };
}

/** Gives the distance of each place in an array. */
type ArrayMeasure = (array: Int32Array, share: number) => Float64Array;

/** Measures one of the arrays. Those of the same length are taken to speak of the same things, and follow it. */
function byArray(layout: Layout, arrays: readonly Int32Array[], random: Random, measure: ArrayMeasure): Measure {
  return (distances, wanted) => {
    const chosen = arrays[random.below(arrays.length)];
    const byPlace = measure(chosen, wanted / distances.length);
    distances.fill(NEVER_PINNED);
    for (const array of layout.arrays) {
      if (array.length !== chosen.length) continue;
      array.forEach((term, place) => {
        const variable = layout.variableOf(term);
        if (variable !== undefined) distances[variable] = byPlace[place];
      });
    }
  };
}

/** Values that lie close, like the starts in a period, or a few values, like the items of some bins. */
function nearValues(valueOf: (term: Term) => number, random: Random): ArrayMeasure {
  return (array) => {
    const values = Float64Array.from(array, valueOf);
    const centre = values[random.below(values.length)] + 0.25;
    if (random.fraction() < 0.5) return values.map((value) => Math.abs(value - centre));
    const ranks = new Map(Array.from(values, (value) => [value, random.fraction()]));
    return values.map((value) => ranks.get(value) ?? 0);
  };
}

/** Where the values are places in the array, a few runs of places that each name the next. */
function piecesOfRoute({ random, tuning }: Problem, layout: Layout, valueOf: (term: Term) => number): ArrayMeasure {
  return (array, share) => {
    const { least } = rangeOf(layout, array);
    const length = Math.ceil((share * array.length) / (1 + random.below(tuning.mostRoutePieces)));
    const distances = new Float64Array(array.length);
    let distance = 0;
    for (const first of random.shuffle(Array.from(array.keys()))) {
      for (let place = first, step = 0; step < length && distances[place] === 0; step++) {
        distances[place] = ++distance;
        place = valueOf(array[place]) - least;
      }
    }
    return distances;
  };
}

function rangeOf({ model: { terms } }: Layout, array: Int32Array): { least: number; size: number } {
  const least = array.reduce((bound, term) => Math.min(bound, terms.lower(term)), Infinity);
  return { least, size: array.reduce((bound, term) => Math.max(bound, terms.upper(term)), least) - least + 1 };
}

/** Breadth first through the constraints. It samples them, so that long ones do not bring everything close. */
function byConstraints({ random, tuning }: Problem, layout: Layout): Measure {
  const queue = new IntegerList();
  const isQueued = new Uint8Array(layout.model.terms.count);
  const anyOf = (items: Int32Array): number => items[random.below(items.length)];
  return (distances, wanted) => {
    const { network } = layout;
    let found = 0;
    const reach = (term: Term): void => {
      if (isQueued[term] === 1) return;
      isQueued[term] = 1;
      queue.push(term);
      const variable = layout.variableOf(term);
      if (variable !== undefined) distances[variable] = found++;
    };
    distances.forEach((_, variable) => (distances[variable] = distances.length + random.fraction()));
    reach(layout.terms[random.below(layout.terms.length)]);
    for (let step = 0, next = 0; step < tuning.constraintSteps * wanted && found < 2 * wanted; step++) {
      const mentions = network.mentionsOf(queue.items[next]);
      next = (next + 1) % queue.length;
      for (let branch = 0; branch < Math.min(tuning.constraintBranches, 2 * mentions.length); branch++) {
        const variables = network.variablesOf(anyOf(mentions));
        for (let twig = 0; twig < tuning.constraintBranches; twig++) reach(anyOf(variables));
      }
    }
    while (queue.length > 0) isQueued[queue.pop()] = 0;
  };
}
