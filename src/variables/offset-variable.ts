import { type Literal, negated, type View } from "../engine/literal.js";
import { type DifferenceRule, type PostingContext, Propagator } from "../engine/propagator.js";
import { type IntegerSet, intersection } from "../support/integer-set.js";
import { IntegerVariable } from "./integer-variable.js";

/** `source + offset`, such as an index into an array. The sum must stay within the exact range. */
export class OffsetVariable extends IntegerVariable {
  private boundsView: View | undefined;

  constructor(
    context: PostingContext,
    readonly source: IntegerVariable,
    readonly offset: number,
  ) {
    super(context, moved(source.domain, offset));
  }

  equals(value: number): Literal {
    return this.source.equals(value - this.offset);
  }

  override atLeast(value: number): Literal {
    return this.source.atLeast(value - this.offset);
  }

  override among(set: IntegerSet): Literal {
    return this.source.among(moved(intersection(this.domain, set), -this.offset));
  }

  override restrict(set: IntegerSet): void {
    this.source.restrict(moved(intersection(this.domain, set), -this.offset));
    this.narrow(set);
  }

  view(): View {
    if (this.boundsView === undefined) {
      this.boundsView = this.context.bounds.newView(this.minimum, this.maximum);
      new OffsetEquality(this.context, this.source.view(), this.offset, this.boundsView);
    }
    return this.boundsView;
  }

  /** Once the source has a view, this builds its own, which only the root allows. */
  existingView(): View | undefined {
    return this.source.existingView() === undefined ? undefined : this.view();
  }

  allows(value: number): boolean {
    return this.source.allows(value - this.offset);
  }

  override lower(): number {
    return this.source.lower() + this.offset;
  }

  override upper(): number {
    return this.source.upper() + this.offset;
  }

  override size(): number {
    return this.source.size();
  }

  override current(): IntegerSet {
    return moved(this.source.current(), this.offset);
  }
}

function moved(set: IntegerSet, offset: number): IntegerSet {
  return set.map(([low, high]) => [low + offset, high + offset]);
}

/** Keeps the bounds of `target = source + offset` in step. */
export class OffsetEquality extends Propagator {
  constructor(
    context: PostingContext,
    private readonly source: View,
    private readonly offset: number,
    private readonly target: View,
  ) {
    super(context);
    for (const view of [source, negated(source), target, negated(target)]) context.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { source, offset, target } = this;
    const { bounds } = this.context;
    return (
      bounds.passLower(source, bounds.lower(source), target, offset) &&
      bounds.passLower(target, bounds.lower(target), source, -offset) &&
      bounds.passLower(negated(source), 0 - bounds.upper(source), negated(target), -offset) &&
      bounds.passLower(negated(target), 0 - bounds.upper(target), negated(source), offset)
    );
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const { source, offset, target } = this;
    if (view === target) rule.atLeast(source, offset);
    else if (view === source) rule.atLeast(target, -offset);
    else if (view === negated(target)) rule.atLeast(negated(source), -offset);
    else if (view === negated(source)) rule.atLeast(negated(target), offset);
  }
}
