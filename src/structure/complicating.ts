// Residue often hangs on a few variables, such as the largest workload of anyone. Within narrower ranges for those, the
// model reads as a tighter structure: there, each workload has a limit.
import { isArray } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { type Range, rangeSet } from "../support/integer-set.js";
import { builtinOf, Kind } from "./builtins.js";
import type { Structure } from "./structure.js";

const MOST_VARIABLES = 3;

/** `sign * result` is the greatest of `sign * operand`. */
interface Extremum {
  readonly sign: number;
  readonly result: Term;
  readonly operands: readonly Term[];
}

/** Complicating variables (Benders, 1962): the outermost extrema of the residue, and those that much of it shares. */
export class ComplicatingVariables {
  /** None if there would be more than a few. */
  readonly terms: readonly Term[];
  /** Whether the residue holds nothing but bounds by them. */
  readonly areAllResidue: boolean;
  private readonly extrema = new Map<Term, Extremum>();

  constructor(
    private readonly model: Model,
    { residue }: Structure,
  ) {
    const others: Term[][] = [];
    for (const constraint of residue) {
      const extremum = extremumOf(model, constraint);
      if (extremum) this.extrema.set(extremum.result, extremum);
      else others.push(this.wideIntegersOf(constraint));
    }
    const mentions = new Map<Term, number>();
    for (const term of others.flat()) mentions.set(term, (mentions.get(term) ?? 0) + 1);
    const shared = [...mentions.keys()].filter((term) => mentions.get(term)! >= Math.max(3, others.length / 4));
    const inner = new Set([...this.extrema.values()].flatMap(({ operands }) => operands));
    const outermost = [...this.extrema.keys()].filter((term) => !inner.has(term) && !model.terms.isConstant(term));
    const terms = [...new Set([...outermost, ...shared])];
    this.terms = terms.length <= MOST_VARIABLES ? terms : [];
    this.areAllResidue =
      terms.length <= MOST_VARIABLES && others.every((own) => own.some((term) => terms.includes(term)));
  }

  /** A model with the same solutions as this one has within a range for each of the `terms`. */
  within(ranges: readonly Range[]): Model {
    const terms = this.model.terms.copy();
    const pending = this.terms.map((term, index): [Term, Range] => [term, ranges[index]]);
    const seen = new Set<Term>();
    for (const [term, [low, high]] of pending) {
      if (!terms.isConstant(term)) terms.restrict(term, rangeSet(low, high));
      const extremum = seen.has(term) ? undefined : this.extrema.get(term);
      seen.add(term);
      for (const operand of extremum?.operands ?? [])
        pending.push([operand, extremum!.sign > 0 ? [-Infinity, high] : [low, Infinity]]);
    }
    return { ...this.model, terms };
  }

  private wideIntegersOf(constraint: number): Term[] {
    const { terms } = this.model;
    const isWide = (term: Term): boolean =>
      terms.type(term) === TermType.Integer && terms.upper(term) - terms.lower(term) > 1;
    return [...new Set(argumentsOf(this.model, constraint).flat().filter(isWide))];
  }
}

function extremumOf(model: Model, constraint: number): Extremum | undefined {
  const { kind, stem, suffix } = builtinOf(model.constraints.name(constraint));
  if (kind !== Kind.Extremum || suffix) return undefined;
  const [first, second, third] = argumentsOf(model, constraint);
  const sign = stem.includes("max") ? 1 : -1;
  return third
    ? { sign, result: third[0], operands: [...first, ...second] }
    : { sign, result: first[0], operands: second };
}

/** A scalar is a list of one. */
function argumentsOf({ constraints }: Model, constraint: number): Term[][] {
  return Array.from({ length: constraints.arity(constraint) }, (_, index) => {
    const argument = constraints.argument(constraint, index);
    return isArray(argument) ? Array.from(constraints.arrayTerms(argument)) : [argument];
  });
}
