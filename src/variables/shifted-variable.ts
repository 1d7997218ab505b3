import type { View } from "../engine/bound-literals.js";
import type { Engine } from "../engine/engine.js";
import type { Literal } from "../engine/literal.js";
import { type IntegerSet, intersection } from "../support/integer-set.js";
import { IntegerVariable } from "./integer-variable.js";
import { Shift } from "./shift.js";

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
