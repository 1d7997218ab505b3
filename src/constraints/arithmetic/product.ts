import { negated, type View } from "../../engine/literal.js";
import { type DifferenceRule, type PostingContext, Propagator, Reason } from "../../engine/propagator.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { comparisons } from "../linear/index.js";
import { SumBuilder } from "../linear/sum.js";
import { postPower } from "./power.js";

export function postProduct(
  builder: Builder,
  left: IntegerVariable,
  right: IntegerVariable,
  product: IntegerVariable,
): void {
  if (left.isConstant || right.isConstant) {
    const [constant, other] = left.isConstant ? [left, right] : [right, left];
    comparisons.eq.post(builder, new SumBuilder(builder).add(constant.minimum, other).add(-1, product).build());
  } else if (left === right) {
    postPower(builder, left, builder.constant(2), product);
  } else {
    new Product(builder.context, left.view(), right.view(), product.view());
  }
}

/**
 * `x · y = z` on bounds. Each rule is stated for one choice of signs, and negated views give the others.
 *
 * It is exact in doubles: a product beyond ±(2^53 − 1) is rounded but stays beyond every bound, and the quotient of
 * two integers in that range is never rounded up to a whole number.
 */
class Product extends Propagator {
  constructor(
    context: PostingContext,
    private readonly x: View,
    private readonly y: View,
    private readonly z: View,
  ) {
    super(context);
    for (const view of [x, y, z]) {
      context.bounds.subscribe(view, this);
      context.bounds.subscribe(negated(view), this);
    }
  }

  propagate(): boolean {
    const { x, y, z } = this;
    return this.filter(x, y, z) && this.filter(negated(x), y, negated(z));
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const { x, y, z } = this;
    for (const [factor, other] of [
      [x, y],
      [y, x],
    ]) {
      const explained =
        this.explainUnitFactor(factor, other, z, view, rule) ||
        this.explainUnitFactor(negated(factor), other, negated(z), view, rule) ||
        this.explainUnitFactor(factor, negated(other), negated(z), view, rule) ||
        this.explainUnitFactor(negated(factor), negated(other), z, view, rule);
      if (explained) return;
    }
  }

  /** Where a bound of `y` is 1, the bounds of `x` and `z` pass to each other unchanged. False if `view` got none so. */
  private explainUnitFactor(x: View, y: View, z: View, view: View, rule: DifferenceRule): boolean {
    const { bounds } = this.context;
    const grows = view === z || view === negated(x);
    if (grows ? bounds.lower(y) !== 1 : bounds.lower(y) < 0 || bounds.upper(y) !== 1) return false;
    // Either way `small <= max(large, 0)`.
    const [small, large] = grows ? [x, z] : [z, x];
    if (view === negated(small) && bounds.upper(small) > 0 && bounds.upper(large) <= bounds.upper(small)) {
      rule.atLeast(negated(large), 0);
      rule.atLeastConstant(0);
    } else if (view === large && bounds.lower(small) >= Math.max(1, bounds.lower(large))) {
      rule.atLeast(small, 0);
      rule.because(bounds.literalImplying(small, 1));
    } else {
      return false;
    }
    rule.because(bounds.literalImplying(y, grows ? 1 : 0));
    if (!grows) rule.because(bounds.upperLiteral(y));
    return true;
  }

  /** Negating both factors leaves the product as it is. */
  private filter(x: View, y: View, z: View): boolean {
    return this.capProduct(x, y, z) && this.filterQuadrant(x, y, z) && this.filterQuadrant(negated(x), negated(y), z);
  }

  private filterQuadrant(x: View, y: View, z: View): boolean {
    return this.raiseProduct(x, y, z) && this.capFactor(x, y, z) && this.capFactor(y, x, z);
  }

  private raiseProduct(x: View, y: View, z: View): boolean {
    const { context } = this;
    const { bounds } = context;
    const least = bounds.lower(x) * bounds.lower(y);
    if (bounds.lower(x) < 0 || bounds.lower(y) < 0 || least <= bounds.lower(z)) return true;
    this.becauseAtLeast(x, least > 0 ? bounds.lower(x) : 0);
    this.becauseAtLeast(y, least > 0 ? bounds.lower(y) : 0);
    return bounds.setLower(z, least, Reason.Listed, context.endReason());
  }

  /** A positive product needs two positive factors, or two negative ones. */
  private capProduct(x: View, y: View, z: View): boolean {
    const { context } = this;
    const greatest = Math.max(this.reach(x, y), this.reach(negated(x), negated(y)));
    if (greatest >= context.bounds.upper(z)) return true;
    this.becauseOfReach(x, y);
    this.becauseOfReach(negated(x), negated(y));
    return context.bounds.setUpper(z, greatest, Reason.Listed, context.endReason());
  }

  /** The greatest product of positive values, or 0. */
  private reach(x: View, y: View): number {
    const { bounds } = this.context;
    return Math.max(0, bounds.upper(x)) * Math.max(0, bounds.upper(y));
  }

  private becauseOfReach(x: View, y: View): void {
    const { bounds } = this.context;
    if (bounds.upper(x) <= 0) return this.becauseAtLeast(negated(x), 0);
    if (bounds.upper(y) <= 0) return this.becauseAtLeast(negated(y), 0);
    this.context.because(bounds.upperLiteral(x));
    this.context.because(bounds.upperLiteral(y));
  }

  private capFactor(x: View, y: View, z: View): boolean {
    const { context } = this;
    const { bounds } = context;
    const greatest = bounds.upper(z);
    let cap: number;
    if (greatest >= 0 && bounds.lower(y) > 0) {
      cap = Math.floor(greatest / bounds.lower(y));
      if (cap >= bounds.upper(x)) return true;
      context.because(bounds.lowerLiteral(y));
    } else if (greatest < 0 && bounds.lower(y) >= 0 && bounds.upper(y) > 0) {
      cap = Math.floor(greatest / bounds.upper(y));
      if (cap >= bounds.upper(x)) return true;
      this.becauseAtLeast(y, 0);
      context.because(bounds.upperLiteral(y));
    } else {
      return greatest >= 0 || this.capByMagnitude(x, z);
    }
    context.because(bounds.upperLiteral(z));
    return bounds.setUpper(x, cap, Reason.Listed, context.endReason());
  }

  /** A factor of a negative product is no larger than its magnitude. */
  private capByMagnitude(x: View, z: View): boolean {
    const { context } = this;
    const { bounds } = context;
    if (-bounds.lower(z) >= bounds.upper(x)) return true;
    this.becauseAtLeast(negated(z), 1);
    context.because(bounds.lowerLiteral(z));
    return bounds.setUpper(x, -bounds.lower(z), Reason.Listed, context.endReason());
  }

  private becauseAtLeast(view: View, bound: number): void {
    this.context.because(this.context.bounds.literalImplying(view, bound));
  }
}
