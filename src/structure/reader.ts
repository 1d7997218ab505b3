// Gives each variable a form, starting from the cells' decisions. A constraint is read once all its variables but one
// have forms: it then defines that one, or restricts the rosters, or is left as residue.
import { type Term, TermType } from "../model/term-store.js";
import { IntegerList } from "../support/integer-list.js";
import { complement, type IntegerSet, rangeSet, union } from "../support/integer-set.js";
import { AT_LEAST_ZERO, Kind, NO_TERM, type Relation, relationsOf, trendOf, widenedSetOf, ZERO } from "./builtins.js";
import { EQUALS, Local, MAXIMUM, MINIMUM, NOWHERE, type Operation, UNREADABLE } from "./diagrams.js";
import type { Evaluator } from "./evaluation.js";
import { type Form, type Forms, isConstant, LARGEST } from "./forms.js";
import { attempt, type Network } from "./network.js";
import { type SequenceCall, SequenceReader } from "./sequences.js";
import { Wish, Wishes } from "./wishes.js";

/**
 * Where a variable's value in a solution may lie, beside its form's value on that solution's roster. The forms' values
 * themselves satisfy every constraint that is not residue, whatever their sides.
 */
export const enum Side {
  Exact = 0,
  Above = 1,
  Below = 2,
  Anywhere = 3,
}

/** The side of a function with this trend: 1 if it rises with its argument, −1 if it falls, 0 if it may do both. */
export function sideThrough(side: Side, trend: number): Side {
  if (side === Side.Exact || trend > 0) return side;
  return trend === 0 || side === Side.Anywhere ? Side.Anywhere : Side.Anywhere - side;
}

export interface Estimate {
  readonly form: Form;
  readonly side: Side;
}

const enum Status {
  Waiting,
  Queued,
  /** It reads several cells, so it waits until the letters are known. */
  Deferred,
  Read,
  Residue,
}

/** One constraint may take this many steps of work, and all together this many for each variable that they mention. */
const STEPS_PER_CONSTRAINT = 50_000;
const STEPS_PER_MENTION = 16;
const STEPS_TO_START = 500_000;
const MENTIONS_PER_PAUSE = 4096;
const TRUE = rangeSet(1, 1);
const FINITE = rangeSet(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

export class Reader {
  readonly known: (Form | undefined)[];
  readonly sides: Uint8Array;
  /** For each constraint, how many of its variables have no form yet. */
  readonly unknownCounts: Int32Array;
  readonly wishes: Wishes;
  residueCount = 0;
  /** Absent while the letters are not known, when only the constraints within one cell are read. */
  sequences: SequenceReader | undefined;
  private readonly statuses: Uint8Array;
  private readonly queue = new IntegerList();
  private current = 0;
  private credit = STEPS_TO_START;

  constructor(
    readonly network: Network,
    public forms: Forms,
    readonly evaluator: Evaluator,
    private readonly calls: ReadonlyMap<number, SequenceCall>,
  ) {
    const { terms, constraints } = network.model;
    this.known = new Array<Form | undefined>(terms.count).fill(undefined);
    this.sides = new Uint8Array(terms.count);
    this.statuses = new Uint8Array(constraints.count);
    this.unknownCounts = new Int32Array(constraints.count);
    this.wishes = new Wishes(network);
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      this.unknownCounts[constraint] = network.firstVariables[constraint + 1] - network.firstVariables[constraint];
      if (this.unknownCounts[constraint] <= 1) this.enqueue(constraint);
    }
  }

  readonly formOf = (term: Term): Form =>
    this.known[term] ?? this.forms.diagrams.constant(this.network.model.terms.lower(term));

  isUnknown(term: Term): boolean {
    return this.known[term] === undefined && this.network.isVariable(term);
  }

  isPending(constraint: number): boolean {
    return this.statuses[constraint] < Status.Read;
  }

  /** The constraints that were not read, or not wholly. */
  residue(): number[] {
    const residue: number[] = [];
    this.statuses.forEach((status, constraint) => status !== Status.Read && residue.push(constraint));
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
    const { queue, statuses } = this;
    const { firstVariables } = this.network;
    for (let effort = 0; queue.length > 0 && this.residueCount <= mostResidue;) {
      const constraint = queue.pop();
      if (statuses[constraint] !== Status.Queued) continue;
      const size = firstVariables[constraint + 1] - firstVariables[constraint];
      if (!this.sequences && !this.isWithinCell(constraint)) statuses[constraint] = Status.Deferred;
      else {
        statuses[constraint] = Status.Read;
        const isRead = this.budgeted(constraint, size, this.readCurrent);
        if (isRead === undefined) this.leave(constraint);
        else if (!isRead && statuses[constraint] === Status.Read) statuses[constraint] = Status.Waiting;
      }
      if ((effort += size + 1) < MENTIONS_PER_PAUSE) continue;
      effort = 0;
      yield;
    }
  }

  /** Does a job on behalf of a constraint, within a limit that keeps all the work in proportion to the model. */
  budgeted<Result>(constraint: number, size: number, job: () => Result): Result | undefined {
    const { diagrams } = this.forms;
    this.current = constraint;
    this.credit += STEPS_PER_MENTION * size;
    const allowance = Math.min(this.credit, STEPS_PER_CONSTRAINT + STEPS_PER_MENTION * size);
    diagrams.allowance = allowance;
    const result = attempt(job);
    this.credit -= allowance - Math.max(0, diagrams.allowance);
    diagrams.allowance = Infinity;
    return result;
  }

  /** Gives a variable a form that lies within its domain, or whose domain is dealt with. */
  assign(term: Term, form: Form, side: Side): void {
    const { mentions, firstMentions } = this.network;
    this.known[term] = form;
    this.sides[term] = side;
    for (let index = firstMentions[term]; index < firstMentions[term + 1]; index++) {
      const constraint = mentions[index];
      if (--this.unknownCounts[constraint] <= 1 && this.statuses[constraint] === Status.Waiting) {
        this.enqueue(constraint);
      }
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

  /** The sum of a relation without the term `omitted`. */
  sumOf(relation: Relation, ...omitted: Term[]): Estimate {
    const { forms, sides } = this;
    const { terms, count } = relation;
    const parts: Form[] = [];
    const weights: number[] = [];
    let side = Side.Exact;
    for (let index = 0; index < terms.length; index++) {
      if (omitted.includes(terms[index])) continue;
      parts.push(this.known[terms[index]]!);
      weights.push(relation.weights[index]);
      side |= sideThrough(sides[terms[index]], relation.weights[index]);
    }
    for (const term of count?.terms ?? []) {
      parts.push(forms.apply(EQUALS, this.formOf(term), this.formOf(count!.value)));
      weights.push(-1);
      side |= sideThrough(sides[term] | sides[count!.value], 0);
    }
    return { form: forms.sum(parts, weights, relation.offset), side };
  }

  /** 1 where the relation holds, whatever its flag, and 0 elsewhere. */
  truthOf(relation: Relation): Estimate {
    const literals = relation.connective && this.connected(relation, relation.connective);
    if (literals) return literals;
    const { form, side } = this.sumOf(relation);
    const allowed = side === Side.Exact ? relation.allowed : widenedSetOf(this.network.model, relation);
    return { form: this.forms.test(form, allowed), side: sideThrough(side, trendOf(allowed)) };
  }

  /** The least or the greatest of two forms. */
  extremum(operation: Operation, left: Form, right: Form): Form {
    const { forms } = this;
    if (left.lower >= right.upper) return operation === MAXIMUM ? left : right;
    if (right.lower >= left.upper) return operation === MAXIMUM ? right : left;
    return (
      attempt(() => forms.apply(operation, left, right)) ??
      forms.sum([right, forms.apply(operation, forms.difference(left, right))], [1, 1])
    );
  }

  private enqueue(constraint: number): void {
    this.statuses[constraint] = Status.Queued;
    this.queue.push(constraint);
  }

  private isWithinCell(constraint: number): boolean {
    const { variables, firstVariables } = this.network;
    let cell = -1;
    for (let index = firstVariables[constraint]; index < firstVariables[constraint + 1]; index++) {
      const form = this.known[variables[index]] as Local | undefined;
      if (!form || form.cell === NOWHERE) continue;
      if (cell >= 0 && this.forms.rowOf(form) !== cell) return false;
      cell = this.forms.rowOf(form);
    }
    return true;
  }

  /** False if the constraint has to wait for its last variable. */
  private readonly readCurrent = (): boolean => {
    const { network, current } = this;
    const builtin = network.builtin(current);
    let unknown = NO_TERM;
    if (this.unknownCounts[current] > 0) {
      let index = network.firstVariables[current];
      while (this.known[network.variables[index]]) index++;
      unknown = network.variables[index];
      if (network.model.terms.type(unknown) === TermType.Set) throw UNREADABLE;
    }
    if (builtin.kind === Kind.Relations) {
      const relations = relationsOf(network.model, current, builtin);
      if (relations.length === 1) return this.readRelation(relations[0], unknown);
      return (
        (unknown === NO_TERM || relations.length === 0) && relations.every((one) => this.readRelation(one, NO_TERM))
      );
    }
    if (unknown !== NO_TERM && unknown !== network.results[current]) return false;
    if (builtin.kind === Kind.Extremum) this.readExtremum(builtin.stem.includes("max") ? MAXIMUM : MINIMUM);
    else if (this.calls.has(current)) this.readSequence(this.calls.get(current)!);
    else return this.readByTruth(unknown, builtin.suffix === "_imp");
    return true;
  };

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
      this.solve(relation, index);
    }
    return true;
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

  /** A conjunction or disjunction within one row, with no sum on the way. */
  private connected({ terms, weights, offset }: Relation, operation: Operation): Estimate | undefined {
    const { forms } = this;
    const { diagrams } = forms;
    const literals = terms.map(this.formOf);
    if (literals.length === 0 || !forms.areTogether(literals)) return undefined;
    let side = Side.Exact;
    let least = offset;
    for (let index = 0; index < terms.length; index++) {
      side |= sideThrough(this.sides[terms[index]], weights[index]);
      if (weights[index] > 0) continue;
      literals[index] = diagrams.apply(EQUALS, literals[index]);
      least--;
    }
    // A fixed literal that decides the connective shows in the offset.
    if (least !== (operation === MAXIMUM ? -1 : -terms.length)) return undefined;
    const form = attempt(() => diagrams.fold(operation, literals));
    return form && { form, side };
  }

  /** Defines the term at `index` by an equation, in which its weight is ±1. */
  private solve(relation: Relation, index: number): void {
    const { forms } = this;
    const { terms } = this.network.model;
    const term = relation.terms[index];
    const sign = -relation.weights[index];
    let rest = this.sumOf(relation, term);
    if (rest.side !== Side.Exact && relation.terms.length > 2) rest = this.bounding(relation, index) ?? rest;
    let [lower, upper] = [relation.offset - (relation.count?.terms.length ?? 0), relation.offset];
    for (let other = 0; other < relation.terms.length; other++) {
      const weight = relation.weights[other];
      if (other === index) continue;
      lower += weight * (weight > 0 ? terms.lower(relation.terms[other]) : terms.upper(relation.terms[other]));
      upper += weight * (weight > 0 ? terms.upper(relation.terms[other]) : terms.lower(relation.terms[other]));
    }
    if (sign < 0) [lower, upper] = [-upper, -lower];
    const isImplied = terms.lower(term) <= lower && upper <= terms.upper(term);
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
    if (form.lower === -Infinity) {
      if (!this.impose(forms.test(form, FINITE), side, TRUE) || form.upper === -Infinity) throw UNREADABLE;
      const { upper } = form;
      const orUpper = forms.diagrams.operation(`or ${upper}`, (value) => (value === -Infinity ? upper : value));
      form = forms.apply(orUpper, form);
    }
    this.define(unknown, form, isImplied ? side | Side.Below : side);
    return true;
  }

  private equate(term: Term, form: Form, side: Side): void {
    if (this.isUnknown(term)) return this.define(term, form, side);
    const difference = this.forms.difference(form, this.formOf(term));
    if (!this.impose(difference, side | sideThrough(this.sides[term], -1), ZERO)) this.leave(this.current);
  }

  /** Restricts a form as far as follows from the variable's being in the set. False if the form may still be outside. */
  private impose(form: Form, side: Side, set: IntegerSet): boolean {
    const { forms } = this;
    const trend = trendOf(set);
    if (side === Side.Exact || set.length === 0 || side === (trend > 0 ? Side.Below : trend < 0 ? Side.Above : 0)) {
      forms.restrict(form, set);
      return true;
    }
    const low = side & Side.Above ? -Infinity : set[0][0];
    const high = side & Side.Below ? Infinity : set[set.length - 1][1];
    forms.restrict(form, rangeSet(low, high));
    return forms.test(form, union(set, complement(rangeSet(low, high)))).lower === 1;
  }
}
