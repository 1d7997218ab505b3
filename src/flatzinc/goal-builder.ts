import type { Annotation, Model, Objective } from "../model/model.js";
import { TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";
import { positionOf, type Token } from "./token.js";
import type { TokenWindow } from "./token-window.js";
import { isTerm, type ValueStack } from "./value-stack.js";

/** Turns the solve item into the model's goal. */
export class GoalBuilder {
  private readonly annotations: Annotation[] = [];

  constructor(
    private readonly model: Model,
    private readonly window: TokenWindow,
    private readonly values: ValueStack,
  ) {}

  begin(keyword: Token): void {
    this.model.goal = { annotations: this.annotations, position: positionOf(keyword) };
  }

  addAnnotation(): void {
    this.annotations.push(this.values.toAnnotation(this.values.pop()));
  }

  setObjective(direction: Objective["direction"]): void {
    const term = this.values.pop();
    if (!isTerm(term) || this.model.terms.type(term) === TermType.Set) {
      throw new InputError("the objective must be an integer", positionOf(this.window.LT(-1)));
    }
    this.model.goal = { ...this.model.goal, objective: { direction, term } };
  }
}
