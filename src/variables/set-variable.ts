import { FALSE, type Literal, TRUE } from "../engine/literal.js";
import type { PostingContext } from "../engine/propagator.js";
import { InputError } from "../support/input-error.js";
import { contains, type IntegerSet, membersOf, setOf, sizeOf } from "../support/integer-set.js";

/** A set costs a literal for each possible member. */
const MOST_MEMBERS = 10_000_000;

/** A set of integers, as one literal for each possible member. */
export class SetVariable {
  /** The possible members in rising order, and the literal of each. A constant lists none. */
  readonly members: readonly number[];
  readonly literals: readonly Literal[];
  private readonly literalOf: ReadonlyMap<number, Literal>;

  /** A `constant` holds all of `universe`. */
  constructor(
    private readonly context: PostingContext,
    readonly universe: IntegerSet,
    private readonly constant: boolean,
  ) {
    const size = constant ? 0 : sizeOf(universe);
    if (size > MOST_MEMBERS) {
      const count = Number.isFinite(size) ? size : "unboundedly many";
      throw new InputError(`a set has ${count} possible members, and the limit is ${MOST_MEMBERS}`);
    }
    this.members = constant ? [] : membersOf(universe);
    this.literals = this.members.map(() => context.newLiteral());
    this.literalOf = new Map(this.members.map((member, index) => [member, this.literals[index]]));
  }

  contains(value: number): Literal {
    if (this.constant) return contains(this.universe, value) ? TRUE : FALSE;
    return this.literalOf.get(value) ?? FALSE;
  }

  /** The members that are certain now. */
  value(): IntegerSet {
    if (this.constant) return this.universe;
    return setOf(this.members.filter((_, index) => this.context.isTrue(this.literals[index])));
  }
}
