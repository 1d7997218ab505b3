import { FALSE, type Literal, not, type View } from "../engine/literal.js";
import type { PostingContext } from "../engine/propagator.js";
import type { IntegerSet } from "../support/integer-set.js";
import { IntegerVariable } from "./integer-variable.js";

const ZERO_OR_ONE: IntegerSet = [[0, 1]];

/** `high` if a literal holds and `low` if not: a Boolean as an integer, or any domain of two values. */
export class BinaryVariable extends IntegerVariable {
  private boundsView: View | undefined;

  constructor(
    context: PostingContext,
    readonly literal: Literal,
    readonly low: number = 0,
    readonly high: number = 1,
  ) {
    super(context, domainOf(low, high));
  }

  equals(value: number): Literal {
    if (value === this.high) return this.literal;
    return value === this.low ? not(this.literal) : FALSE;
  }

  view(): View {
    if (this.boundsView === undefined) {
      this.boundsView = this.newView();
      for (const value of [this.low, this.high]) this.tie(this.boundsView, value, this.equals(value));
    }
    return this.boundsView;
  }

  /** The literal serves for both bounds, so nothing else should go through the view. */
  existingView(): undefined {
    return undefined;
  }

  allows(value: number): boolean {
    return !this.context.isFalse(this.equals(value));
  }

  override lower(): number {
    return this.context.isTrue(this.literal) ? this.high : this.low;
  }

  override upper(): number {
    return this.context.isFalse(this.literal) ? this.low : this.high;
  }
}

function domainOf(low: number, high: number): IntegerSet {
  if (high === low + 1) return low === 0 ? ZERO_OR_ONE : [[low, high]];
  return [
    [low, low],
    [high, high],
  ];
}
