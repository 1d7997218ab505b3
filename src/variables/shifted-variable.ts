import { negated, type View } from "../engine/bound-literals.js";
import type { Engine } from "../engine/engine.js";
import type { Literal } from "../engine/literal.js";
import { Propagator } from "../engine/propagator.js";
import { Reason } from "../engine/reason.js";
import { type IntegerSet, intersection } from "../support/integer-set.js";
import { IntegerVariable } from "./integer-variable.js";

/** `source + offset`, such as an index into an array. The sum must stay within the exact range. */
export class ShiftedVariable extends IntegerVariable {
  private boundsView: View | undefined;

  constructor(
    engine: Engine,
    readonly source: IntegerVariable,
    readonly offset: number,
  ) {
    super(engine, shifted(source.domain, offset));
  }

  equals(value: number): Literal {
    return this.source.equals(value - this.offset);
  }

  override atLeast(value: number): Literal {
    return this.source.atLeast(value - this.offset);
  }

  override among(set: IntegerSet): Literal {
    return this.source.among(shifted(intersection(this.domain, set), -this.offset));
  }

  override restrict(set: IntegerSet): void {
    this.source.restrict(shifted(intersection(this.domain, set), -this.offset));
    this.narrow(set);
  }

  view(): View {
    if (this.boundsView === undefined) {
      this.boundsView = this.engine.bounds.newView(this.minimum, this.maximum);
      new Shift(this.engine, this.source.view(), this.offset, this.boundsView);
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
    return shifted(this.source.current(), this.offset);
  }
}

function shifted(set: IntegerSet, offset: number): IntegerSet {
  return set.map(([low, high]) => [low + offset, high + offset]);
}

/** Keeps the bounds of `target = source + offset` in step. */
class Shift extends Propagator {
  constructor(
    engine: Engine,
    private readonly source: View,
    private readonly offset: number,
    private readonly target: View,
  ) {
    super(engine);
    for (const view of [source, negated(source), target, negated(target)]) engine.bounds.subscribe(view, this);
  }

  propagate(): boolean {
    const { source, offset, target } = this;
    return (
      this.carry(source, offset, target) &&
      this.carry(target, -offset, source) &&
      this.carry(negated(source), -offset, negated(target)) &&
      this.carry(negated(target), offset, negated(source))
    );
  }

  private carry(from: View, offset: number, to: View): boolean {
    const { bounds } = this.engine;
    return bounds.setLower(to, bounds.lower(from) + offset, Reason.Literal, bounds.lowerLiteral(from));
  }
}
