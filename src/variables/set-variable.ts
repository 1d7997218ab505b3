import type { Engine } from "../engine/engine.js";
import { FALSE, type Literal, TRUE } from "../engine/literal.js";
import { InputError } from "../support/input-error.js";
import { type IntegerSet, membersOf, setOf, sizeOf } from "../support/integer-set.js";

/** A set costs a literal for each possible member. */
const MOST_MEMBERS = 10_000_000;

/** A set of integers, as one literal for each possible member. */
export class SetVariable {
  /** The possible members in rising order, and the literal of each. */
  readonly members: readonly number[];
  readonly literals: readonly Literal[];
  private readonly literalOf: ReadonlyMap<number, Literal>;

  /** A `constant` holds all of `universe`. */
  constructor(
    private readonly engine: Engine,
    readonly universe: IntegerSet,
    constant: boolean,
  ) {
    const size = sizeOf(universe);
    if (size > MOST_MEMBERS) {
      const count = Number.isFinite(size) ? size : "unboundedly many";
      throw new InputError(`a set has ${count} possible members, and the limit is ${MOST_MEMBERS}`);
    }
    this.members = membersOf(universe);
    this.literals = this.members.map(() => (constant ? TRUE : engine.newLiteral()));
    this.literalOf = new Map(this.members.map((member, index) => [member, this.literals[index]]));
  }

  contains(value: number): Literal {
    return this.literalOf.get(value) ?? FALSE;
  }

  /** The members that are certain now. */
  value(): IntegerSet {
    return setOf(this.members.filter((_, index) => this.engine.isTrue(this.literals[index])));
  }
}
