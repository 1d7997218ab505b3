import { negated, type View } from "../engine/bound-literals.js";
import type { Engine } from "../engine/engine.js";
import { Reason } from "../engine/reason.js";
import type { Objective } from "../model/model.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import type { Problem } from "./problem.js";

/** The objective as a cost to minimise, and the best solution so far. */
export class Incumbent {
  readonly variable: IntegerVariable;
  readonly view: View;
  /** The cost is the objective times this. */
  readonly sign: number;
  cost = Infinity;
  /** The solution's Boolean variables and integers. */
  phases = new Uint8Array(0);
  values = new Float64Array(0);
  private readonly engine: Engine;

  constructor({ engine, bindings }: Problem, { direction, term }: Objective) {
    this.engine = engine;
    this.variable = bindings.integer(term);
    this.sign = direction === "minimize" ? 1 : -1;
    this.view = this.sign === 1 ? this.variable.view() : negated(this.variable.view());
  }

  get exists(): boolean {
    return this.cost < Infinity;
  }

  /** Takes the solution that the engine holds. */
  capture(): void {
    const { bounds, trail, variableCount } = this.engine;
    this.cost = bounds.lower(this.view);
    if (this.phases.length !== variableCount) this.phases = new Uint8Array(variableCount);
    if (this.values.length !== bounds.viewCount >> 1) this.values = new Float64Array(bounds.viewCount >> 1);
    const { phases, values } = this;
    for (let variable = 0; variable < variableCount; variable++)
      phases[variable] = trail.values[2 * variable] > 0 ? 1 : 0;
    for (let index = 0; index < values.length; index++) values[index] = bounds.lower(2 * index);
  }

  /** At the root: allows only solutions that cost at most this much. */
  limit(cost: number): void {
    this.engine.bounds.setUpper(this.view, cost, Reason.None, 0);
  }
}
