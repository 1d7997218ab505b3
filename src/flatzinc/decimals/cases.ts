import { isArray } from "../../model/constraint-store.js";
import type { Model } from "../../model/model.js";
import type { Term } from "../../model/term-store.js";
import { complement, type IntegerSet, intersection, rangeSet } from "../../support/integer-set.js";

/** That a term takes one of the values. */
type Claim = readonly [term: Term, values: IntegerSet];

/** At least one of the claims holds. */
type Clause = readonly Claim[];

/** How many clauses a proof may look at for each case. Proofs are local, so this only cuts hopeless ones short. */
const EFFORT = 1000;

const is = (term: Term): Claim => [term, rangeSet(1, 1)];
const not = ([term, values]: Claim): Claim => [term, complement(values)];

/**
 * Shows that the cases of a definition leave none out, as in `forall(s in Shift)(x = s -> pay = rate[s])`. It does so
 * by unit propagation on the model's connectives and comparisons with constants.
 */
export class Cases {
  private readonly clauses = new Map<Term, Clause[]>();

  constructor(private readonly model: Model) {
    for (let constraint = 0; constraint < model.constraints.count; constraint++) {
      for (const clause of this.clausesOf(constraint))
        for (const [term] of clause) if (!this.clauses.get(term)?.push(clause)) this.clauses.set(term, [clause]);
    }
  }

  /** True only if one of the Booleans holds in every solution. */
  areExhaustive(conditions: readonly Term[]): boolean {
    const { terms } = this.model;
    const domains = new Map<Term, IntegerSet>();
    const changed: Term[] = [];
    const allowedBy = ([term, values]: Claim): IntegerSet =>
      intersection(domains.get(term) ?? terms.domain(term), values);
    const assume = (claim: Claim): void => {
      if (allowedBy(not(claim)).length === 0) return;
      domains.set(claim[0], allowedBy(claim));
      changed.push(claim[0]);
    };
    for (const condition of conditions) assume(not(is(condition)));
    let effort = EFFORT * conditions.length;
    for (const term of changed) {
      if (domains.get(term)!.length === 0) return true;
      for (const clause of this.clauses.get(term) ?? []) {
        const open = clause.filter((claim) => allowedBy(claim).length > 0);
        if (open.length === 0) return true;
        if (open.length === 1) assume(open[0]);
        if (--effort < 0) return false;
      }
    }
    return false;
  }

  /** None for a constraint of another kind, or with arguments that the compiler will refuse. */
  private clausesOf(constraint: number): Clause[] {
    const { constraints } = this.model;
    const [, name, form] = /^(?:fzn_)?(.*?)(?:_(reif|imp))?$/s.exec(constraints.name(constraint))!;
    if (!/^(bool_clause|bool_not|array_bool_(or|and)|int_(eq|ne|le|lt)|set_in)$/.test(name)) return [];
    const [left = [], right = [], last] = Array.from({ length: constraints.arity(constraint) }, (_, index) => {
      const argument = constraints.argument(constraint, index);
      return isArray(argument) ? [...constraints.arrayTerms(argument)] : [argument];
    });
    const result = name.startsWith("array_") || name === "bool_not" ? right.at(0) : form && last?.at(0);
    if (name === "bool_not" && form) return [];
    const isConjunction = name === "array_bool_and";
    const claims = this.claimsOf(name, left, right);
    if (!claims) return [];
    const implied = isConjunction ? claims.map((claim) => [claim]) : [claims];
    if (typeof result !== "number") return implied;
    const forward = implied.map((clause) => [not(is(result)), ...clause]);
    const negated = isConjunction ? [claims.map(not)] : claims.map((claim) => [not(claim)]);
    return form === "imp" ? forward : [...forward, ...negated.map((clause) => [is(result), ...clause])];
  }

  /** What a connective joins, or what a comparison says of its one variable. */
  private claimsOf(name: string, left: readonly Term[], right: readonly Term[]): Claim[] | undefined {
    const { terms } = this.model;
    if (name === "bool_clause") return [...left.map(is), ...right.map(is).map(not)];
    if (name === "bool_not") return left.map(is).map(not);
    if (name.startsWith("array_")) return left.map(is);
    if (left.length !== 1 || right.length !== 1) return undefined;
    const isMirrored = !terms.isConstant(right[0]);
    const [variable, constant] = isMirrored ? [right[0], left[0]] : [left[0], right[0]];
    if (!terms.isConstant(constant) || (isMirrored && name === "set_in")) return undefined;
    const same: Claim = [variable, terms.domain(constant)];
    if (name !== "int_le" && name !== "int_lt") return [name === "int_ne" ? not(same) : same];
    const [value, gap] = [terms.lower(constant), name === "int_lt" ? 1 : 0];
    return [[variable, isMirrored ? rangeSet(value + gap, Infinity) : rangeSet(-Infinity, value - gap)]];
  }
}
