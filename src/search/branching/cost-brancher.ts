import { PostedSums } from "../../constraints/linear/post.js";
import { negation, type Sum } from "../../constraints/linear/sum.js";
import { negated } from "../../engine/bound-literals.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL, not } from "../../engine/literal.js";
import { IntegerList } from "../../support/integer-list.js";
import type { Random } from "../../support/random.js";
import type { Brancher } from "./brancher.js";
import type { Problem } from "../problem.js";
import type { Incumbent } from "../incumbent.js";

/** Where the cost is a sum, sets its terms to their least values: roughly the heavier first, and those that pay now. */
export class CostBrancher implements Brancher {
  /** That many literals, then views. */
  private readonly literalCount: number;
  private readonly terms: Int32Array;
  private readonly weights: Float64Array;
  private readonly ranks: Float64Array;
  private readonly order = new IntegerList();
  private readonly cursor: number;
  private readonly engine: Engine;
  private readonly random: Random;

  constructor(
    problem: Problem,
    private readonly incumbent: Incumbent,
  ) {
    this.engine = problem.engine;
    this.random = problem.random;
    const { literals, integers } = costTerms(problem, incumbent);
    this.literalCount = literals.length;
    this.terms = new Int32Array([
      ...literals.map(({ literal }) => literal),
      ...integers.map(({ coefficient, variable }) => (coefficient > 0 ? variable.view() : negated(variable.view()))),
    ]);
    this.weights = new Float64Array([
      ...literals.map(({ weight }) => weight),
      ...integers.map(({ coefficient }) => Math.abs(coefficient)),
    ]);
    this.ranks = new Float64Array(this.terms.length);
    this.cursor = this.engine.words.allocate(1);
  }

  /** Orders the terms that are unfixed now. */
  begin(): void {
    const { order, ranks } = this;
    order.length = 0;
    for (let term = 0; term < this.terms.length; term++) {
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
    if (index === order.length) return NO_LITERAL;
    const term = this.terms[order.items[index]];
    if (order.items[index] < this.literalCount) return not(term);
    return bounds.literals.obtain(negated(term), 0 - bounds.lower(term));
  }

  /** Whether the working solution has the term above its least value. */
  private isPaying(term: number): boolean {
    const { engine, incumbent, terms } = this;
    if (term < this.literalCount) return incumbent.working.holds(terms[term]);
    return incumbent.working.valueOf(terms[term]) > engine.bounds.lower(terms[term]);
  }

  private isFixed(term: number): boolean {
    return term < this.literalCount
      ? !this.engine.isOpen(this.terms[term])
      : this.engine.bounds.isFixed(this.terms[term]);
  }
}

/** The other terms of the first equation that holds the objective, signed so that they add to the cost. */
function costTerms({ builder }: Problem, { objective, sign }: Incumbent): Omit<Sum, "constant"> {
  for (const equation of builder.shared(PostedSums).equations) {
    const own = equation.integers.find(({ variable }) => variable === objective);
    if (!own) continue;
    const { literals, integers } = own.coefficient * sign < 0 ? equation : negation(equation);
    return { literals, integers: integers.filter(({ variable }) => variable !== objective) };
  }
  return { literals: [], integers: [] };
}
