// Which way the constraints and the objective push a variable. It only chooses between readings that are all sound.
import type { Term } from "../model/term-store.js";
import { declaredRangeOf, holdsAlways, Kind, NO_TERM, type Relation, trendOf, widenedSetOf } from "./builtins.js";
import type { Network } from "./network.js";

/** A set of these. The objective's wishes are marked as its own, too. */
export const enum Wish {
  None = 0,
  Low = 1,
  High = 2,
  Both = 3,
  CostLow = 4,
  CostHigh = 8,
}

const UNSEEN = 0xff;
const DEEPEST = 200;

/** What a wish for a function's value asks of its argument, if the function rises (1), falls (−1) or does both (0). */
export function wishThrough(wish: Wish, trend: number): Wish {
  const opposite = ((wish & (Wish.Low | Wish.CostLow)) << 1) | ((wish & (Wish.High | Wish.CostHigh)) >> 1);
  return trend > 0 ? wish : trend < 0 ? opposite : wish | opposite;
}

/** A relation, ready for questions about single terms. */
export interface Slopes {
  readonly relation: Relation;
  /** How its truth goes with its sum. */
  readonly trend: number;
  readonly weightOf: (term: Term) => number;
  /** Of an equation that defines a variable: where that variable's domain pushes it. */
  readonly domainWish: Wish;
}

export class Wishes {
  private readonly wishes: Uint8Array;
  private readonly longRelations = new Map<number, Slopes | undefined>();
  private depth = 0;

  constructor(private readonly network: Network) {
    this.wishes = new Uint8Array(network.definers.length).fill(UNSEEN);
  }

  /** What everything but a variable's definition wishes of it. */
  of(term: Term): Wish {
    const { wishes } = this;
    if (wishes[term] === UNSEEN) {
      wishes[term] = Wish.Both;
      if (this.depth >= DEEPEST) return Wish.Both;
      this.depth++;
      wishes[term] = this.besides(term, this.network.definers[term]);
      this.depth--;
    }
    return wishes[term];
  }

  besides(term: Term, excepted: number): Wish {
    let wish = this.ofObjective(term);
    for (const constraint of this.network.mentionsOf(term)) {
      if (constraint !== excepted) wish |= this.ofConstraint(constraint, term);
    }
    return wish;
  }

  ofObjective(term: Term): Wish {
    const { objective } = this.network.model.goal;
    if (objective?.term !== term) return Wish.None;
    return wishThrough(Wish.Low | Wish.CostLow, objective.direction === "minimize" ? 1 : -1);
  }

  ofConstraint(constraint: number, term: Term): Wish {
    const { network } = this;
    const result = network.results[constraint];
    const isDefinition = result !== NO_TERM && result !== term && network.definers[result] === constraint;
    const slopes = this.slopesOf(constraint);
    if (!slopes) {
      if (!isDefinition) return Wish.Both;
      const isExtremum = network.builtin(constraint).kind === Kind.Extremum;
      const { terms } = network.model;
      return wishThrough(this.of(result), isExtremum ? 1 : network.resultTrend(constraint, (own) => terms.lower(own)));
    }
    const { relation, trend, weightOf } = slopes;
    if (relation.flag === term) return relation.isImplied ? Wish.Low : Wish.Both;
    if (relation.isEquation) {
      if (!isDefinition) return Wish.Both;
      return wishThrough(this.of(result) | slopes.domainWish, -weightOf(term) * weightOf(result));
    }
    if (relation.flag === NO_TERM) {
      return relation.terms.length === 1 && holdsAlways(network.model, relation)
        ? Wish.None
        : wishThrough(Wish.High, trend * weightOf(term));
    }
    const wish = relation.isImplied ? Wish.High | (this.of(result) & Wish.CostHigh) : this.of(result);
    return wishThrough(isDefinition || relation.isImplied ? wish : Wish.Both, trend * weightOf(term));
  }

  /** Whether a flag implies one thing only, so that its best value is that thing's truth. */
  isImpliedOnce(flag: Term): boolean {
    const { network } = this;
    const { constraints } = network.model;
    let implications = 0;
    for (let index = network.firstMentions[flag]; index < network.firstMentions[flag + 1]; index++) {
      const constraint = network.mentions[index];
      const { stem, suffix } = network.builtin(constraint);
      if (network.results[constraint] === flag) implications++;
      else if (stem === "bool_clause" && !suffix) {
        if (constraints.arrayTerms(constraints.argument(constraint, 1)).includes(flag)) implications++;
      }
    }
    return implications === 1;
  }

  slopesOf(constraint: number): Slopes | undefined {
    if (this.longRelations.has(constraint)) return this.longRelations.get(constraint);
    const { network } = this;
    const isLong = network.firstVariables[constraint + 1] - network.firstVariables[constraint] > 8;
    const relation = network.relationOf(constraint);
    let slopes: Slopes | undefined;
    if (relation) {
      const { terms, weights } = relation;
      const indices = isLong ? new Map(terms.map((term, index) => [term, index])) : undefined;
      const weightOf = (term: Term): number => weights[indices ? (indices.get(term) ?? -1) : terms.indexOf(term)] ?? 0;
      const result = relation.isEquation ? network.results[constraint] : NO_TERM;
      const domainWish = result === NO_TERM ? Wish.None : this.ofDomain(result, relation, weightOf(result));
      slopes = { relation, trend: trendOf(widenedSetOf(network.model, relation)), weightOf, domainWish };
    }
    if (isLong) this.longRelations.set(constraint, slopes);
    return slopes;
  }

  private ofDomain(result: Term, equation: Relation, weight: number): Wish {
    const { model, objectives } = this.network;
    if (objectives.has(result)) return Wish.None;
    const ends = declaredRangeOf(model, equation, result).map((end) => -end / weight);
    const isCutBelow = Math.min(...ends) < model.terms.lower(result);
    return (
      (isCutBelow ? Wish.High : Wish.None) | (Math.max(...ends) > model.terms.upper(result) ? Wish.Low : Wish.None)
    );
  }
}
