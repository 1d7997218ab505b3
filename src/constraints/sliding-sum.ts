// MiniZinc's `sliding_sum`: every `width` neighbours sum to between `low` and `up`.
import { type Literal, negated, not, TRUE, type View } from "../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator } from "../engine/propagator.js";
import { IntegerList, packed, type Packed } from "../support/arrays.js";
import { InputError } from "../support/input-error.js";
import { SlidingMinimum } from "../support/sliding-minimum.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { constraint, type Definitions, relation } from "./definition.js";
import { postAtMostZero, reifyAtMostZero } from "./linear/post.js";
import { negation, plus, type Sum, SumBuilder } from "./linear/sum.js";

type Call = [low: number, up: number, width: number, x: IntegerVariable[]];

const PARAMETERS = ["int", "int", "int", "var int[]"] as const;

export const slidingSumConstraints: Definitions = {
  sliding_sum: relation(
    PARAMETERS,
    (builder, ...call) => builder.allOf(excessesOf(builder, call).map((sum) => reifyAtMostZero(builder, sum))),
    (builder, ...call) => postSlidingSum(builder, call, TRUE),
  ),
  sliding_sum_imp: constraint([...PARAMETERS, "var bool"], (builder, low, up, width, x, condition) =>
    postSlidingSum(builder, [low, up, width, x], condition),
  ),
};

function postSlidingSum(builder: Builder, call: Call, condition: Literal): void {
  const [low, up, width, x] = call;
  const least = x.reduce((bound, { minimum }) => Math.min(bound, minimum * width), 0);
  const most = x.reduce((bound, { maximum }) => Math.max(bound, maximum * width), 0);
  if (width < 1 || width > x.length || most - least > 2 ** 50) {
    for (const sum of excessesOf(builder, call)) postAtMostZero(builder, sum, condition);
  } else if (up < least || low > most) {
    builder.clause([not(condition)]);
  } else {
    const views = packed(x.map((variable) => variable.view()));
    if (up < most) new WindowLimit(builder.context, views, width, up, condition);
    if (low > least) new WindowLimit(builder.context, views.map(negated), width, 0 - low, condition);
  }
}

/** Two sums for each window, which must be at most 0. They are exact for any values, but grow with the width. */
function excessesOf(builder: Builder, [low, up, width, x]: Call): Sum[] {
  if (width < 0) throw new InputError(`the width ${width} is negative`);
  return Array.from({ length: Math.max(0, x.length - width + 1) }).flatMap((_, first) => {
    const window = new SumBuilder(builder);
    for (const variable of x.slice(first, first + width)) window.add(1, variable);
    const sum = window.build();
    return [plus(sum, -up), plus(negation(sum), low)];
  });
}

/**
 * If the condition holds, every `width` neighbours sum to at most `limit`. This prunes what a sum for each window
 * would, but keeps nothing for a window: it slides over those round each block of `width` positions that has changed.
 */
class WindowLimit extends Propagator {
  /** The blocks to go over. One that backtracking has made stale only costs a pass. */
  private readonly waiting = new IntegerList();
  private readonly isWaiting: Uint8Array;
  /** Of the windows that hold the current position. */
  private readonly slacks: SlidingMinimum;

  constructor(
    context: PostingContext,
    private readonly views: Packed<View>,
    private readonly width: number,
    private readonly limit: number,
    private readonly condition: Literal,
  ) {
    super(context);
    this.isWaiting = new Uint8Array(Math.ceil(views.length / width));
    this.slacks = new SlidingMinimum(width);
    views.forEach((view, position) => context.bounds.subscribe(view, this, Math.floor(position / width)));
    context.subscribe(condition, this);
    this.onLiteral();
  }

  override onLiteral(): boolean {
    for (let block = 0; block < this.isWaiting.length; block++) this.onBound(block);
    return true;
  }

  override onBound(block: number): void {
    if (this.isWaiting[block] === 0) this.waiting.push(block);
    this.isWaiting[block] = 1;
    this.context.schedule(this.id);
  }

  propagate(): boolean {
    while (this.waiting.length > 0 && !this.context.isFalse(this.condition)) {
      const block = this.waiting.pop();
      this.isWaiting[block] = 0;
      const first = Math.max(0, (block - 1) * this.width + 1);
      if (!this.revise(first, Math.min((block + 1) * this.width - 1, this.views.length - this.width))) return false;
    }
    return true;
  }

  /** The detail is a position, or the complement of one if the condition was refuted: its fullest window explains. */
  override explain(_literal: Literal, detail: number, explanation: ExplanationContext): void {
    const { views, width } = this;
    const { bounds } = this.context;
    const position = detail < 0 ? ~detail : detail;
    const lowerAt = (at: number): number => explanation.lowerThen(views[at]);
    const first = Math.max(0, position - width + 1);
    let fullest = first;
    let most = -Infinity;
    for (let at = first, sum = 0; at < Math.min(views.length, position + width); at++) {
      sum += lowerAt(at) - (at - width >= first ? lowerAt(at - width) : 0);
      if (at - width + 1 >= first && sum > most) [fullest, most] = [at - width + 1, sum];
    }

    let surplus = most - this.limit - 1;
    if (detail >= 0) {
      surplus += 1 - explanation.inferredBound(negated(views[position])) - lowerAt(position);
      explanation.because(this.condition);
    }
    for (let at = fullest; at < fullest + width; at++) {
      const rise = at === detail ? 0 : lowerAt(at) - bounds.rootLower(views[at]);
      if (rise <= surplus) surplus -= rise;
      else explanation.because(bounds.literalImplying(views[at], lowerAt(at)));
    }
  }

  /** Goes over the windows that start at `first..last`. */
  private revise(first: number, last: number): boolean {
    const { context, views, width, slacks } = this;
    const { bounds } = context;
    const isInForce = context.isTrue(this.condition);
    let slack = this.limit;
    for (let at = first; at < first + width - 1; at++) slack -= bounds.lower(views[at]);
    slacks.clear();
    for (let at = first; at < last + width; at++) {
      slacks.dropBelow(at - width + 1);
      const lower = bounds.lower(views[at]);
      if (at <= last) {
        slack -= bounds.lower(views[at + width - 1]);
        if (slack < 0) return context.imply(not(this.condition), this.id, ~at);
        slacks.add(at, slack);
        slack += lower;
      }
      if (isInForce && !bounds.setUpper(views[at], lower + slacks.least(), this.id, at)) return false;
    }
    return true;
  }
}
