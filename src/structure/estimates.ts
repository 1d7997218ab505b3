// The forms that variables have so far, and what follows from them for a sum, a truth value or a restriction. A form
// may only bound its variable, so each result comes with the side on which the real value lies.
import type { Term } from "../model/term-store.js";
import { complement, type IntegerSet, rangeSet, union } from "../support/integer-set.js";
import { attempt, MENTIONS_PER_STEP, UNREADABLE } from "./budget.js";
import { type Relation, trendOf, widenedSetOf } from "./builtins.js";
import { EQUALS, MAXIMUM, type Operation } from "./diagrams.js";
import type { Form, Forms } from "./forms.js";
import type { Network } from "./network.js";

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

export class Estimates {
  readonly known: (Form | undefined)[];
  readonly sides: Uint8Array;

  constructor(
    readonly network: Network,
    public forms: Forms,
  ) {
    const { count } = network.model.terms;
    this.known = new Array<Form | undefined>(count).fill(undefined);
    this.sides = new Uint8Array(count);
  }

  readonly formOf = (term: Term): Form => {
    if (this.isUnknown(term)) throw UNREADABLE;
    return this.known[term] ?? this.forms.diagrams.constant(this.network.model.terms.lower(term));
  };

  isUnknown(term: Term): boolean {
    return this.known[term] === undefined && this.network.isVariable(term);
  }

  /** The sum of a relation without the term `omitted`. */
  sumOf(relation: Relation, ...omitted: Term[]): Estimate {
    const { forms, sides } = this;
    const { terms, count } = relation;
    const parts: Form[] = [];
    const weights: number[] = [];
    let side = Side.Exact;
    forms.diagrams.budget.spend(1 + (terms.length + (count?.terms.length ?? 0)) / MENTIONS_PER_STEP);
    for (let index = 0; index < terms.length; index++) {
      if (omitted.includes(terms[index])) continue;
      parts.push(this.formOf(terms[index]));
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

  /** A conjunction or disjunction within one row, with no sum on the way. */
  protected connected({ terms, weights, offset }: Relation, operation: Operation): Estimate | undefined {
    const { forms } = this;
    const { diagrams } = forms;
    const literals = terms.map(this.formOf);
    if (literals.length === 0 || !forms.areTogether(literals)) return undefined;
    let side = Side.Exact;
    let least = offset;
    for (let index = 0; index < terms.length; index++) {
      if (literals[index].lower < 0 || literals[index].upper > 1) return undefined;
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

  /**
   * Restricts a form as far as follows from the variable's being in the set. False if the form may still be outside.
   */
  protected impose(form: Form, side: Side, set: IntegerSet): boolean {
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
