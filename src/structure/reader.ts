// Gives each variable a form, starting from the cells' decisions. A constraint is read once all its variables but one
// have forms: it then defines that one, or restricts the rosters, or is left as residue.
import { type Term, TermType } from "../model/term-store.js";
import { IntegerList } from "../support/arrays.js";
import { rangeSet, setOf } from "../support/integer-set.js";
import { isSubset } from "../verify/sets.js";
import { attempt, MENTIONS_PER_STEP, UNREADABLE } from "./budget.js";
import {
  AT_LEAST_ZERO,
  declaredRangeOf,
  Kind,
  NO_TERM,
  type Relation,
  relationsOf,
  widenedSetOf,
  ZERO,
} from "./builtins.js";
import { Local, MAXIMUM, MINIMUM, NOWHERE, type Operation } from "./diagrams.js";
import { type Estimate, Estimates, Side, sideThrough } from "./estimates.js";
import type { Evaluator } from "./evaluation.js";
import { type Form, type Forms, isConstant, LARGEST } from "./forms.js";
import { type Network } from "./network.js";
import { NO_KEY, Precedents } from "./precedents.js";
import { type SequenceCall, SequenceReader } from "./sequences.js";
import { Wish, Wishes } from "./wishes.js";

const enum Status {
  Waiting,
  Queued,
  /** It reads several cells, so it waits until the letters are known. */
  Deferred,
  Read,
  Residue,
}

const MENTIONS_PER_PAUSE = 4096;
const TRUE = rangeSet(1, 1);
const FINITE = rangeSet(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

export class Reader extends Estimates {
  /** For each constraint, how many of its variables have no form yet. */
  readonly unknownCounts: Int32Array;
  readonly wishes: Wishes;
  residueCount = 0;
  /** Absent while the letters are not known, when only the constraints within one cell are read. */
  sequences: SequenceReader | undefined = undefined;
  private readonly statuses: Uint8Array;
  private readonly queue = new IntegerList();
  /** Equations that could define a variable, but leave that to a likelier definition while anything else is ready. */
  private readonly lateQueue = new IntegerList();
  private isLate = false;
  private precedents: Precedents;
  private current = 0;

  constructor(
    network: Network,
    forms: Forms,
    readonly evaluator: Evaluator,
    private readonly calls: ReadonlyMap<number, SequenceCall>,
  ) {
    super(network, forms);
    const { constraints } = network.model;
    this.statuses = new Uint8Array(constraints.count);
    this.unknownCounts = new Int32Array(constraints.count);
    this.wishes = new Wishes(network);
    this.precedents = new Precedents(network, this.known, this.sides, forms.rowLength);
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      this.unknownCounts[constraint] = network.firstVariables[constraint + 1] - network.firstVariables[constraint];
      if (this.isReady(constraint)) this.enqueue(constraint);
    }
  }

  isPending(constraint: number): boolean {
    return this.statuses[constraint] < Status.Read;
  }

  /** The constraints that were not read, or not wholly. */
  residue(): number[] {
    const { statuses } = this;
    const residue: number[] = [];
    for (let index = 0; index < statuses.length; index++) if (statuses[index] !== Status.Read) residue.push(index);
    return residue;
  }

  leave(constraint: number): void {
    if (!this.sequences) this.statuses[constraint] = Status.Deferred;
    else if (this.statuses[constraint] !== Status.Residue) {
      this.statuses[constraint] = Status.Residue;
      this.residueCount++;
    }
  }

  /** Goes on with cells that have letters. `translate` gives a form over those for one over decisions. */
  *spell(forms: Forms, letterCounts: number[][], translate: (form: Local) => Local): Generator<void> {
    const { known, statuses } = this;
    this.forms = forms;
    this.precedents = new Precedents(this.network, known, this.sides, forms.rowLength);
    this.sequences = new SequenceReader(forms, letterCounts);
    for (let term = 0; term < known.length; term++) {
      if (known[term]) known[term] = translate(known[term] as Local);
      if (term % (8 * MENTIONS_PER_PAUSE) === 0) yield;
    }
    for (let constraint = statuses.length - 1; constraint >= 0; constraint--) {
      if (statuses[constraint] === Status.Deferred) this.enqueue(constraint);
    }
  }

  /** Reads all that can be read, unless the residue grows past `mostResidue`. */
  *readReady(mostResidue: number): Generator<void> {
    while (this.readSome() && this.residueCount <= mostResidue) yield;
  }

  /** Does a job on behalf of a constraint, within a limit that keeps all the work in proportion to the model. */
  budgeted<Result>(constraint: number, size: number, job: () => Result): Result | undefined {
    this.current = constraint;
    return this.forms.diagrams.budget.job(size, job);
  }

  /** Gives a variable a form that lies within its domain, or whose domain is dealt with. */
  assign(term: Term, form: Form, side: Side): void {
    const { mentions, firstMentions } = this.network;
    this.known[term] = form;
    this.sides[term] = side;
    for (let index = firstMentions[term]; index < firstMentions[term + 1]; index++) {
      const constraint = mentions[index];
      if (--this.unknownCounts[constraint] > 1 || this.statuses[constraint] !== Status.Waiting) continue;
      if (this.isReady(constraint)) this.enqueue(constraint);
    }
  }

  /** Gives a variable a form, and imposes its domain. `isImplied` says that the other variables' domains do that. */
  define(term: Term, form: Form, side: Side, isImplied: boolean = false): void {
    const { terms } = this.network.model;
    if (!(Math.max(-form.lower, form.upper) <= LARGEST)) throw UNREADABLE;
    const isWithin = isImplied || (terms.lower(term) <= form.lower && form.upper <= terms.upper(term));
    if ((!isWithin || terms.hasGaps(term)) && !this.network.objectives.has(term)) {
      if (!attempt(() => this.impose(form, side, terms.domain(term)))) {
        if (!this.sequences) throw UNREADABLE;
        this.leave(this.current);
      }
    }
    this.assign(term, this.forms.simplified(form), side);
  }

  private enqueue(constraint: number): void {
    this.statuses[constraint] = Status.Queued;
    this.queue.push(constraint);
  }

  /** Only a definition or an equation is of any use while one of its variables has no form. */
  private isReady(constraint: number): boolean {
    const { network } = this;
    const count = this.unknownCounts[constraint];
    return (
      count === 0 || (count === 1 && (network.results[constraint] !== NO_TERM || network.builtin(constraint).equates))
    );
  }

  /** False when nothing is left to read. */
  private readSome(): boolean {
    const { queue, lateQueue, statuses } = this;
    const { firstVariables, variables } = this.network;
    for (let effort = 0; effort < MENTIONS_PER_PAUSE;) {
      this.isLate = queue.length === 0;
      if (this.isLate && lateQueue.length === 0) return false;
      const constraint = this.isLate ? lateQueue.pop() : queue.pop();
      if (statuses[constraint] > Status.Queued) continue;
      const size = firstVariables[constraint + 1] - firstVariables[constraint];
      effort += size + 1;
      this.forms.diagrams.budget.spend(1 + size / MENTIONS_PER_STEP);
      if (!this.sequences && !this.isWithinCell(constraint)) {
        statuses[constraint] = Status.Deferred;
        continue;
      }
      let index = firstVariables[constraint];
      if (this.unknownCounts[constraint] > 0) while (this.known[variables[index]]) index++;
      statuses[constraint] = Status.Read;
      this.read(constraint, this.unknownCounts[constraint] > 0 ? variables[index] : NO_TERM, size);
    }
    return true;
  }

  private isWithinCell(constraint: number): boolean {
    const { variables, firstVariables } = this.network;
    // Its counts are not among its variables, and may be other cells.
    if (this.network.builtin(constraint).isCardinality && this.hasKnownCount(constraint)) return false;
    let cell = -1;
    for (let index = firstVariables[constraint]; index < firstVariables[constraint + 1]; index++) {
      const form = this.known[variables[index]] as Local | undefined;
      if (!form || form.cell === NOWHERE) continue;
      if (cell >= 0 && this.forms.rowOf(form) !== cell) return false;
      cell = this.forms.rowOf(form);
    }
    return true;
  }

  private hasKnownCount(cardinality: number): boolean {
    const { constraints } = this.network.model;
    const counts = constraints.arrayTerms(constraints.argument(cardinality, 2));
    return counts.some((count) => this.network.isVariable(count) && !this.isUnknown(count));
  }

  /** Follows a precedent if there is one, and otherwise tries to set one. */
  private read(constraint: number, unknown: Term, size: number): void {
    const { network, precedents, forms } = this;
    const { mayRepeat, suffix } = network.builtin(constraint);
    const isPlain =
      unknown === NO_TERM ||
      (network.definers[unknown] === constraint && (suffix !== "_imp" || this.wishes.isImpliedOnce(unknown)));
    const key = mayRepeat && isPlain ? precedents.keyOf(constraint, unknown) : NO_KEY;
    const outcome = key === NO_KEY ? undefined : precedents.outcomes[key];
    if (!outcome) return this.readAfresh(constraint, unknown, size, key);
    const { form, side, rules, limit } = outcome;
    const distance = precedents.origin - outcome.origin;
    for (let index = 0; index < rules.length; index++) forms.rules.push(rules[index].moved(distance));
    if (limit) forms.limit(forms.totals.moved(limit.total, distance), limit.allowed);
    if (form) this.assign(unknown, form.moved(distance), side);
  }

  private readAfresh(constraint: number, unknown: Term, size: number, key: number): void {
    const { network, precedents, statuses, forms } = this;
    const { origin } = precedents;
    const { rules, limitCount } = forms;
    const ruleCount = rules.length;
    const isRead = this.budgeted(constraint, size, () => this.interpret(unknown));
    if (isRead === undefined) this.leave(constraint);
    if (statuses[constraint] !== Status.Read) return;
    if (!isRead) statuses[constraint] = Status.Waiting;
    if (!isRead || key === NO_KEY || forms.limitCount > limitCount + 1 || network.objectives.has(unknown)) return;
    const form = unknown === NO_TERM ? undefined : this.known[unknown];
    if (form && !(form instanceof Local)) return;
    precedents.outcomes[key] = {
      origin,
      form,
      side: form ? this.sides[unknown] : Side.Exact,
      rules: rules.slice(ruleCount),
      limit: forms.limitCount > limitCount ? forms.lastLimit : undefined,
    };
  }

  /** False if the current constraint has to wait for its last variable. */
  private interpret(unknown: Term): boolean {
    const { network, current } = this;
    const builtin = network.builtin(current);
    if (unknown !== NO_TERM && network.model.terms.type(unknown) === TermType.Set) {
      if (builtin.stem !== "array_set_element" || builtin.suffix) return false;
      this.readSetElement(unknown);
      return true;
    }
    const hasSetVariable =
      builtin.stem === "set_in" && network.isVariable(network.model.constraints.argument(current, 1));
    if (builtin.kind === Kind.Relations && !hasSetVariable) {
      const relations = relationsOf(network.model, current, builtin);
      if (relations.length === 1) return this.readRelation(relations[0], unknown);
      if (unknown !== NO_TERM && relations.length > 0) return false;
      for (const relation of relations) {
        const { length } = relation.count?.terms ?? relation.terms;
        this.forms.diagrams.budget.extend(length);
        this.readRelation(relation, NO_TERM);
      }
      return true;
    }
    if (unknown !== NO_TERM && unknown !== network.results[current]) return false;
    if (builtin.kind === Kind.Extremum) this.readExtremum(builtin.stem.includes("max") ? MAXIMUM : MINIMUM);
    else if (this.calls.has(current)) this.readSequence(this.calls.get(current)!);
    else return this.readByTruth(unknown, builtin.suffix === "_imp");
    return true;
  }

  private readRelation(relation: Relation, last: Term): boolean {
    const { flag, terms } = relation;
    const unknown = last === NO_TERM && relation.count ? (terms.find((term) => this.isUnknown(term)) ?? last) : last;
    if (unknown === NO_TERM) {
      if (!this.imposeRelation(relation)) this.leave(this.current);
    } else if (unknown === flag) {
      if (relation.isImplied && !this.wishes.isImpliedOnce(flag)) return false;
      const { form, side } = this.truthOf(relation);
      this.define(flag, form, relation.isImplied ? side | Side.Below : side);
    } else {
      const index = terms.indexOf(unknown);
      if (!relation.isEquation || Math.abs(relation.weights[index]) !== 1) return false;
      if (last !== NO_TERM && this.network.definers[unknown] !== this.current) {
        if (!this.isLate) this.lateQueue.push(this.current);
        if (!this.isLate || (terms.length > 2 && this.isChannelled(unknown))) return false;
      }
      this.solve(relation, index);
    }
    return true;
  }

  /** Whether a table or a reified constraint is ready to bound a variable. */
  private isChannelled(term: Term): boolean {
    const { network, unknownCounts } = this;
    return network.mentionsOf(term).some((constraint) => {
      const { kind, suffix } = network.builtin(constraint);
      return unknownCounts[constraint] === 1 && (kind === Kind.Other || suffix !== undefined);
    });
  }

  private imposeRelation(relation: Relation): boolean {
    const { flag, connective } = relation;
    if (flag !== NO_TERM) {
      const truth = this.truthOf(relation);
      const side = truth.side | sideThrough(this.sides[flag], -1);
      const slack = this.forms.difference(truth.form, this.formOf(flag));
      return this.impose(slack, side, relation.isImplied ? AT_LEAST_ZERO : ZERO);
    }
    const truth = connective && this.connected(relation, connective);
    if (truth) return this.impose(truth.form, truth.side, TRUE);
    const { form, side } = this.sumOf(relation);
    return this.impose(form, side, side === Side.Exact ? relation.allowed : widenedSetOf(this.network.model, relation));
  }

  /** Defines the term at `index` by an equation, in which its weight is ±1. */
  private solve(relation: Relation, index: number): void {
    const { forms } = this;
    const { terms } = this.network.model;
    const term = relation.terms[index];
    const sign = -relation.weights[index];
    let rest = this.sumOf(relation, term);
    if (rest.side !== Side.Exact && relation.terms.length > 2) rest = this.bounding(relation, index) ?? rest;
    const ends = declaredRangeOf(this.network.model, relation, term).map((end) => sign * end);
    const isImplied =
      !(rest.form instanceof Local) && ends.every((end) => terms.lower(term) <= end && end <= terms.upper(term));
    this.define(term, forms.sum([rest.form], [sign]), sideThrough(rest.side, sign), isImplied);
  }

  /** In a sum that goes into the cost, the terms whose forms may overstate it count at their least. */
  private bounding(relation: Relation, index: number): Estimate | undefined {
    const { terms } = this.network.model;
    const wish = this.wishes.of(relation.terms[index]) & (Wish.CostLow | Wish.CostHigh);
    if (wish !== Wish.CostLow && wish !== Wish.CostHigh) return undefined;
    const sign = (wish === Wish.CostLow ? 1 : -1) * -relation.weights[index];
    const doubtful = new Set<Term>();
    let least = 0;
    relation.terms.forEach((term, other) => {
      const weight = relation.weights[other];
      if (other === index || !(sideThrough(this.sides[term], sign * weight) & Side.Below)) return;
      doubtful.add(term);
      least += weight * (sign * weight > 0 ? terms.lower(term) : terms.upper(term));
    });
    if (doubtful.size === 0) return undefined;
    this.leave(this.current);
    const { form, side } = this.sumOf(relation, relation.terms[index], ...doubtful);
    return { form: this.forms.sum([form], [1], least), side: side | sideThrough(Side.Above, sign) };
  }

  private readExtremum(operation: Operation): void {
    const { constraints } = this.network.model;
    const [first, second] = [0, 1].map((index) => constraints.argument(this.current, index));
    const isPair = constraints.arity(this.current) === 3;
    const operands = isPair ? [first, second] : Array.from(constraints.arrayTerms(second));
    const parts = operands.map(this.formOf);
    if (parts.length === 0) throw UNREADABLE;
    const form =
      parts.length > 2 && parts.every(({ lower, upper }) => lower >= 0 && upper <= 1)
        ? this.forms.test(
            this.forms.sum(
              parts,
              parts.map(() => 1),
              operation === MAXIMUM ? -1 : -parts.length,
            ),
            AT_LEAST_ZERO,
          )
        : parts.reduce((left, right) => this.extremum(operation, left, right));
    const side = operands.reduce((sides, term) => sides | this.sides[term], Side.Exact);
    this.equate(isPair ? constraints.argument(this.current, 2) : first, form, side);
  }

  private readSequence(call: SequenceCall): void {
    const { sequence, cost } = call;
    if (!this.sequences || sequence.some((term) => this.sides[term] !== Side.Exact)) throw UNREADABLE;
    const form = this.sequences.read(this.current, call, Array.from(sequence, this.formOf));
    if (cost !== undefined) this.equate(cost, isConstant(form) ? this.forms.diagrams.constant(form.lower) : form, 0);
  }

  private readByTruth(unknown: Term, isImplied: boolean): boolean {
    const { forms, evaluator, current, formOf } = this;
    if (isImplied && unknown !== NO_TERM && !this.wishes.isImpliedOnce(unknown)) return false;
    const { variables, firstVariables } = this.network;
    let side = Side.Exact;
    for (let index = firstVariables[current]; index < firstVariables[current + 1]; index++) {
      side |= sideThrough(this.sides[variables[index]], 0);
    }
    if (unknown === NO_TERM) {
      if (!this.impose(evaluator.truth(forms, current, formOf), side, TRUE)) this.leave(current);
      return true;
    }
    let form = evaluator.extreme(forms, current, formOf, unknown, -1);
    const isTotal = form.lower > -Infinity;
    if (!isTotal) {
      if (!this.impose(forms.test(form, FINITE), side, TRUE) || form.upper === -Infinity) throw UNREADABLE;
      const { upper } = form;
      const orUpper = forms.diagrams.operation(`or ${upper}`, (value) => (value === -Infinity ? upper : value));
      form = forms.apply(orUpper, form);
    }
    if (side !== Side.Exact && isTotal) side = this.resultSide(unknown);
    this.define(unknown, form, isImplied ? side | Side.Below : side);
    return true;
  }

  /** The side of the current call's result, if the sides of its operands are not all exact. */
  private resultSide(result: Term): Side {
    const { network, current } = this;
    const lowerOf = (term: Term): number => Math.min(network.model.terms.lower(term), this.formOf(term).lower);
    const trend = network.resultTrend(current, lowerOf);
    const operands = network.variablesOf(current).filter((term) => term !== result);
    return operands.reduce((side, term) => side | sideThrough(this.sides[term], trend), Side.Exact);
  }

  /** The form of a set that is looked up among constant sets gives the term of the one that it is. */
  private readSetElement(set: Term): void {
    const { forms, current } = this;
    const { terms, constraints } = this.network.model;
    const index = constraints.argument(current, 0);
    if (this.sides[index] !== Side.Exact) throw UNREADABLE;
    const choices = constraints.arrayTerms(constraints.argument(current, 1));
    const fitting = Array.from(choices.keys()).filter((at) => isSubset(terms.domain(choices[at]), terms.domain(set)));
    if (fitting.length === 0) throw UNREADABLE;
    forms.restrict(this.formOf(index), setOf(fitting.map((at) => at + 1)));
    const choose = (value: number): number => choices[value - 1] ?? choices[0];
    this.assign(
      set,
      forms.apply(forms.diagrams.operation(`set of ${choices.join()}`, choose), this.formOf(index)),
      Side.Exact,
    );
  }

  private equate(term: Term, form: Form, side: Side): void {
    if (this.isUnknown(term)) return this.define(term, form, side);
    const difference = this.forms.difference(form, this.formOf(term));
    if (!this.impose(difference, side | sideThrough(this.sides[term], -1), ZERO)) this.leave(this.current);
  }
}
