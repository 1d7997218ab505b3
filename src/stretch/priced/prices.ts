import { pastStretchOf, UNLISTED } from "../definition.js";
import { cutPriceOf, FREE, type Price, priceOf, type StretchClass, type StretchRules } from "../rules.js";

/**
 * What each possible stretch of one sequence pays, times a `sign`: with −1, the cheapest completion is the dearest.
 * A circuit is read as a path. That is exact if a stretch is known to start where the path does, and else a lower bound.
 */
export class Prices {
  /** For each class, the price of a stretch that touches neither end. */
  readonly inner: readonly Price[];
  private readonly unsigned: readonly Price[];
  private readonly isFirstCut: boolean;
  private readonly isLastCut: boolean;
  /** The past's last stretch: its class, if that is among the sequence's, and its span. */
  private readonly inheritedClass: number = -1;
  private readonly inheritedSpan: number = 0;
  /** What that stretch has paid, and what it has left to pay if it ends at the border. */
  private readonly paid: number = 0;
  private readonly unpaid: number = 0;

  constructor(
    rules: StretchRules,
    classes: readonly StretchClass[],
    private readonly length: number,
    private readonly sign: 1 | -1,
    /** Whether the last stretch may go on into the first. */
    private readonly mayWrap: boolean,
  ) {
    this.unsigned = classes.map(({ price = FREE }) => price);
    this.inner = this.unsigned.map((price) =>
      price.map(({ from, cost, slope }) => ({ from, cost: sign * cost + 0, slope: sign * slope + 0 })),
    );
    this.isFirstCut = rules.shape === "open";
    this.isLastCut = rules.shape === "open" || rules.shape === "after";
    const inherited = pastStretchOf(rules);
    if (inherited && inherited.classIndex !== UNLISTED) {
      const listed = rules.classes[inherited.classIndex];
      this.inheritedClass = classes.indexOf(listed);
      this.inheritedSpan = inherited.span;
      this.paid = cutPriceOf(listed.price ?? FREE, inherited.span);
      this.unpaid = priceOf(listed.price ?? FREE, inherited.span) - this.paid;
    }
  }

  /**
   * The price of the stretch from `first` to `last`, wherever it lies. The first stretch also settles with the past.
   */
  of(classIndex: number, first: number, last: number): number {
    const isFirst = first === 0;
    const isLast = last === this.length - 1;
    let span = last - first + 1;
    if (this.mayWrap && isFirst !== isLast) {
      // The first stretch pays for both, so the last one pays only what may be a gain.
      const least = cutPriceOf(this.inner[classIndex], span, this.length);
      return isFirst ? least : Math.min(0, least);
    }
    let border = 0;
    if (isFirst && classIndex === this.inheritedClass) {
      span += this.inheritedSpan;
      border = -this.paid;
    } else if (isFirst) {
      border = this.unpaid;
    }
    const price = this.unsigned[classIndex];
    const isCut = (isFirst && this.isFirstCut) || (isLast && this.isLastCut);
    return this.sign * (border + (isCut ? cutPriceOf(price, span) : priceOf(price, span))) + 0;
  }
}
