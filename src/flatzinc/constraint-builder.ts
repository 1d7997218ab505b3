import type { Argument } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import type { Name } from "./name-table.js";
import { Token } from "./token.js";
import type { TokenWindow } from "./token-window.js";
import { isExtra, type ValueStack } from "./value-stack.js";

/** Stores each call as it stands. The solver checks its name, arity and types. */
export class ConstraintBuilder {
  private readonly identifier = new Token();
  private callArguments: Argument[] = [];
  /** One string for each name, whose hash the engine then computes once. */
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

  addArgument(): void {
    const value = this.values.pop();
    if (isExtra(value)) {
      const complaint = `has a float or a nested array in argument ${this.callArguments.length + 1}, which is not supported`;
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
