import { postAtMostZero } from "../../constraints/linear/post.js";
import { type IntegerTerm, type Sum, SumBuilder } from "../../constraints/linear/sum.js";
import type { Literal } from "../../engine/literal.js";
import { rangeSet } from "../../support/integer-set.js";
import { BinaryVariable } from "../../variables/binary-variable.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { costTerms } from "../cost-terms.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";

/** Sums of numbers whose magnitudes add up to less than this are exact, with room for the terms that cores add. */
const EXACT_MAGNITUDE = 2 ** 44;

/** A variable or its negation, which costs `weight` for each step up. Its methods are for the root. */
export class CostTerm {
  constructor(
    public weight: number,
    readonly sign: number,
    readonly variable: IntegerVariable,
  ) {
    if (!(variable instanceof BinaryVariable) && !variable.isConstant) variable.view();
  }

  least(): number {
    return this.sign > 0 ? this.variable.lower() : 0 - this.variable.upper();
  }

  most(): number {
    return this.sign > 0 ? this.variable.upper() : 0 - this.variable.lower();
  }

  atMost(value: number): Literal {
    return this.sign > 0 ? this.variable.atMost(value) : this.variable.atLeast(0 - value);
  }
}

/**
 * A sum that the cost is at least, rewritten by each core so that its least value rises (OLL: Andres, Kaufmann,
 * Matheis and Schaub, 2012; for integers, Gange, Berg, Demirović and Stuckey, 2020). It changes only at the root.
 */
export class Reformulation {
  private constructor(
    private readonly builder: Builder,
    private readonly incumbent: Incumbent,
    private readonly constant: number,
    public terms: CostTerm[],
  ) {}

  /** There is none if the sum might be inexact. A cost that is no sum is its own term. */
  static of(problem: Problem, incumbent: Incumbent): Reformulation | undefined {
    const { builder } = problem;
    const { constant, literals, integers } = costTerms(problem, incumbent, losesNothing);
    const terms = [
      ...literals.map(({ weight, literal }) => new CostTerm(weight, 1, builder.indicator(literal))),
      ...integers.map(
        ({ coefficient, variable }) => new CostTerm(Math.abs(coefficient), Math.sign(coefficient), variable),
      ),
    ];
    const sum =
      terms.length > 0
        ? new Reformulation(builder, incumbent, constant, terms)
        : new Reformulation(builder, incumbent, 0, [new CostTerm(1, incumbent.sign, incumbent.objective)]);
    const magnitudeOf = (term: CostTerm): number => term.weight * Math.max(term.most(), -term.least());
    const magnitude = sum.terms.reduce((total, term) => total + magnitudeOf(term), Math.abs(sum.constant));
    return magnitude < EXACT_MAGNITUDE ? sum : undefined;
  }

  /** No solution that the root allows costs less. */
  bound(): number {
    return this.terms.reduce((total, term) => total + term.weight * term.least(), this.constant);
  }

  /** The terms of a core add up to more than `least`. Moves the weight that they share to a new term for their sum. */
  relax(core: readonly CostTerm[], least: number): CostTerm {
    if (core.length === 1) return core[0];
    const { builder } = this;
    const weight = core.reduce((lightest, term) => Math.min(lightest, term.weight), Infinity);
    const total = builder.newInteger(
      rangeSet(
        least + 1,
        core.reduce((most, term) => most + term.most(), 0),
      ),
    );
    const excess = new SumBuilder(builder).add(-1, total);
    for (const term of core) {
      excess.add(term.sign, term.variable);
      term.weight -= weight;
    }
    postAtMostZero(builder, excess.build());
    const relaxed = new CostTerm(weight, 1, total);
    this.terms = [...this.terms.filter((term) => term.weight > 0), relaxed];
    return relaxed;
  }

  /** Has the sum bound the cost in the engine, so that every other search prunes with what the cores have shown. */
  post(): void {
    const { builder, incumbent } = this;
    const excess = new SumBuilder(builder).addConstant(this.constant).add(-incumbent.sign, incumbent.objective);
    for (const { weight, sign, variable } of this.terms) excess.add(weight * sign, variable);
    postAtMostZero(builder, excess.build());
  }
}

/** Whether the definition has whole weights, and leaves the least value of a part of the cost no lower. */
function losesNothing(
  replaced: IntegerTerm,
  factor: number,
  { constant, integers }: Sum,
  isWholeCost: boolean,
): boolean {
  const leastOf = ({ coefficient, variable }: IntegerTerm): number =>
    coefficient * (coefficient > 0 ? variable.minimum : variable.maximum);
  const others = integers.filter(({ variable }) => variable !== replaced.variable);
  const least = others.reduce((total, term) => total + leastOf(term), Number(constant));
  return Number.isInteger(factor) && (isWholeCost || factor * least >= leastOf(replaced));
}
