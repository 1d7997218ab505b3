import { negated, type View } from "../../engine/bound-literals.js";
import type { Engine } from "../../engine/engine.js";
import type { Literal } from "../../engine/literal.js";
import { Reason } from "../../engine/reason.js";
import type { Objective } from "../../model/model.js";
import { grown } from "../../support/grow.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { Problem } from "../problem.js";

/** The objective as a cost to minimise, the least cost so far, and the solution that search works from. */
export class Incumbent {
  readonly variable: IntegerVariable;
  readonly view: View;
  /** The cost is the objective times this. */
  readonly sign: number;
  /** The least cost found, here or by another search of the portfolio. */
  best = Infinity;
  /** The cost of the working solution, and its Boolean variables and integers. */
  cost = Infinity;
  phases = new Uint8Array(0);
  values = new Float64Array(0);
  private readonly engine: Engine;

  constructor({ engine, bindings }: Problem, { direction, term }: Objective) {
    this.engine = engine;
    this.variable = bindings.integer(term);
    this.sign = direction === "minimize" ? 1 : -1;
    this.view = this.sign === 1 ? this.variable.view() : negated(this.variable.view());
  }

  /**
   * Works from the solution that the engine holds, which agrees with the last one before the trail's `position`.
   * True if it is the best so far.
   */
  capture(position: number = 0): boolean {
    const { bounds, trail, phases } = this.engine;
    if (this.phases.length < phases.length) this.phases = grown(this.phases, phases.length);
    if (this.values.length < bounds.viewCount >> 1) this.values = new Float64Array(bounds.viewCount >> 1);
    for (let index = position; index < trail.length; index++)
      this.phases[trail.literals[index] >> 1] = ~trail.literals[index] & 1;
    for (let index = 0; index < this.values.length; index++) this.values[index] = bounds.lower(2 * index);
    this.cost = bounds.lower(this.view);
    const improved = this.cost < this.best;
    if (improved) this.best = this.cost;
    return improved;
  }

  holds(literal: Literal): boolean {
    return this.phases[literal >> 1] !== (literal & 1);
  }

  valueOf(view: View): number {
    return (view & 1) === 0 ? this.values[view >> 1] : 0 - this.values[view >> 1];
  }

  /** At the root: allows only solutions that cost at most this much. */
  limit(cost: number): void {
    this.engine.bounds.setUpper(this.view, cost, Reason.None, 0);
  }
}
