import { grown } from "../support/grow.js";
import { IntegerList } from "../support/integer-list.js";
import { type Literal, NO_LITERAL, positive } from "./literal.js";

/** An integer variable (twice its index) or its negation (one more), so that every bound is a lower bound. */
export type View = number;

export function negated(view: View): View {
  return view ^ 1;
}

/**
 * The literals that stand for bounds. A bound that propagation merely passes through gets a *transient* literal,
 * which backtracking recycles; it becomes permanent only if a clause comes to mention it. A variable therefore costs
 * nothing for its width.
 */
export class BoundLiterals {
  /** For each Boolean variable, whether it is transient. */
  transient = new Uint8Array(0);
  /** A positive literal means `integer >= threshold`. The integer's index is stored plus one, so 0 is none. */
  private integers = new Int32Array(0);
  private thresholds = new Float64Array(0);
  /** For each integer, its permanent Boolean variables by rising threshold. */
  private readonly ladders: number[][] = [];
  private readonly unused = new IntegerList();

  constructor(private readonly newVariable: () => number) {}

  reserve(variables: number): void {
    this.transient = grown(this.transient, variables);
    this.integers = grown(this.integers, variables);
    this.thresholds = grown(this.thresholds, variables);
  }

  addInteger(): void {
    this.ladders.push([]);
  }

  unusedCount(): number {
    return this.unused.length;
  }

  isBound(literal: Literal): boolean {
    return this.integers[literal >> 1] !== 0;
  }

  /** A bound literal means `viewOf(literal) >= boundOf(literal)`. */
  viewOf(literal: Literal): View {
    return 2 * (this.integers[literal >> 1] - 1) + (literal & 1);
  }

  boundOf(literal: Literal): number {
    const threshold = this.thresholds[literal >> 1];
    return (literal & 1) === 0 ? threshold : 1 - threshold;
  }

  /** The permanent literal for `view >= bound` if there is one, else a new transient one. */
  obtain(view: View, bound: number): Literal {
    const threshold = (view & 1) === 0 ? bound : 1 - bound;
    const ladder = this.ladders[view >> 1];
    const rung = this.firstRung(ladder, threshold);
    if (rung < ladder.length && this.thresholds[ladder[rung]] === threshold) return positive(ladder[rung]) | (view & 1);
    const variable = this.unused.length > 0 ? this.unused.pop() : this.newVariable();
    this.transient[variable] = 1;
    this.integers[variable] = (view >> 1) + 1;
    this.thresholds[variable] = threshold;
    return positive(variable) | (view & 1);
  }

  /** Makes a transient literal permanent. */
  keep(literal: Literal): void {
    const variable = literal >> 1;
    const ladder = this.ladders[this.integers[variable] - 1];
    ladder.splice(this.firstRung(ladder, this.thresholds[variable]), 0, variable);
    this.transient[variable] = 0;
  }

  /** Recycles a literal if it is transient. */
  release(literal: Literal): void {
    if (this.transient[literal >> 1] === 1) this.unused.push(literal >> 1);
  }

  /** The rung of the weakest permanent literal of `view` whose bound is above `bound`; see `literalAt`. */
  rungAbove(view: View, bound: number): number {
    const ladder = this.ladders[view >> 1];
    return (view & 1) === 0 ? this.firstRung(ladder, bound + 1) : ladder.length - this.firstRung(ladder, 1 - bound);
  }

  /** The permanent literals of `view` by rising bound, then `NO_LITERAL`. */
  literalAt(view: View, rung: number): Literal {
    const ladder = this.ladders[view >> 1];
    if (rung >= ladder.length) return NO_LITERAL;
    return (view & 1) === 0 ? positive(ladder[rung]) : positive(ladder[ladder.length - 1 - rung]) | 1;
  }

  private firstRung(ladder: number[], threshold: number): number {
    let low = 0;
    let high = ladder.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.thresholds[ladder[middle]] < threshold) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
