import type { Engine } from "../../engine/engine.js";
import { type Literal, negated, NO_LITERAL, not, type View } from "../../engine/literal.js";
import { IntegerList, packed, type Packed } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";
import { costTerms } from "../cost-terms.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import { type Brancher, towards } from "./brancher.js";

/** Where the cost is a sum, sets its terms to their least values: roughly the heavier first, and those that pay now. */
export class CostBrancher implements Brancher {
  /** The terms are numbered from the literals on, through the views. */
  private readonly literals: Packed<Literal>;
  private readonly views: Packed<View>;
  private readonly weights: Float64Array;
  private readonly ranks: Float64Array;
  private readonly order = new IntegerList();
  private readonly isLoose: boolean;
  private readonly cursor: number;
  private readonly engine: Engine;
  private readonly random: Random;

  constructor(
    problem: Problem,
    private readonly incumbent: Incumbent,
  ) {
    this.engine = problem.engine;
    this.random = problem.random;
    const { literals, integers, isLoose } = costTerms(problem, incumbent);
    this.isLoose = isLoose;
    this.literals = packed(literals.map(({ literal }) => literal));
    this.views = packed(
      integers.map(({ coefficient, variable }) => (coefficient > 0 ? variable.view() : negated(variable.view()))),
    );
    this.weights = new Float64Array([
      ...literals.map(({ weight }) => weight),
      ...integers.map(({ coefficient }) => Math.abs(coefficient)),
    ]);
    this.ranks = new Float64Array(this.weights.length);
    this.cursor = this.engine.words.allocate(1);
  }

  /** Orders the terms that are unfixed now. */
  begin(): void {
    const { order, ranks } = this;
    order.length = 0;
    for (let term = 0; term < this.weights.length; term++) {
      if (this.isFixed(term)) continue;
      order.push(term);
      ranks[term] = this.weights[term] * (this.random.fraction() + (this.isPaying(term) ? 1 : 0.5));
    }
    order.items.subarray(0, order.length).sort((left, right) => ranks[right] - ranks[left]);
    this.engine.words.set(this.cursor, 0);
  }

  next(): Literal {
    const { order } = this;
    const { bounds, words } = this.engine;
    let index = words.values[this.cursor];
    while (index < order.length && this.isFixed(order.items[index])) index++;
    words.set(this.cursor, index);
    if (index === order.length) {
      const { view } = this.incumbent;
      return this.isLoose && !bounds.isFixed(view) ? towards(this.engine, view, -Infinity) : NO_LITERAL;
    }
    const term = order.items[index];
    return term < this.literals.length ? not(this.literals[term]) : towards(this.engine, this.viewOf(term), -Infinity);
  }

  /** Whether the working solution has the term above its least value. */
  private isPaying(term: number): boolean {
    const { working } = this.incumbent;
    if (term < this.literals.length) return working.holds(this.literals[term]);
    return working.valueOf(this.viewOf(term)) > this.engine.bounds.lower(this.viewOf(term));
  }

  private isFixed(term: number): boolean {
    const { engine, literals } = this;
    return term < literals.length ? !engine.isUnassigned(literals[term]) : engine.bounds.isFixed(this.viewOf(term));
  }

  private viewOf(term: number): View {
    return this.views[term - this.literals.length];
  }
}
