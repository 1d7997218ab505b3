// The builders of constraints and of the solve item. Declarations have one of their own.
import type { Argument } from "../model/constraint-store.js";
import type { Annotation, Model, Objective } from "../model/model.js";
import { TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";
import type { Name } from "./name-table.js";
import { positionOf, Token } from "./token.js";
import type { TokenWindow } from "./token-window.js";
import { isExtra, isTerm, type Value, type ValueStack } from "./value-stack.js";

/** Stores each call as it stands. The solver checks its name, arity and types. */
export class ConstraintBuilder {
  private readonly identifier = new Token();
  private callArguments: Argument[] = [];
  /** One string for each name, so that its hash is computed once. */
  private readonly spellings = new Map<Name, string>();

  constructor(
    private readonly model: Model,
    private readonly window: TokenWindow,
    private readonly values: ValueStack,
  ) {}

  begin(identifier: Token): void {
    this.identifier.remember(identifier);
    this.callArguments = [];
  }

  /** Takes the last values on the stack. */
  addArguments(count: number): void {
    const values = Array.from({ length: count }, () => this.values.pop());
    for (const value of values.reverse()) this.addArgument(value);
  }

  addArgument(value: Value = this.values.pop()): void {
    if (isExtra(value)) {
      const complaint = `has a string, a set of floats or a nested array in argument ${this.callArguments.length + 1}, which is not supported`;
      throw this.window.errorAbout(this.identifier, complaint);
    }
    this.callArguments.push(value);
  }

  end(): void {
    const { name, line, column } = this.identifier;
    let spelling = this.spellings.get(name);
    if (spelling === undefined) this.spellings.set(name, (spelling = this.window.text(this.identifier)));
    this.model.constraints.add(spelling, this.callArguments, line, column);
  }
}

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
      throw new InputError("the objective must be a number", positionOf(this.window.LT(-1)));
    }
    this.model.goal = { ...this.model.goal, objective: { direction, term } };
  }
}
