import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL, positive } from "../../engine/literal.js";
import { type Brancher, towards } from "./brancher.js";

/**
 * Decides whatever is left: the Boolean variables by activity, those without any in order, and then the integers.
 * When it has nothing left, the engine holds a solution.
 */
export class ActivityBrancher implements Brancher {
  /** The values to try for each Boolean variable and each integer, where they reach; else the last one, or near 0. */
  targetPhases: Uint8Array = new Uint8Array(0);
  targetValues: Float64Array = new Float64Array(0);
  private readonly firstUnfixedView: number;

  constructor(private readonly engine: Engine) {
    this.firstUnfixedView = engine.words.allocate(1);
  }

  next(): Literal {
    const literal = this.nextBoolean();
    return literal === NO_LITERAL ? this.nextInteger() : literal;
  }

  nextBoolean(): Literal {
    const variable = this.engine.isComplete() ? 0 : this.mostActive() || this.firstOpen();
    return variable === 0 ? NO_LITERAL : this.preferred(variable);
  }

  /** Decides only the variables that have taken part in conflicts. */
  readonly activeOnly: Brancher = {
    next: () => {
      const variable = this.mostActive();
      return variable === 0 ? NO_LITERAL : this.preferred(variable);
    },
  };

  private preferred(variable: number): Literal {
    const phases = variable < this.targetPhases.length ? this.targetPhases : this.engine.phases;
    return positive(variable) | (phases[variable] ^ 1);
  }

  private mostActive(): number {
    const { engine } = this;
    const { activity } = engine;
    while (activity.peek() !== 0 && !engine.isOpen(positive(activity.peek()))) activity.pop();
    return activity.peek();
  }

  private firstOpen(): number {
    const { engine } = this;
    const { transient } = engine.bounds.literals;
    let variable = engine.firstOpenVariable;
    while (variable < engine.variableCount && (!engine.isOpen(positive(variable)) || transient[variable] === 1))
      variable++;
    engine.firstOpenVariable = variable;
    return variable < engine.variableCount ? variable : 0;
  }

  private nextInteger(): Literal {
    const { bounds, words } = this.engine;
    let view = words.values[this.firstUnfixedView];
    while (view < bounds.viewCount && bounds.isFixed(view)) view += 2;
    words.set(this.firstUnfixedView, view);
    if (view === bounds.viewCount) return NO_LITERAL;
    return towards(this.engine, view, view >> 1 < this.targetValues.length ? this.targetValues[view >> 1] : 0);
  }
}
