import type { Engine } from "../../src/engine/engine.js";
import { type Literal, Truth } from "../../src/engine/literal.js";

/** The states of an engine in which everything is fixed. They give each literal its meaning, helper or not. */
export class Witnesses {
  private readonly states: { values: Int8Array; lowers: number[] }[] = [];
  /** For each literal's description, one bit for each state in which it holds. */
  private readonly masks = new Map<string, bigint>();

  constructor(private readonly engine: Engine) {}

  /** Every state is recorded before the first question. */
  record() {
    const { trail, bounds, variableCount } = this.engine;
    const lowers = Array.from({ length: bounds.viewCount }, (_, view) => bounds.lower(view));
    this.states.push({ values: trail.values.slice(0, 2 * variableCount), lowers });
  }

  /** Whether all the literals hold in one state. */
  satisfy(literals: readonly Literal[]) {
    const all = (1n << BigInt(this.states.length)) - 1n;
    return literals.reduce((mask, literal) => mask & this.maskOf(literal), all) !== 0n;
  }

  /** A bound literal is described by what it states, since its variable may be recycled. */
  describe(literal: Literal) {
    const { literals } = this.engine.bounds;
    if (!literals.isBound(literal)) return `${literal & 1 ? "not " : ""}literal${literal >> 1}`;
    const view = literals.viewOf(literal);
    return `${view & 1 ? "-" : ""}view${view >> 1} >= ${literals.boundOf(literal)}`;
  }

  private maskOf(literal: Literal) {
    const { literals } = this.engine.bounds;
    const key = this.describe(literal);
    if (!this.masks.has(key)) {
      const holds = this.states.map(({ values, lowers }) =>
        literals.isBound(literal)
          ? lowers[literals.viewOf(literal)] >= literals.boundOf(literal)
          : values[literal] === Truth.True,
      );
      this.masks.set(key, BigInt(`0b0${holds.map(Number).join("")}`));
    }
    return this.masks.get(key)!;
  }
}
