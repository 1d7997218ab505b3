import { FALSE, type Literal, literalAfter, NO_LITERAL, not, TRUE, type View } from "../engine/literal.js";
import { Reason } from "../engine/propagator.js";
import {
  difference,
  type IntegerSet,
  intersection,
  membersOf,
  rangeSet,
  setOf,
  sizeOf,
} from "../support/integer-set.js";
import { IntegerVariable } from "./integer-variable.js";

/**
 * A variable in its own right, encoded by how it is used. Asked for a value, a small one gets a literal for every
 * value and no bounds, which is all that a shift in a roster needs. Otherwise it gets bounds, and value literals one
 * by one. If it comes to have both, clauses tie them.
 */
export class PlainVariable extends IntegerVariable {
  /** The first of the adjacent literals for the values of `encoded`, in rising order. */
  private firstLiteral: Literal = NO_LITERAL;
  private encoded: IntegerSet = this.domain;
  private boundsView: View | undefined;
  private equalities: Map<number, Literal> | undefined;

  /** Below the root this needs a view whose bounds lie strictly on both sides of the value. */
  equals(value: number): Literal {
    if (this.firstLiteral !== NO_LITERAL) return this.encodedLiteral(value);
    if (!this.inDomain(value)) return FALSE;
    if (this.isConstant) return TRUE;
    if (this.boundsView === undefined && this.isSmall) {
      this.encodeValues();
      return this.encodedLiteral(value);
    }
    const view = this.view();
    if (value === this.minimum) return not(this.context.bounds.atLeast(view, value + 1));
    if (value === this.maximum) return this.context.bounds.atLeast(view, value);
    this.equalities ??= new Map();
    let literal = this.equalities.get(value);
    if (literal === undefined) {
      literal = this.context.newLiteral();
      this.tie(view, value, literal);
      this.equalities.set(value, literal);
    }
    return literal;
  }

  override buildValueLiterals(): void {
    if (this.firstLiteral === NO_LITERAL) super.buildValueLiterals();
  }

  override atLeast(value: number): Literal {
    if (this.firstLiteral === NO_LITERAL && value > this.minimum && value <= this.maximum) this.view();
    return super.atLeast(value);
  }

  view(): View {
    if (this.boundsView !== undefined) return this.boundsView;
    const view = (this.boundsView = this.newView());
    if (this.firstLiteral !== NO_LITERAL) {
      for (const value of membersOf(this.domain)) this.tie(view, value, this.encodedLiteral(value));
    }
    return view;
  }

  existingView(): View | undefined {
    return this.boundsView;
  }

  allows(value: number): boolean {
    const { context, boundsView } = this;
    if (this.firstLiteral !== NO_LITERAL) return !context.isFalse(this.encodedLiteral(value));
    if (!this.inDomain(value)) return false;
    if (boundsView === undefined) return true;
    if (value < context.bounds.lower(boundsView) || value > context.bounds.upper(boundsView)) return false;
    return !context.isFalse(this.equalities?.get(value) ?? TRUE);
  }

  override lower(): number {
    return this.boundsView === undefined ? super.lower() : this.context.bounds.lower(this.boundsView);
  }

  override upper(): number {
    return this.boundsView === undefined ? super.upper() : this.context.bounds.upper(this.boundsView);
  }

  override size(): number {
    if (this.firstLiteral !== NO_LITERAL) return super.size();
    const [lower, upper] = [this.lower(), this.upper()];
    let size = 0;
    for (const range of this.domain) size += Math.max(0, Math.min(upper, range[1]) - Math.max(lower, range[0]) + 1);
    if (size <= 2) return size;
    this.equalities?.forEach((literal, value) => {
      if (value > lower && value < upper && this.context.isFalse(literal) && this.inDomain(value)) size--;
    });
    return size;
  }

  override current(): IntegerSet {
    if (this.firstLiteral !== NO_LITERAL) return super.current();
    const removed = [...(this.equalities ?? [])].filter(([, literal]) => this.context.isFalse(literal));
    const bounded = intersection(this.domain, rangeSet(this.lower(), this.upper()));
    return difference(bounded, setOf(removed.map(([value]) => value)));
  }

  override restrict(set: IntegerSet): void {
    const remaining = intersection(this.domain, set);
    if (remaining.length === 0) return this.context.addClause([]);
    if (this.firstLiteral !== NO_LITERAL) return super.restrict(set);
    const { context, boundsView } = this;
    const gaps = difference(this.domain, set).filter(
      ([low, high]) => low > remaining[0][0] && high < remaining[remaining.length - 1][1],
    );
    this.domain = remaining;
    if (boundsView === undefined) return;
    context.bounds.setLower(boundsView, this.minimum, Reason.None, 0);
    context.bounds.setUpper(boundsView, this.maximum, Reason.None, 0);
    for (const [low, high] of gaps) {
      context.addClause([not(context.bounds.atLeast(boundsView, low)), context.bounds.atLeast(boundsView, high + 1)]);
    }
    for (const [value, literal] of this.equalities ?? []) if (!this.inDomain(value)) context.addClause([not(literal)]);
  }

  private encodeValues(): void {
    const { context } = this;
    const count = sizeOf(this.domain);
    const first = context.newLiteral(count);
    context.addExactlyOne(first, count);
    this.encoded = this.domain;
    this.firstLiteral = first;
  }

  private encodedLiteral(value: number): Literal {
    const { encoded } = this;
    let literal = this.firstLiteral;
    for (let index = 0; index < encoded.length && value >= encoded[index][0]; index++) {
      const range = encoded[index];
      if (value <= range[1]) return literalAfter(literal, value - range[0]);
      literal = literalAfter(literal, range[1] - range[0] + 1);
    }
    return FALSE;
  }
}
