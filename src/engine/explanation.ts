import { IntegerList } from "../support/arrays.js";
import type { Bounds } from "./bounds.js";
import { FALSE, type Literal, negated, TRUE, Truth, type View } from "./literal.js";
import { assert, type ExplanationContext, type Propagator } from "./propagator.js";
import type { Trail } from "./trail.js";

/** Has propagators explain their inferences, each from the state at its place on the trail. */
export class Explanation implements ExplanationContext {
  private literal = TRUE;
  private position = 0;
  private antecedents = new IntegerList<Literal>(0);

  constructor(
    private readonly trail: Trail,
    private readonly bounds: Bounds,
  ) {}

  ask(propagator: Propagator, literal: Literal, detail: number, position: number, into: IntegerList<Literal>): void {
    this.literal = literal;
    this.position = position;
    this.antecedents = into;
    propagator.explain(literal, detail, this);
  }

  because(literal: Literal): void {
    COSTLY: assert(this.wasTrue(literal), "an explanation holds only literals that were true before the inference");
    this.antecedents.push(literal);
  }

  wasTrue(literal: Literal): boolean {
    return this.trail.wasTrue(literal, this.position);
  }

  cameBefore(literal: Literal): boolean {
    return this.trail.positionOf(literal) < this.position;
  }

  earlier(first: Literal, second: Literal): Literal {
    const { trail } = this;
    return trail.wasTrue(second, trail.values[first] === Truth.True ? trail.positionOf(first) : this.position)
      ? second
      : first;
  }

  isFact(literal: Literal): boolean {
    return this.trail.levelOf(literal) <= this.trail.factLevel;
  }

  lowerThen(view: View): number {
    return this.bounds.lowerBefore(view, this.position);
  }

  /** A bound that contradicts the root has `FALSE` for its literal. */
  inferredBound(view: View): number {
    const { bounds, literal } = this;
    return literal === FALSE ? 1 - bounds.rootLower(negated(view)) : bounds.literals.boundOf(literal);
  }
}
