import { PostedSums, postZero } from "../constraints/linear/post.js";
import { SumBuilder } from "../constraints/linear/sum.js";
import { type Literal, not } from "../engine/literal.js";
import { rangeSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";

/** Variables that count true literals, bounded from the start by what the model says of the same count. */
export class Tallies {
  /** For a set of unassigned literals, how many of them the model allows to be true. */
  private readonly limits = new Map<string, number>();
  private readonly tallies = new Map<string, IntegerVariable>();

  constructor(private readonly builder: Builder) {
    for (const { constant, literals: terms, integers } of builder.shared(PostedSums).inequalities) {
      if (terms.some(({ weight }) => weight !== 1)) continue;
      const literals = terms.map(({ literal }) => literal);
      const least = integers.reduce(
        (sum, { coefficient, variable }) =>
          sum + BigInt(coefficient) * BigInt(coefficient > 0 ? variable.lower() : variable.upper()),
        constant,
      );
      const most = -Number(least) - this.countTrue(literals);
      const key = this.keyOf(literals);
      this.limits.set(key, Math.min(most, this.limits.get(key) ?? Infinity));
    }
  }

  isLimited(literals: readonly Literal[]): boolean {
    return this.limits.has(this.keyOf(literals)) || this.limits.has(this.keyOf(literals.map(not)));
  }

  of(literals: readonly Literal[]): IntegerVariable {
    const { builder } = this;
    const identity = literals.toSorted((left, right) => left - right).join();
    const known = this.tallies.get(identity);
    if (known) return known;
    const tally = builder.newInteger(rangeSet(literals.length - this.most(literals.map(not)), this.most(literals)));
    this.tallies.set(identity, tally);
    if (!tally.isConstant) {
      const sum = new SumBuilder(builder).add(-1, tally);
      for (const literal of literals) sum.addLiteral(1, literal);
      postZero(builder, sum.build());
    }
    return tally;
  }

  private most(literals: readonly Literal[]): number {
    const open = literals.filter((literal) => this.builder.engine.isOpen(literal)).length;
    return this.countTrue(literals) + Math.min(open, this.limits.get(this.keyOf(literals)) ?? open);
  }

  private countTrue(literals: readonly Literal[]): number {
    return literals.filter((literal) => this.builder.engine.isTrue(literal)).length;
  }

  private keyOf(literals: readonly Literal[]): string {
    const open = literals.filter((literal) => this.builder.engine.isOpen(literal));
    return open.sort((left, right) => left - right).join();
  }
}
