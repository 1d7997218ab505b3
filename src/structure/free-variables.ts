// Forms for the variables that no single constraint defines: a slack, a flag, the value of an if-then-else. The
// constraints whose other variables have forms bound such a variable from below and above. Where the bounds meet it is
// exact, and where all else pushes it one way it takes the bound on that side.
import { type Term, TermType } from "../model/term-store.js";
import { complement, type IntegerSet } from "../support/integer-set.js";
import { attempt } from "./budget.js";
import { Kind, NO_TERM, type Relation, widenedSetOf } from "./builtins.js";
import { FLOOR_QUOTIENT, Local, MAXIMUM, MINIMUM } from "./diagrams.js";
import { Side, sideThrough } from "./estimates.js";
import { type Form, isConstant } from "./forms.js";
import { NO_CONSTRAINT } from "./network.js";
import type { Reader } from "./reader.js";
import { type Slopes, Wish, wishThrough } from "./wishes.js";

const DEEPEST_CONJUNCTION = 3;

/** What is known of a variable: forms that it is at least and at most, and the wishes of the other constraints. */
interface Bounds {
  readonly lower: Form[];
  readonly upper: Form[];
  wish: Wish;
}

export class FreeVariables {
  constructor(private readonly reader: Reader) {}

  /** Whether no constraint is still to give the variable its form. */
  isFree(term: Term): boolean {
    const { reader } = this;
    const { network } = reader;
    if (!reader.isUnknown(term) || network.model.terms.type(term) === TermType.Set) return false;
    const definer = network.definers[term];
    if (definer === NO_CONSTRAINT || !reader.isPending(definer)) return true;
    const { suffix, isLinearEquation } = network.builtin(definer);
    return suffix === "_imp" || isLinearEquation;
  }

  /** Gives the variable a form if it has a best one. If `isForced` it gets one anyway, and some residue follows. */
  settle(term: Term, isForced: boolean): boolean {
    const { reader } = this;
    const mentions = reader.network.mentionsOf(term);
    const settle = (): true | undefined => {
      const bounds = this.boundsOf(term, NO_CONSTRAINT);
      const [lower, upper] = [bounds.lower, bounds.upper].map((forms) => forms.filter((form) => form instanceof Local));
      // A twin of a cell is better known by that cell than by the long sums that it is in.
      const isMixed = lower.length + upper.length < bounds.lower.length + bounds.upper.length;
      if (isMixed && this.choose(term, { lower, upper, wish: Wish.Both }, false)) return true;
      return this.choose(term, bounds, isForced) || undefined;
    };
    if (reader.budgeted(mentions[0] ?? 0, mentions.length, settle)) return true;
    if (isForced) this.abandon(term);
    return isForced;
  }

  /** Takes the end of the domain that the objective prefers. */
  private abandon(term: Term): void {
    const { reader } = this;
    const { terms } = reader.network.model;
    const isHigh = (reader.wishes.of(term) & (Wish.CostLow | Wish.CostHigh)) === Wish.CostHigh;
    const end = isHigh ? terms.upper(term) : terms.lower(term);
    const value = Number.isFinite(end) ? end : Math.max(terms.lower(term), Math.min(0, terms.upper(term)));
    const side = value !== end ? Side.Anywhere : isHigh ? Side.Below : Side.Above;
    reader.assign(term, reader.forms.diagrams.constant(value), side);
  }

  private choose(term: Term, bounds: Bounds, isForced: boolean): boolean {
    const { reader } = this;
    const { forms } = reader;
    const { wish } = bounds;
    const isPushedBoth = (wish & Wish.Both) === Wish.Both;
    if (isPushedBoth && !isForced && bounds.lower.length + bounds.upper.length === 0) return false;
    const prefersHigh = isPushedBoth
      ? (wish & (Wish.CostLow | Wish.CostHigh)) === Wish.CostHigh
      : (wish & Wish.High) !== 0 || (wish === Wish.None && bounds.lower.length === 0 && bounds.upper.length > 0);
    const best = this.tightest(term, bounds, !prefersHigh);
    if (!best) return false;
    const other = this.tightest(term, bounds, prefersHigh);
    const mayMeet = other && (prefersHigh ? other.upper >= best.upper : best.lower >= other.lower);
    const isExact =
      mayMeet && attempt(() => (prefersHigh ? forms.isAtLeast(other, best) : forms.isAtLeast(best, other)));
    if (isPushedBoth && !isExact && !isForced) return false;
    reader.define(term, best, isExact ? Side.Exact : prefersHigh ? Side.Below : Side.Above);
    return true;
  }

  /** The greatest of the lower bounds, or the least of the upper, as far as that has a form. */
  private tightest(term: Term, bounds: Bounds, isLower: boolean): Form | undefined {
    const { reader } = this;
    const { forms, network } = reader;
    const { terms } = network.model;
    const operation = isLower ? MAXIMUM : MINIMUM;
    const list = isLower ? bounds.lower : bounds.upper;
    const weakest = (form: Form): number => (isLower ? form.lower : form.upper);
    const end = isLower ? terms.lower(term) : terms.upper(term);
    const floor = forms.diagrams.constant(list.reduce((most, form) => operation.value(most, weakest(form)), end));
    const isObjective = network.objectives.has(term) && list.length === 1;
    const join = (): Form => list.reduce((left, right) => reader.extremum(operation, left, right));
    const best = (list.length > 0 && attempt(join)) || floor;
    let form = isObjective && Number.isFinite(weakest(best)) ? best : undefined;
    form ??= attempt(() => reader.extremum(operation, best, floor)) ?? best;
    if (terms.hasGaps(term)) {
      const domain = terms.domain(term);
      const round = forms.diagrams.operation(`round ${isLower} ${domain.join()}`, (value) =>
        nearest(domain, value, isLower),
      );
      form = attempt(() => forms.apply(round, form!)) ?? form;
    }
    return Number.isFinite(form.lower) && Number.isFinite(form.upper) ? form : undefined;
  }

  /** A flag is looked at through the relation that it stands for, which is then `excepted`. */
  private boundsOf(term: Term, excepted: number, depth: number = 0): Bounds {
    const { reader } = this;
    const { network, wishes } = reader;
    const bounds: Bounds = { lower: [], upper: [], wish: wishes.ofObjective(term) };
    for (const constraint of network.mentionsOf(term)) {
      if (constraint === excepted || !reader.isPending(constraint)) continue;
      reader.forms.diagrams.budget.spend(2);
      const unknownCount = reader.unknownCounts[constraint];
      const isTaken =
        unknownCount === 1
          ? attempt(() => this.addReady(bounds, term, constraint))
          : unknownCount === 2 && excepted === NO_CONSTRAINT && attempt(() => this.addPair(bounds, term, constraint));
      if (!isTaken && excepted !== NO_CONSTRAINT) this.addInherited(bounds, term, constraint, depth);
      if (!isTaken) bounds.wish |= wishes.ofConstraint(constraint, term);
    }
    return bounds;
  }

  /** A flag is true where a conjunction that holds it must be, as in the branch of an if-then-else. */
  private addInherited(bounds: Bounds, flag: Term, constraint: number, depth: number): void {
    const { reader } = this;
    const slopes = depth < DEEPEST_CONJUNCTION ? reader.wishes.slopesOf(constraint) : undefined;
    if (slopes?.relation.connective !== MINIMUM || slopes.weightOf(flag) <= 0) return;
    const whole = slopes.relation.flag;
    if (whole === NO_TERM || whole === flag || !reader.isUnknown(whole)) return;
    bounds.lower.push(...this.boundsOf(whole, constraint, depth + 1).lower);
  }

  /** Adds the bounds from a constraint in which only `term` has no form. False if it gives none. */
  private addReady(bounds: Bounds, term: Term, constraint: number): boolean {
    const { reader } = this;
    const { forms, network, formOf } = reader;
    const slopes = reader.wishes.slopesOf(constraint);
    if (slopes?.relation.flag === term) {
      const { form, side } = reader.truthOf(slopes.relation);
      if (!(side & Side.Above)) bounds.upper.push(form);
      return true;
    }
    if (slopes && slopes.weightOf(term) !== 0) {
      const { flag, isImplied } = slopes.relation;
      if (flag === NO_TERM) return this.addLinear(bounds, term, slopes, true, undefined);
      const side = reader.sides[flag];
      const isBound = !(side & Side.Below) && this.addLinear(bounds, term, slopes, true, formOf(flag));
      if (isImplied || side & Side.Above) return isBound;
      return this.addLinear(bounds, term, slopes, false, forms.sum([formOf(flag)], [-1], 1)) || isBound;
    }
    if (network.builtin(constraint).kind !== Kind.Other) return false;
    if (network.variablesOf(constraint).some((other) => reader.sides[other] !== Side.Exact)) return false;
    const { terms } = network.model;
    // Where no value will do, any bound is true, and the constraint itself forbids the roster later.
    const [least, most] = [1, -1].map((sign) => reader.evaluator.extreme(forms, constraint, formOf, term, sign));
    bounds.lower.push(forms.apply(MINIMUM, least, forms.diagrams.constant(terms.upper(term))));
    bounds.upper.push(forms.apply(MAXIMUM, most, forms.diagrams.constant(terms.lower(term))));
    return true;
  }

  /** The other variable without a form is the relation's flag, or the other slack of an equation. */
  private addPair(bounds: Bounds, term: Term, constraint: number): boolean {
    const { reader } = this;
    const { forms, network, wishes } = reader;
    const slopes = wishes.slopesOf(constraint);
    if (!slopes || slopes.weightOf(term) === 0) return false;
    const { relation, trend, weightOf } = slopes;
    if (relation.flag !== NO_TERM && reader.isUnknown(relation.flag)) {
      const { lower, upper, wish } = this.boundsOf(relation.flag, constraint);
      const guards = relation.isImplied ? [] : upper.map((form) => forms.sum([form], [-1], 1));
      const taken = [
        ...lower.map((guard) => this.addLinear(bounds, term, slopes, true, guard)),
        ...guards.map((guard) => this.addLinear(bounds, term, slopes, false, guard)),
      ];
      bounds.wish |= wishThrough(relation.isImplied ? wish & ~(Wish.Low | Wish.CostLow) : wish, trend * weightOf(term));
      return taken.every(Boolean);
    }
    const other = relation.terms.find((candidate) => candidate !== term && reader.isUnknown(candidate));
    if (!relation.isEquation || other === undefined || Math.abs(weightOf(other)) !== 1) return false;
    if (!network.objectives.has(other)) this.addLinear(bounds, term, slopes, true, undefined, other);
    bounds.wish |= wishThrough(wishes.besides(other, constraint), -weightOf(term) * weightOf(other));
    return true;
  }

  /** Where `guard` is 1, the relation has the truth value `holds`. The variable `slack` counts by its domain. */
  private addLinear(
    bounds: Bounds,
    term: Term,
    { relation, weightOf }: Slopes,
    holds: boolean,
    guard: Form | undefined,
    slack: Term = NO_TERM,
  ): boolean {
    const { reader } = this;
    const { forms } = reader;
    const { model } = reader.network;
    const set = setOf(reader, relation, holds);
    if (set.length !== 1) return false;
    const rest = reader.sumOf(relation, term, slack);
    const weight = weightOf(term);
    let [low, high] = set[0];
    if (slack !== NO_TERM) {
      const ends = [model.terms.lower(slack), model.terms.upper(slack)].map((end) => weightOf(slack) * end);
      [low, high] = [low - Math.max(...ends), high - Math.min(...ends)];
    }
    for (const sign of [1, -1]) {
      // The bound is `sign * term >= (limit - rest) / |weight|`, up to the sign of the weight.
      const direction = sign * Math.sign(weight);
      const limit = direction > 0 ? low : high;
      if (!Number.isFinite(limit) || sideThrough(rest.side, -direction) & Side.Below) continue;
      let bound = forms.sum([rest.form], [-Math.sign(weight)], Math.sign(weight) * limit);
      if (Math.abs(weight) > 1) {
        const raised = forms.sum([bound], [1], sign > 0 ? Math.abs(weight) - 1 : 0);
        bound = forms.apply(FLOOR_QUOTIENT, raised, forms.diagrams.constant(Math.abs(weight)));
      }
      const end = sign > 0 ? model.terms.lower(term) : model.terms.upper(term);
      const isIdle = sign > 0 ? bound.upper <= end : bound.lower >= end;
      if (isIdle || guard?.upper === 0) continue;
      if (guard && !(isConstant(guard) && guard.lower === 1)) {
        const otherwise = forms.diagrams.operation(`if else ${end}`, (flag, value) => (flag >= 1 ? value : end));
        bound = forms.apply(otherwise, guard, bound);
      }
      (sign > 0 ? bounds.lower : bounds.upper).push(bound);
    }
    return true;
  }
}

function setOf({ network }: Reader, relation: Relation, holds: boolean): IntegerSet {
  const widened = widenedSetOf(network.model, relation);
  if (holds) return relation.allowed.length === 1 ? relation.allowed : widened;
  return relation.allowed.length === 2 ? complement(relation.allowed) : complement(widened);
}

/** The nearest member of a set from a value upwards, or downwards. The value itself if there is none. */
function nearest(set: IntegerSet, value: number, upwards: boolean): number {
  if (upwards) return Math.max(value, set.find(([, high]) => high >= value)?.[0] ?? value);
  return Math.min(value, set.findLast(([low]) => low <= value)?.[1] ?? value);
}
