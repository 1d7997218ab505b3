import { PostedSums } from "../../constraints/linear/post.js";
import { type IntegerTerm, type LiteralTerm, negation, type Sum, SumBuilder } from "../../constraints/linear/sum.js";
import { negated } from "../../engine/bound-literals.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL, not } from "../../engine/literal.js";
import { IntegerList } from "../../support/integer-list.js";
import type { Random } from "../../support/random.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { type Brancher, towards } from "./brancher.js";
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
    if (index === order.length) {
      const { view } = this.incumbent;
      return this.isLoose && !bounds.isFixed(view) ? towards(this.engine, view, -Infinity) : NO_LITERAL;
    }
    const term = this.terms[order.items[index]];
    if (order.items[index] < this.literalCount) return not(term);
    return towards(this.engine, term, -Infinity);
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

/** Terms that add up to the cost, and whether the model only says that the cost is at least their sum. */
interface CostTerms extends Omit<Sum, "constant"> {
  readonly isLoose: boolean;
}

/** Replaces the objective by the sum that defines it, and so on with the terms of that sum. */
function costTerms({ builder }: Problem, { objective, sign }: Incumbent): CostTerms {
  const { equations, inequalities } = builder.shared(PostedSums);
  const [equationsOf, inequalitiesOf] = [equations, inequalities].map(sumsByVariable);
  const [literals, integers]: [LiteralTerm[], IntegerTerm[]] = [[], []];
  const queue = [...new SumBuilder(builder).add(sign, objective).build().integers];
  const met = new Set(queue.map(({ variable }) => variable));
  let isLoose = false;
  for (const [index, { coefficient, variable }] of queue.entries()) {
    const own = (sum: Sum): number => sum.integers.find((term) => term.variable === variable)?.coefficient ?? 0;
    // An equation between two terms of the cost, such as a shortage and an excess, defines neither.
    const isNew = (sum: Sum): boolean =>
      sum.integers.every((term) => term.variable === variable || !met.has(term.variable));
    let sum = equationsOf.get(variable)?.find(isNew);
    if (!sum && index === queue.length - 1 && literals.length + integers.length === 0) {
      const lowerBounds = inequalitiesOf.get(variable)?.filter((each) => own(each) * coefficient < 0 && isNew(each));
      sum = lowerBounds?.length === 1 ? lowerBounds[0] : undefined;
      isLoose ||= sum !== undefined;
    }
    if (!sum) {
      if (index > 0) integers.push({ coefficient, variable });
      continue;
    }
    const factor = Math.abs(coefficient / own(sum));
    const signed = own(sum) * coefficient < 0 ? sum : negation(sum);
    for (const { weight, literal } of signed.literals) literals.push({ weight: factor * weight, literal });
    for (const term of signed.integers.filter((each) => each.variable !== variable)) {
      met.add(term.variable);
      queue.push({ coefficient: factor * term.coefficient, variable: term.variable });
    }
  }
  return { literals, integers, isLoose };
}

function sumsByVariable(sums: readonly Sum[]): Map<IntegerVariable, Sum[]> {
  const result = new Map<IntegerVariable, Sum[]>();
  for (const sum of sums) {
    for (const { variable } of sum.integers) if (!result.get(variable)?.push(sum)) result.set(variable, [sum]);
  }
  return result;
}
