import { type Literal, negated, not, type View } from "../../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator } from "../../engine/propagator.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { Boundaries } from "../native/boundaries.js";
import { completeClasses, Lanes, membersByClass, universeOf } from "../native/lanes.js";
import type { StretchClass, StretchRules } from "../rules.js";
import { Bar, Completions } from "./completions.js";
import { Prices } from "./prices.js";

/** Posts that `cost` is what a non-empty sequence pays. Memory is positions × classes, whatever the prices. */
export function postNativeCost(
  builder: Builder,
  sequence: readonly IntegerVariable[],
  rules: StretchRules,
  cost: IntegerVariable,
): void {
  const classes = completeClasses(rules.classes, universeOf(sequence));
  const lanes = membersByClass(builder, sequence, classes).map(
    (members) => builder.shared(Lanes).of(members, rules.shape === "circuit").boundaries,
  );
  new StretchCost(builder.context, lanes, rules, classes, cost.view());
}

/** While the cost's bounds rule out nothing, a window is swept again only after one event for this many positions. */
const POSITIONS_PER_EVENT = 128;
const NONE = -1;

/** The present, or the moment of an inference that is being explained. */
type Moment = Pick<ExplanationContext, "wasTrue">;

/** Which bound of the cost is reasoned on. */
const enum Side {
  Cheapest,
  Dearest,
}

/** A reason's detail is a side, then the `Bar` that was inferred or 0 for the bound, then a cell of the sequence. */
const enum Detail {
  BarShift = 1,
  CellShift = 4,
}

/** The trailed words. The first four come in pairs, for the left and the right end of the window. */
const enum Word {
  /** The outermost position whose stretch is not complete, counted from the origin. */
  Edge = 0,
  /** That stretch is known to reach up to here. */
  Reach = 2,
  /** On a circuit, a position where a stretch is known to start, or `NONE`. On a path it is 0. */
  Origin = 4,
  Count,
}

const enum Amount {
  /** What the stretches outside the window pay. */
  Settled,
  /** The cheapest completion, when last found. */
  Cheapest,
  Count,
}

/**
 * The cost of a sequence's stretches. It raises the cost to the cheapest completion, and removes the members, starts and
 * ends that are in no completion within its upper bound. If other constraints raise the cost further, it does the same
 * with the dearest completion. Complete stretches at either end are paid once, and leave the window that it sweeps.
 */
class StretchCost extends Propagator {
  private readonly length: number;
  private readonly cyclic: boolean;
  /** By side: with a stretch known to start at the origin, and on a circuit before one is known. */
  private readonly prices: readonly Prices[];
  private readonly wrappingPrices: readonly Prices[];
  private readonly completions: Completions;
  private readonly words: number;
  private readonly amounts: number;
  /** The dearest completion at the root. */
  private ceiling = Infinity;
  /** Since the last sweep. It only paces the work, so backtracking need not restore it. */
  private events = 0;
  private isBounding = false;
  private readonly now: Moment = { wasTrue: (literal) => this.context.isTrue(literal) };

  constructor(
    context: PostingContext,
    private readonly lanes: readonly Boundaries[],
    rules: StretchRules,
    classes: readonly StretchClass[],
    private readonly cost: View,
  ) {
    super(context);
    const { length } = lanes[0].members;
    const bySide = (mayWrap: boolean): Prices[] =>
      ([1, -1] as const).map((sign) => new Prices(rules, classes, length, sign, mayWrap));
    this.length = length;
    this.cyclic = lanes[0].cyclic;
    this.prices = bySide(false);
    this.wrappingPrices = this.cyclic ? bySide(true) : [];
    this.completions = new Completions(this.prices[Side.Cheapest], length);
    this.words = context.words.allocate(Word.Count);
    this.amounts = context.numbers.allocate(Amount.Count);
    context.words.set(this.words + Word.Edge + 1, length - 1);
    context.words.set(this.words + Word.Reach + 1, length - 1);
    context.words.set(this.words + Word.Origin, this.cyclic ? NONE : 0);
    for (const { members, starts, ends } of lanes) {
      for (const literals of [members, starts, ends])
        for (const literal of literals) context.subscribe(not(literal), this);
    }
    context.bounds.subscribe(cost, this);
    context.bounds.subscribe(negated(cost), this);
  }

  override onLiteral(): boolean {
    this.events++;
    this.context.defer(this.id);
    return true;
  }

  override onBound(): void {
    if (!this.isBounding) this.context.defer(this.id);
  }

  propagate(): boolean {
    const { context, cost } = this;
    const { bounds, numbers } = context;
    if (this.word(Word.Origin) === NONE) context.words.set(this.words + Word.Origin, this.originBefore(this.now));
    const origin = this.word(Word.Origin);
    if (origin !== NONE) {
      this.settle(0, origin);
      this.settle(1, origin);
    }
    const width = this.word(Word.Edge + 1) + 1 - this.word(Word.Edge);
    if (width === 0 || (origin === NONE && this.isOneStretch())) {
      const total =
        width === 0 ? this.amount(Amount.Settled) : this.prices[0].of(this.ownerAt(0, this.now), 0, width - 1);
      return this.bound(Side.Cheapest, total) && this.bound(Side.Dearest, 0 - total);
    }

    const isRoot = context.isAtRoot();
    const isCapped = bounds.upper(cost) < this.ceiling;
    const isRaised = bounds.lower(cost) > this.amount(Amount.Cheapest);
    if (!isRoot && !isCapped && !isRaised && this.events * POSITIONS_PER_EVENT < width) return true;
    this.events = 0;
    const cheapest = this.sweep(Side.Cheapest);
    numbers.set(this.amounts + Amount.Cheapest, cheapest);
    if (!this.bound(Side.Cheapest, cheapest) || (isCapped && !this.prune(Side.Cheapest))) return false;
    if (!isRoot && bounds.lower(cost) === cheapest) return true;
    const dearest = 0 - this.sweep(Side.Dearest);
    if (isRoot) this.ceiling = dearest;
    return this.bound(Side.Dearest, 0 - dearest) && (bounds.lower(cost) === cheapest || this.prune(Side.Dearest));
  }

  /** Assumes the opposite of the inference, and keeps the bars without which a completion would be cheap enough. */
  override explain(_literal: Literal, detail: number, moment: ExplanationContext): void {
    const { bounds } = this.context;
    const side: Side = detail & 1;
    const bar = (detail & ((1 << Detail.CellShift) - 1)) >> Detail.BarShift;
    const view = this.viewOf(side);
    const origin = this.cyclic ? this.originBefore(moment) : 0;
    if (this.cyclic && origin !== NONE) {
      const { members } = this.lanes[this.ownerAt(origin, moment)];
      moment.because(members[origin]);
      moment.because(not(members[this.positionOf(this.length - 1, origin)]));
    }
    this.open(side, origin, 0, this.length, moment);
    if (bar === 0) {
      this.completions.relax(moment.inferredBound(view) - 1);
    } else {
      const limit = 0 - moment.lowerThen(negated(view));
      moment.because(bounds.literalImplying(negated(view), 0 - limit));
      this.assume(bar, detail >> Detail.CellShift, origin);
      this.completions.relax(limit);
    }
    for (let step = 0; step < this.length; step++) this.explainBars(step, this.positionOf(step, origin), moment);
  }

  /** Pays for the complete stretches at the left (0) or the right (1) end of the window, and moves that end. */
  private settle(end: 0 | 1, origin: number): void {
    const { context } = this;
    const direction = 1 - 2 * end;
    const beyond = this.word(Word.Edge + 1 - end) + direction;
    for (let edge = this.word(Word.Edge + end); edge !== beyond;) {
      const owner = this.ownerAt(this.positionOf(edge, origin), this.now);
      if (owner === NONE) return;
      const { members } = this.lanes[owner];
      let step = this.word(Word.Reach + end);
      while (step !== beyond && context.isTrue(members[this.positionOf(step, origin)])) step += direction;
      if (step !== this.word(Word.Reach + end)) context.words.set(this.words + Word.Reach + end, step);
      if (step !== beyond && context.isUnassigned(members[this.positionOf(step, origin)])) return;
      const price = this.prices[Side.Cheapest].of(owner, end === 0 ? edge : step + 1, end === 0 ? step - 1 : edge);
      context.numbers.set(this.amounts + Amount.Settled, this.amount(Amount.Settled) + price);
      context.words.set(this.words + Word.Edge + end, (edge = step));
    }
  }

  /** The least value of the side's view. */
  private sweep(side: Side): number {
    const first = this.word(Word.Edge);
    this.open(side, this.word(Word.Origin), first, this.word(Word.Edge + 1) + 1 - first, this.now);
    return this.settledOf(side) + this.completions.cheapest();
  }

  private bound(side: Side, least: number): boolean {
    this.isBounding = true;
    const isPossible = this.context.bounds.setLower(this.viewOf(side), least, this.id, side);
    this.isBounding = false;
    return isPossible;
  }

  /** After a sweep of the same side. */
  private prune(side: Side): boolean {
    const { context, lanes, completions } = this;
    const first = this.word(Word.Edge);
    const origin = this.word(Word.Origin);
    completions.tighten(context.bounds.upper(this.viewOf(side)) - this.settledOf(side));
    for (let step = first; step <= this.word(Word.Edge + 1); step++) {
      const position = this.positionOf(step, origin);
      for (let own = 0; own < lanes.length; own++) {
        const bars = completions.bars[(step - first) * lanes.length + own] & this.barsKnownAt(step, origin);
        // The lane removes the start and the end of a member that goes.
        for (let bar = Bar.Member; bar <= ((bars & Bar.Member) !== 0 ? Bar.Member : bars); bar <<= 1) {
          if ((bars & bar) === 0) continue;
          const detail = ((position * lanes.length + own) << Detail.CellShift) | (bar << Detail.BarShift) | side;
          if (!context.imply(not(this.literalOf(bar, own, position)), this.id, detail)) return false;
        }
      }
    }
    return true;
  }

  /**
   * Opens a window on the state at that moment. A start or an end that the members already rule out gets no
   * bar, so that explanations speak of members where they can.
   */
  private open(side: Side, origin: number, first: number, width: number, moment: Moment): void {
    const { lanes, completions } = this;
    completions.open((origin === NONE ? this.wrappingPrices : this.prices)[side], first, width);
    let before = NONE;
    let owner = this.ownerAt(this.positionOf(first, origin), moment);
    for (let step = first, cell = 0; step < first + width; step++) {
      const position = this.positionOf(step, origin);
      const after = step + 1 < first + width ? this.ownerAt(this.positionOf(step + 1, origin), moment) : NONE;
      for (let own = 0; own < lanes.length; own++) {
        const { members, starts, ends } = lanes[own];
        let bars = 0;
        if (owner === NONE ? moment.wasTrue(not(members[position])) : own !== owner) {
          bars = Bar.Member;
        } else {
          if (own !== before && moment.wasTrue(not(starts[position]))) bars |= Bar.Start;
          if (own !== after && moment.wasTrue(not(ends[position]))) bars |= Bar.End;
        }
        completions.bars[cell++] = bars & this.barsKnownAt(step, origin);
      }
      before = owner;
      owner = after;
    }
  }

  /** Where a circuit is cut open at random, its path starts and ends though no stretch need do so. */
  private barsKnownAt(step: number, origin: number): number {
    if (origin !== NONE) return Bar.Member | Bar.Start | Bar.End;
    return Bar.Member | (step > 0 ? Bar.Start : 0) | (step < this.length - 1 ? Bar.End : 0);
  }

  /** Bars every completion of the whole sequence that lacks the member, the start or the end. */
  private assume(bar: Bar, cell: number, origin: number): void {
    const { length, lanes } = this;
    const { bars } = this.completions;
    const own = cell % lanes.length;
    const step = ((cell - own) / lanes.length + length - Math.max(0, origin)) % length;
    for (let other = 0; other < lanes.length; other++) {
      if (other !== own) bars[step * lanes.length + other] = Bar.Member | Bar.Assumed;
    }
    const outside = bar === Bar.Start ? step - 1 : bar === Bar.End ? step + 1 : NONE;
    if (outside >= 0 && outside < length) bars[outside * lanes.length + own] = Bar.Member | Bar.Assumed;
  }

  /** One true member stands for several that are barred. */
  private explainBars(step: number, position: number, moment: ExplanationContext): void {
    const { lanes } = this;
    const { bars } = this.completions;
    let holes = 0;
    let isEachFalse = true;
    for (let own = 0; own < lanes.length; own++) {
      const kept = bars[step * lanes.length + own];
      if ((kept & Bar.Start) !== 0) moment.because(not(lanes[own].starts[position]));
      if ((kept & Bar.End) !== 0) moment.because(not(lanes[own].ends[position]));
      if (kept !== Bar.Member) continue;
      holes++;
      isEachFalse &&= moment.wasTrue(not(lanes[own].members[position]));
    }
    const owner = holes > 1 || !isEachFalse ? this.ownerAt(position, moment) : NONE;
    if (owner !== NONE) return moment.because(lanes[owner].members[position]);
    for (let own = 0; holes > 0 && own < lanes.length; own++) {
      if (bars[step * lanes.length + own] === Bar.Member) moment.because(not(lanes[own].members[position]));
    }
  }

  /** A position of a circuit where a stretch was known to start at that moment, or `NONE`. */
  private originBefore(moment: Moment): number {
    for (let position = 0; position < this.length; position++) {
      const owner = this.ownerAt(position, moment);
      const previous = this.positionOf(this.length - 1, position);
      if (owner !== NONE && moment.wasTrue(not(this.lanes[owner].members[previous]))) return position;
    }
    return NONE;
  }

  private isOneStretch(): boolean {
    const owner = this.ownerAt(0, this.now);
    return owner !== NONE && this.lanes[owner].members.every((member) => this.context.isTrue(member));
  }

  /** The class that a position was known to have at that moment, or `NONE`. */
  private ownerAt(position: number, moment: Moment): number {
    for (let own = 0; own < this.lanes.length; own++) {
      if (moment.wasTrue(this.lanes[own].members[position])) return own;
    }
    return NONE;
  }

  private literalOf(bar: Bar, own: number, position: number): Literal {
    const { members, starts, ends } = this.lanes[own];
    return (bar === Bar.Member ? members : bar === Bar.Start ? starts : ends)[position];
  }

  private positionOf(step: number, origin: number): number {
    const position = origin > 0 ? step + origin : step;
    return position < this.length ? position : position - this.length;
  }

  private viewOf(side: Side): View {
    return side === Side.Cheapest ? this.cost : negated(this.cost);
  }

  private settledOf(side: Side): number {
    return side === Side.Cheapest ? this.amount(Amount.Settled) : 0 - this.amount(Amount.Settled);
  }

  private word(index: number): number {
    return this.context.words.values[this.words + index];
  }

  private amount(index: Amount): number {
    return this.context.numbers.values[this.amounts + index];
  }
}
