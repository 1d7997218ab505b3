import type { Engine } from "../../engine/engine.js";
import {
  type BooleanVariable,
  integerOf,
  type Literal,
  literalOf,
  NO_LITERAL,
  NO_VARIABLE,
  positive,
  viewOf,
} from "../../engine/literal.js";
import { type Brancher, towards } from "./brancher.js";

/**
 * Decides whatever is left: the Boolean variables by activity, those without any in order, and then the integers.
 * When it has nothing left, the engine holds a solution.
 */
export class ActivityBrancher implements Brancher {
  /** The values to try for each Boolean variable and each integer, where they reach; else the last one, or near 0. */
  targetPhases: Uint8Array = new Uint8Array(0);
  targetValues: Float64Array = new Float64Array(0);
  private readonly firstUnfixed: number;

  constructor(private readonly engine: Engine) {
    this.firstUnfixed = engine.words.allocate(1);
  }

  next(): Literal {
    const literal = this.nextBoolean();
    return literal === NO_LITERAL ? this.nextInteger() : literal;
  }

  nextBoolean(): Literal {
    const { engine } = this;
    if (engine.isComplete()) return NO_LITERAL;
    const active = engine.mostActiveVariable();
    return this.preferred(active === NO_VARIABLE ? engine.firstUnassignedVariable() : active);
  }

  /** Decides only the variables that have taken part in conflicts. */
  readonly activeOnly: Brancher = { next: () => this.preferred(this.engine.mostActiveVariable()) };

  private preferred(variable: BooleanVariable): Literal {
    if (variable === NO_VARIABLE) return NO_LITERAL;
    const { literals } = this.engine.bounds;
    const literal = positive(variable);
    // A bound's literal may be younger than the target, or have stood for another bound then.
    if (literals.isBound(literal) && integerOf(literals.viewOf(literal)) < this.targetValues.length)
      return literalOf(variable, this.targetValues[integerOf(literals.viewOf(literal))] >= literals.boundOf(literal));
    const phases = variable < this.targetPhases.length ? this.targetPhases : this.engine.phases;
    return literalOf(variable, phases[variable] === 1);
  }

  private nextInteger(): Literal {
    const { bounds, words } = this.engine;
    let integer = words.values[this.firstUnfixed];
    while (integer < bounds.integerCount && bounds.isFixed(viewOf(integer))) integer++;
    words.set(this.firstUnfixed, integer);
    if (integer === bounds.integerCount) return NO_LITERAL;
    return towards(this.engine, viewOf(integer), integer < this.targetValues.length ? this.targetValues[integer] : 0);
  }
}
