// Which constraints mention each variable, and which of them looks like its definition. None of it depends on the grid.
import { isArray } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { IntegerList } from "../support/arrays.js";
import { rangeSet } from "../support/integer-set.js";
import { attempt } from "./budget.js";
import { type Builtin, builtinOf, Kind, NO_TERM, type Relation, relationsOf } from "./builtins.js";

export const NO_CONSTRAINT = -1;
/** The most terms on the way from a variable back to the decisions. */
const LONGEST_TRACE = 256;
const CONSTRAINTS_PER_PAUSE = 16384;

/** A variable here is a term that has more than one value. */
export class Network {
  readonly model: Model;
  /**
   * The definitions are guesses, which guide the search for the grid and for best values. Nothing else rests on them.
   */
  readonly definers: Int32Array;
  readonly results: Int32Array;
  /** Constraint `c` mentions `variables` from `firstVariables[c]` up to that of `c + 1`, with repetitions. */
  readonly firstVariables: Int32Array;
  variables: Int32Array = new Int32Array(0);
  /** Likewise, the constraints that mention each variable. */
  readonly firstMentions: Int32Array;
  mentions: Int32Array = new Int32Array(0);
  /** The objective, and the variables that it is a multiple of, whose domains say nothing that its own does not. */
  readonly objectives = new Set<Term>();
  private readonly variableMarks: Uint8Array;
  /** For each term, the latest trace that passed it. */
  private readonly visits: Int32Array;
  private visitCount = 0;
  private readonly builtins: readonly Builtin[];

  constructor(model: Model) {
    this.model = withStatedBounds(model);
    const { terms, constraints } = model;
    this.builtins = constraints.names.map(builtinOf);
    this.variableMarks = new Uint8Array(terms.count);
    this.visits = new Int32Array(terms.count);
    this.definers = new Int32Array(terms.count).fill(NO_CONSTRAINT);
    this.results = new Int32Array(constraints.count).fill(NO_TERM);
    this.firstVariables = new Int32Array(constraints.count + 1);
    this.firstMentions = new Int32Array(terms.count + 2);
  }

  *connect(): Generator<void> {
    const { count } = this.model.constraints;
    const variables = new IntegerList(4 * count + 16);
    const equations: number[] = [];
    this.markVariables();
    for (let first = 0; first < count; first += CONSTRAINTS_PER_PAUSE) {
      for (let constraint = first; constraint < Math.min(count, first + CONSTRAINTS_PER_PAUSE); constraint++) {
        if (this.listVariables(constraint, variables).isLinearEquation) equations.push(constraint);
      }
      yield;
    }
    this.variables = variables.items.subarray(0, variables.length);
    this.listMentions();
    yield;
    yield* this.orient(equations);
  }

  builtin(constraint: number): Builtin {
    return this.builtins[this.model.constraints.nameIndex(constraint)];
  }

  isVariable(term: Term): boolean {
    return this.variableMarks[term] === 1;
  }

  variablesOf(constraint: number): Int32Array {
    return this.variables.subarray(this.firstVariables[constraint], this.firstVariables[constraint + 1]);
  }

  mentionsOf(term: Term): Int32Array {
    return this.mentions.subarray(this.firstMentions[term], this.firstMentions[term + 1]);
  }

  /** The constraint as one relation, if it is one. */
  relationOf(constraint: number): Relation | undefined {
    const builtin = this.builtin(constraint);
    if (builtin.kind !== Kind.Relations) return undefined;
    const relations = attempt(() => relationsOf(this.model, constraint, builtin));
    return relations?.length === 1 ? relations[0] : undefined;
  }

  /**
   * 1 if a call's result rises with each of its variables, −1 if it falls, and 0 if neither is known. They take no
   * values below `lowerOf`.
   */
  resultTrend(constraint: number, lowerOf: (term: Term) => number): number {
    const { terms, constraints } = this.model;
    const { stem, suffix } = this.builtin(constraint);
    if (suffix) return 0;
    const [first, second] = [constraints.argument(constraint, 0), constraints.argument(constraint, 1)];
    switch (stem) {
      case "int_abs":
        return Number(lowerOf(first) >= 0);
      case "int_times":
        return Number(lowerOf(first) >= 0 && lowerOf(second) >= 0);
      case "int_pow":
      case "int_pow_fixed":
        return Number(lowerOf(first) >= 0 && !this.isVariable(second) && terms.lower(second) > 0);
      case "int_div":
        return this.isVariable(second) ? 0 : Math.sign(terms.lower(second));
      case "array_int_element": {
        const table = Array.from(constraints.arrayTerms(second), (term) => terms.lower(term));
        const goes = (sign: number): boolean =>
          table.every((next, at) => at === 0 || sign * (next - table[at - 1]) >= 0);
        return goes(1) ? 1 : goes(-1) ? -1 : 0;
      }
      default:
        return 0;
    }
  }

  /** The undefined variables that a term's definition rests on. Undefined if they are too far to seek. */
  rootsOf(term: Term): Term[] | undefined {
    if (this.definers[term] === NO_CONSTRAINT) return this.isVariable(term) ? [term] : [];
    const roots: Term[] = [];
    return this.trace([term], roots) ? roots : undefined;
  }

  /** Collects the roots of some variables, depth first and in order, and says whether it found all. */
  trace(variables: Iterable<Term>, roots: Term[]): boolean {
    const { visits, definers, firstVariables } = this;
    const visit = ++this.visitCount;
    const stack = [...variables].reverse();
    for (let steps = 0; stack.length > 0; steps++) {
      if (steps === LONGEST_TRACE) return false;
      const term = stack.pop()!;
      if (visits[term] === visit) continue;
      visits[term] = visit;
      const definer = definers[term];
      if (definer === NO_CONSTRAINT) roots.push(term);
      else {
        const first = firstVariables[definer];
        const end = Math.min(firstVariables[definer + 1], first + LONGEST_TRACE);
        for (let index = end - 1; index >= first; index--) {
          if (visits[this.variables[index]] !== visit) stack.push(this.variables[index]);
        }
      }
    }
    return true;
  }

  private markVariables(): void {
    const { terms } = this.model;
    for (let term = 0; term < terms.count; term++) {
      const isSet = terms.type(term) === TermType.Set;
      if (isSet ? !terms.isConstant(term) : terms.lower(term) !== terms.upper(term)) this.variableMarks[term] = 1;
    }
  }

  private listMentions(): void {
    const { variables, firstVariables, firstMentions } = this;
    const mentions = (this.mentions = new Int32Array(variables.length));
    for (let index = 0; index < variables.length; index++) firstMentions[variables[index] + 2]++;
    for (let term = 2; term < firstMentions.length; term++) firstMentions[term] += firstMentions[term - 1];
    for (let constraint = 0, index = 0; index < variables.length; index++) {
      while (index >= firstVariables[constraint + 1]) constraint++;
      mentions[firstMentions[variables[index] + 1]++] = constraint;
    }
  }

  /** The counts of a cardinality constraint are its results, and are not listed. */
  private listVariables(constraint: number, variables: IntegerList): Builtin {
    const { constraints } = this.model;
    const builtin = this.builtin(constraint);
    const { result } = builtin;
    let arity = constraints.arity(constraint);
    if (result !== undefined && result < arity) {
      const term = constraints.argument(constraint, result < 0 ? arity + result : result);
      if (this.isVariable(term)) this.define(term, constraint);
    } else if (builtin.isCardinality && arity === 3) {
      for (const count of constraints.arrayTerms(constraints.argument(constraint, --arity))) {
        if (this.isVariable(count)) this.definers[count] = constraint;
      }
    }
    for (let index = 0; index < arity; index++) {
      const argument = constraints.argument(constraint, index);
      const length = isArray(argument) ? constraints.arrayLength(argument) : 1;
      for (let item = 0; item < length; item++) {
        const term = isArray(argument) ? constraints.arrayTerm(argument, item) : argument;
        if (this.isVariable(term)) variables.push(term);
      }
    }
    this.firstVariables[constraint + 1] = variables.length;
    return builtin;
  }

  private define(term: Term, constraint: number): void {
    this.results[constraint] = term;
    if (this.definers[term] === NO_CONSTRAINT) this.definers[term] = constraint;
  }

  /** An equation defines the objective, or else a variable that stands alone on one side, a hidden one if it can. */
  private *orient(equations: readonly number[]): Generator<void> {
    const { terms, outputs, goal } = this.model;
    if (goal.objective && this.isVariable(goal.objective.term)) this.objectives.add(goal.objective.term);
    for (const objective of this.objectives) {
      for (const constraint of this.mentionsOf(objective)) {
        const relation = this.results[constraint] === NO_TERM ? this.relationOf(constraint) : undefined;
        if (!relation?.isEquation || relation.count || this.definers[objective] !== NO_CONSTRAINT) continue;
        this.define(objective, constraint);
        const source = this.sourceOf(objective, relation);
        if (source !== NO_TERM) this.objectives.add(source);
      }
    }
    const isOutput = new Uint8Array(terms.count);
    for (const output of outputs) for (const term of output.terms) isOutput[term] = 1;
    for (const [count, constraint] of equations.entries()) {
      if (count % 2048 === 0) yield;
      const relation = this.results[constraint] === NO_TERM ? this.relationOf(constraint) : undefined;
      if (!relation) continue;
      const { weights } = relation;
      const positives = weights.reduce((sum, weight) => sum + Number(weight > 0), 0);
      let best = NO_TERM;
      relation.terms.forEach((term, index) => {
        if (Math.abs(weights[index]) !== 1 || this.definers[term] !== NO_CONSTRAINT) return;
        if (weights.length > 2 && (weights[index] > 0 ? positives : weights.length - positives) > 1) return;
        if (best === NO_TERM || (isOutput[best] - isOutput[term] || term - best) > 0) best = term;
      });
      if (best !== NO_TERM) this.define(best, constraint);
    }
  }

  /** The other variable of an equation on two, if its domain follows from that of `image`. */
  private sourceOf(image: Term, { terms: pair, weights, offset }: Relation): Term {
    const { terms } = this.model;
    const own = pair.indexOf(image);
    const source = pair[1 - own];
    if (pair.length !== 2 || terms.hasGaps(source)) return NO_TERM;
    const ends = [terms.lower(image), terms.upper(image)].map(
      (end) => -(offset + weights[own] * end) / weights[1 - own],
    );
    return ends.every((end) => terms.lower(source) - 1 < end && end < terms.upper(source) + 1) ? source : NO_TERM;
  }
}

/** MiniZinc leaves `slack >= 0` as a constraint if the slack is declared `var int`. This makes it a domain as well. */
function withStatedBounds(model: Model): Model {
  const { constraints } = model;
  const comparison = constraints.names.indexOf("int_le");
  let { terms } = model;
  for (let constraint = 0; comparison >= 0 && constraint < constraints.count; constraint++) {
    if (constraints.nameIndex(constraint) !== comparison) continue;
    const [left, right] = [constraints.argument(constraint, 0), constraints.argument(constraint, 1)];
    const raises = terms.isConstant(left) && terms.lower(right) === -Infinity && terms.lower(left) < terms.upper(right);
    const lowers = terms.isConstant(right) && terms.upper(left) === Infinity && terms.lower(left) < terms.upper(right);
    if (!raises && !lowers) continue;
    if (terms === model.terms) terms = terms.copy();
    terms.restrict(raises ? right : left, rangeSet(terms.lower(left), terms.upper(right)));
  }
  return terms === model.terms ? model : { ...model, terms };
}
