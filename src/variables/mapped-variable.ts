import type { Literal, View } from "../engine/literal.js";
import type { PostingContext } from "../engine/propagator.js";
import { contains, type IntegerSet, membersOf, setOf } from "../support/integer-set.js";
import { IntegerVariable } from "./integer-variable.js";

/** A function of a small variable, such as the minutes of a shift. Its literals are those of that variable. */
export class MappedVariable extends IntegerVariable {
  private boundsView: View | undefined;
  private readonly inputs: readonly number[];
  private readonly outputs: readonly number[];

  constructor(
    context: PostingContext,
    private readonly source: IntegerVariable,
    map: (value: number) => number,
  ) {
    const inputs = membersOf(source.domain);
    const outputs = inputs.map(map);
    super(context, setOf(outputs));
    this.inputs = inputs;
    this.outputs = outputs;
    // `allows` reads the source, so it must be something that search has to fix.
    source.equals(inputs[0]);
  }

  equals(value: number): Literal {
    return this.among([[value, value]]);
  }

  override among(set: IntegerSet): Literal {
    return this.source.among(this.preimage(set));
  }

  override restrict(set: IntegerSet): void {
    this.source.restrict(this.preimage(set));
    this.narrow(set);
  }

  view(): View {
    if (this.boundsView === undefined) {
      this.boundsView = this.newView();
      for (const value of membersOf(this.domain)) this.tie(this.boundsView, value, this.equals(value));
    }
    return this.boundsView;
  }

  existingView(): View | undefined {
    return this.boundsView;
  }

  allows(value: number): boolean {
    return this.inputs.some((input, index) => this.outputs[index] === value && this.source.allows(input));
  }

  private preimage(set: IntegerSet): IntegerSet {
    return setOf(this.inputs.filter((_, index) => contains(set, this.outputs[index])));
  }
}
