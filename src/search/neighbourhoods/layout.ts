import type { Model } from "../../model/model.js";
import type { Term } from "../../model/term-store.js";
import { Network, NO_CONSTRAINT } from "../../structure/index.js";
import type { Decisions } from "../decisions.js";

export const OFF_AXIS = -1;

/** A dimension that arrays share, such as the jobs or the days. Dimensions of one extent are taken to be the same. */
export interface Axis {
  readonly extent: number;
  /** Each variable's index along it, or `OFF_AXIS`. */
  readonly indices: Int32Array;
}

/**
 * What any model shows of which variables belong together: the arrays that they stand in, and the constraints. Its
 * variables are those that neighbourhoods may pin, numbered from 0.
 */
export class Layout {
  /** For each variable, its decisions: one, or the members of a set. */
  readonly decisions: readonly (readonly number[])[];
  /** By falling number of variables. */
  readonly axes: readonly Axis[];
  private readonly variables: Map<Term, number>;
  private connected: Network | undefined;

  /** At the root. `terms` are the variables of the arrays, which are added to the decisions. */
  constructor(
    readonly model: Model,
    readonly arrays: readonly Int32Array[],
    readonly terms: readonly Term[],
    decisions: Decisions,
  ) {
    this.variables = new Map(this.terms.map((term, variable) => [term, variable]));
    this.decisions = this.terms.map((term) => decisions.addOffGrid([term]).map(({ decision }) => decision));
    this.axes = this.findAxes();
  }

  variableOf(term: Term): number | undefined {
    return this.variables.get(term);
  }

  /** The variables among the terms of some arrays. */
  variablesIn(arrays: readonly Int32Array[]): number[] {
    return [...new Set(arrays.flatMap((array) => Array.from(array).flatMap((term) => this.variableOf(term) ?? [])))];
  }

  /** Built when first asked for. */
  get network(): Network {
    return (this.connected ??= networkOf(this.model));
  }

  private findAxes(): Axis[] {
    const axes = new Map<string, Axis & { size: number }>();
    const printed = this.model.outputs.map(({ terms, dimensions = [] }) => ({
      terms,
      extents: dimensions.map(([first, last]) => last - first + 1),
    }));
    for (const { terms, extents } of [
      ...printed,
      ...this.arrays.map((terms) => ({ terms, extents: [terms.length] })),
    ]) {
      let stride = terms.length;
      extents.forEach((extent, dimension) => {
        stride /= extent;
        // The two dimensions of a square are different axes.
        const key = `${extent} ${extents.slice(0, dimension).filter((other) => other === extent).length}`;
        terms.forEach((term, place) => {
          const variable = this.variableOf(term);
          if (variable === undefined || extent < 2) return;
          const axis = axes.get(key) ?? { extent, indices: new Int32Array(this.terms.length).fill(OFF_AXIS), size: 0 };
          axes.set(key, axis);
          if (axis.indices[variable] !== OFF_AXIS) return;
          axis.indices[variable] = Math.floor(place / stride) % extent;
          axis.size++;
        });
      });
    }
    return [...axes.values()].sort((left, right) => right.size - left.size);
  }
}

/** Says which constraints mention each variable, and which look like definitions. */
function networkOf(model: Model): Network {
  const network = new Network(model);
  Array.from(network.connect());
  return network;
}

/** The variables that no constraint seems to define, as one array. */
export function undefinedVariables(model: Model): Int32Array {
  const { definers } = networkOf(model);
  return definers
    .map((_, term) => term)
    .filter((term) => definers[term] === NO_CONSTRAINT && !model.terms.isConstant(term));
}
