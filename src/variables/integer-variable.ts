import { FALSE, type Literal, not, TRUE, type View } from "../engine/literal.js";
import type { PostingContext } from "../engine/propagator.js";
import {
  contains,
  difference,
  type IntegerSet,
  intersection,
  membersOf,
  setOf,
  sizeOf,
} from "../support/integer-set.js";
import { allOf, anyOf, defineAny } from "./gates.js";

/** A domain of at most this many values is small: it may get a literal for every value. */
export const SMALL_DOMAIN = 64;

/**
 * An integer as constraints see it when they are posted. It hands out literals and a view of its bounds, and builds
 * each only when asked, at the root. Propagators keep those, not the variable.
 */
export abstract class IntegerVariable {
  private memberships: Map<string, Literal> | undefined;

  constructor(
    protected readonly context: PostingContext,
    /** Finite, never empty, and a superset of the values still possible. */
    public domain: IntegerSet,
  ) {}

  get minimum(): number {
    return this.domain[0][0];
  }

  get maximum(): number {
    return this.domain[this.domain.length - 1][1];
  }

  get isConstant(): boolean {
    return this.minimum === this.maximum;
  }

  get isSmall(): boolean {
    return sizeOf(this.domain) <= SMALL_DOMAIN;
  }

  /** The literal for `this = value`, or `FALSE` outside the domain. Asking again gives an equivalent one. */
  abstract equals(value: number): Literal;

  /** The bounds, for propagators that reason on them. */
  abstract view(): View;

  /** The view, if it has been built. */
  abstract existingView(): View | undefined;

  /** Whether the value is possible now. This and the next four work at any level and build nothing. */
  abstract allows(value: number): boolean;

  lower(): number {
    const { domain } = this;
    for (let index = 0; index < domain.length; index++) {
      for (let value = domain[index][0]; value <= domain[index][1]; value++) if (this.allows(value)) return value;
    }
    return this.maximum;
  }

  upper(): number {
    const { domain } = this;
    for (let index = domain.length - 1; index >= 0; index--) {
      for (let value = domain[index][1]; value >= domain[index][0]; value--) if (this.allows(value)) return value;
    }
    return this.minimum;
  }

  size(): number {
    let size = 0;
    for (const [low, high] of this.domain) {
      for (let value = low; value <= high; value++) if (this.allows(value)) size++;
    }
    return size;
  }

  /** The values possible now, written for the reader rather than for speed. */
  current(): IntegerSet {
    return setOf(membersOf(this.domain).filter((value) => this.allows(value)));
  }

  atLeast(value: number): Literal {
    if (value <= this.minimum) return TRUE;
    if (value > this.maximum) return FALSE;
    const view = this.existingView();
    return view === undefined ? this.among([[value, Infinity]]) : this.context.bounds.atLeast(view, value);
  }

  atMost(value: number): Literal {
    return not(this.atLeast(value + 1));
  }

  /** The literal for `this in set`. Equal and complementary sets share one. */
  among(set: IntegerSet): Literal {
    const inside = intersection(this.domain, set);
    if (inside.length === 0) return FALSE;
    if (sizeOf(inside) === 1) return this.equals(inside[0][0]);
    const outside = difference(this.domain, set);
    if (sizeOf(outside) <= 1 || inside[0][0] === this.minimum) return not(this.among(outside));

    this.memberships ??= new Map();
    const key = inside.join(";");
    let literal = this.memberships.get(key);
    if (literal === undefined) {
      literal = this.isSmall ? this.amongValues(inside, outside) : this.amongRanges(inside);
      this.memberships.set(key, literal);
    }
    return literal;
  }

  /** Makes sure that `equals` has nothing left to build. The domain must be small. */
  buildValueLiterals(): void {
    for (const value of membersOf(this.domain)) this.equals(value);
  }

  /** Posts `this in set`. */
  restrict(set: IntegerSet): void {
    for (const [low, high] of difference(this.domain, set)) {
      for (let value = low; value <= high; value++) this.context.addClause([not(this.equals(value))]);
    }
    this.narrow(set);
  }

  /** Records a restriction that has been posted. */
  protected narrow(set: IntegerSet): void {
    const remaining = intersection(this.domain, set);
    if (remaining.length > 0) this.domain = remaining;
  }

  /** A view of the domain, with a clause for each gap. */
  protected newView(): View {
    const { bounds } = this.context;
    const view = bounds.newView(this.minimum, this.maximum);
    for (let index = 1; index < this.domain.length; index++) {
      const pastPrevious = bounds.atLeast(view, this.domain[index - 1][1] + 1);
      this.context.addClause([not(pastPrevious), bounds.atLeast(view, this.domain[index][0])]);
    }
    return view;
  }

  /** Posts `literal <-> view = value`. */
  protected tie(view: View, value: number, literal: Literal): void {
    const { bounds } = this.context;
    defineAny(this.context, not(literal), [not(bounds.atLeast(view, value)), bounds.atLeast(view, value + 1)]);
  }

  protected inDomain(value: number): boolean {
    return contains(this.domain, value);
  }

  private amongValues(inside: IntegerSet, outside: IntegerSet): Literal {
    const literalsOf = (set: IntegerSet): Literal[] => membersOf(set).map((value) => this.equals(value));
    const literal = anyOf(this.context, literalsOf(inside));
    defineAny(this.context, not(literal), literalsOf(outside));
    return literal;
  }

  private amongRanges(inside: IntegerSet): Literal {
    this.view();
    const within = inside.map(([low, high]) =>
      low === high ? this.equals(low) : allOf(this.context, [this.atLeast(low), this.atMost(high)]),
    );
    return anyOf(this.context, within);
  }
}
