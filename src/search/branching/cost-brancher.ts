import { PostedSums } from "../../constraints/linear/post.js";
import { type IntegerTerm, type LiteralTerm, negation, type Sum, SumBuilder } from "../../constraints/linear/sum.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, negated, NO_LITERAL, not, type View } from "../../engine/literal.js";
import { IntegerList, packed, type Packed } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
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
