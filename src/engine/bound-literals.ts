import { grown, IntegerList } from "../support/arrays.js";
import {
  type BooleanVariable,
  integerOf,
  isNegated,
  type Literal,
  literalOf,
  NO_LITERAL,
  positive,
  variableOf,
  type View,
  viewOf,
} from "./literal.js";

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
  /** For each integer, its ladder: its permanent Boolean variables by rising threshold. An index into it is a rung. */
  private readonly ladders: BooleanVariable[][] = [];
  private readonly unused = new IntegerList<BooleanVariable>();

  constructor(private readonly newVariable: () => BooleanVariable) {}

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

  isTransient(literal: Literal): boolean {
    return this.transient[literal >> 1] === 1;
  }

  isBound(literal: Literal): boolean {
    return this.integers[literal >> 1] !== 0;
  }

  /** A bound literal means `viewOf(literal) >= boundOf(literal)`. */
  viewOf(literal: Literal): View {
    return (viewOf(this.integers[literal >> 1] - 1) | (literal & 1)) as View;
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
    if (rung < ladder.length && this.thresholds[ladder[rung]] === threshold)
      return literalOf(ladder[rung], !isNegated(view));
    const variable = this.unused.length > 0 ? this.unused.pop() : this.newVariable();
    this.transient[variable] = 1;
    this.integers[variable] = integerOf(view) + 1;
    this.thresholds[variable] = threshold;
    return literalOf(variable, !isNegated(view));
  }

  /** Makes a transient literal permanent. */
  keep(literal: Literal): void {
    const variable = variableOf(literal);
    const ladder = this.ladders[this.integers[variable] - 1];
    ladder.splice(this.firstRung(ladder, this.thresholds[variable]), 0, variable);
    this.transient[variable] = 0;
  }

  /** Recycles a literal if it is transient. */
  release(literal: Literal): void {
    if (this.isTransient(literal)) this.unused.push(variableOf(literal));
  }

  hasLadder(view: View): boolean {
    return this.ladders[view >> 1].length > 0;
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
    return (view & 1) === 0 ? positive(ladder[rung]) : literalOf(ladder[ladder.length - 1 - rung], false);
  }

  private firstRung(ladder: BooleanVariable[], threshold: number): number {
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
