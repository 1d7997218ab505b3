import type { Engine } from "../engine/engine.js";
import {
  integerOf,
  isNegated,
  isPositive,
  type Literal,
  negated,
  variableOf,
  type View,
  viewOf,
} from "../engine/literal.js";
import { grown, type IntegerList } from "../support/arrays.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import type { Reporting } from "./clause-learning.js";
import type { Decisions, Letters } from "./decisions.js";
import type { Problem } from "./problem.js";

/** Where a solution may differ from the working one: on the trail from a position on, and in some decisions. */
export interface Changes {
  readonly trailPosition: number;
  readonly decisions: IntegerList;
}

/**
 * The best solution so far, and the best lower bound. Both are costs: a cost is the objective, negated under
 * `maximize`, and 0 without one.
 */
export class Incumbent {
  readonly objective: IntegerVariable;
  /** The cost is the objective times this. */
  readonly sign: number;
  /** The cost, in the engine. */
  readonly view: View;
  /** The least cost found, here or by another search of the portfolio. */
  cost = Infinity;
  /** No solution costs less. */
  bound = -Infinity;
  /** The decisions' values in the best solution for which they are known. */
  values: Float64Array | undefined;
  /** The least step seen between two costs, or 0. Search measures costs in it, so that their scale does not matter. */
  unit = 0;
  readonly working: WorkingSolution;

  constructor(
    private readonly problem: Problem,
    readonly decisions: Decisions,
  ) {
    const { objective } = problem.model.goal;
    this.objective = objective ? problem.bindings.integer(objective.term) : problem.builder.constant(0);
    this.sign = objective?.direction === "maximize" ? -1 : 1;
    this.view = this.sign === 1 ? this.objective.view() : negated(this.objective.view());
    this.working = new WorkingSolution(problem.engine, decisions, objective !== undefined);
  }

  get exists(): boolean {
    return this.cost < Infinity;
  }

  /** Whether the cost is proven optimal or, without a solution, that there is none. */
  get isProven(): boolean {
    return this.bound >= this.cost;
  }

  /** The letters of `values`. */
  letters(): Letters | undefined {
    return this.values && this.decisions.lettersOf(this.values);
  }

  /** States that no solution better than the best costs less than `bound`; `Infinity` if there is none. */
  raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, Math.min(Math.ceil(bound), this.cost));
  }

  /** Assumes on the current level that the cost is at most `limit`; false if that is ruled out already. */
  assumeAtMost(limit: number): boolean {
    return this.problem.engine.assumeBound(negated(this.view), 0 - limit);
  }

  /** Works from the solution that the engine holds from now on, and reports it if it is the best so far. */
  *accept(changes?: Changes): Reporting {
    const { working } = this;
    const { engine, learning, model } = this.problem;
    const cost = engine.bounds.lower(this.view);
    if (model.goal.objective) {
      const step = Math.abs(cost - working.cost);
      if (step > 0 && step < (this.unit || Infinity)) this.unit = step;
      working.capture(cost, changes);
      learning.completion.targetPhases = working.phases;
      learning.completion.targetValues = working.integers;
    }
    if (cost >= this.cost) return;
    this.improve(cost, model.goal.objective && working.values.slice());
    yield "solution";
  }

  /** Records a better solution without reporting it, as when another search has found it. */
  improve(cost: number, values?: Float64Array): void {
    this.cost = cost;
    this.values = values ?? this.values;
  }
}

/** The solution that neighbourhoods lie round and that complete search leans towards. It may be worse than the best. */
export class WorkingSolution {
  cost = Infinity;
  /** The value of each decision, each Boolean variable and each integer of the engine. */
  readonly values: Float64Array;
  phases = new Uint8Array(0);
  integers = new Float64Array(0);

  constructor(
    private readonly engine: Engine,
    private readonly decisions: Decisions,
    isUsed: boolean,
  ) {
    this.values = new Float64Array(isUsed ? decisions.subjects.length : 0);
  }

  capture(cost: number, changes?: Changes): void {
    const { bounds, trail, phases } = this.engine;
    const { subjects } = this.decisions;
    this.cost = cost;
    if (this.phases.length < phases.length) this.phases = grown(this.phases, phases.length);
    if (this.integers.length < bounds.integerCount) this.integers = new Float64Array(bounds.integerCount);
    for (let index = changes?.trailPosition ?? 0; index < trail.length; index++)
      this.phases[variableOf(trail.literals[index])] = isPositive(trail.literals[index]) ? 1 : 0;
    for (let index = 0; index < this.integers.length; index++) this.integers[index] = bounds.lower(viewOf(index));
    for (let index = 0; index < (changes?.decisions ?? subjects).length; index++) {
      const decision = changes ? changes.decisions.items[index] : index;
      this.values[decision] = subjects[decision].lower();
    }
  }

  holds(literal: Literal): boolean {
    return (this.phases[variableOf(literal)] === 1) === isPositive(literal);
  }

  valueOf(view: View): number {
    const value = this.integers[integerOf(view)];
    return isNegated(view) ? 0 - value : value;
  }
}
