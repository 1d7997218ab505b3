import type { Count } from "../counting/counts.js";
import { Bits, type Cycle } from "./cycle.js";

/**
 * The limits of the quotas, as weighted penalties. A slot is taken while its position holds its letter; at first
 * none is.
 */
export class Penalties {
  /** How many limits are broken. */
  violations: number;
  /** For each limit: by how much it is passed, the step of its quota, and the price of passing it by one. */
  private readonly excesses: Float64Array;
  private readonly steps: Float64Array;
  private readonly weights: Float64Array;
  /** For each slot, a range of effects: a limit, and what taking the slot adds to its excess. */
  private readonly firstEffect: Int32Array;
  private readonly limitOfEffect: Int32Array;
  private readonly amountOfEffect: Float64Array;

  constructor({ length, offsets }: Cycle, quotas: readonly Count[]) {
    const limits = quotas.flatMap((quota) => [
      ...(quota.most < quota.total ? [{ quota, sign: 1, excess: -quota.most }] : []),
      ...(quota.least > 0 ? [{ quota, sign: -1, excess: quota.least }] : []),
    ]);
    const effects = Array.from({ length: length << Bits.Letter }, (): [limit: number, amount: number][] => []);
    limits.forEach(({ quota, sign }, limit) => {
      for (const { row, position, amounts } of quota.terms) {
        amounts.forEach((amount, letter) => {
          if (amount > 0) effects[((offsets[row] + position) << Bits.Letter) | letter].push([limit, sign * amount]);
        });
      }
    });
    this.excesses = Float64Array.from(limits, ({ excess }) => excess);
    this.steps = Float64Array.from(limits, ({ quota }) => quota.step);
    this.weights = new Float64Array(limits.length);
    this.violations = limits.filter(({ excess }) => excess > 0).length;
    this.firstEffect = new Int32Array(effects.length + 1);
    effects.forEach((own, slot) => (this.firstEffect[slot + 1] = this.firstEffect[slot] + own.length));
    this.limitOfEffect = Int32Array.from(effects.flat(), ([limit]) => limit);
    this.amountOfEffect = Float64Array.from(effects.flat(), ([, amount]) => amount);
  }

  /** What the penalty would rise by if the slot were taken (`sign` 1) or given up (−1). */
  price(slot: number, sign: number): number {
    let price = 0;
    for (let effect = this.firstEffect[slot]; effect < this.firstEffect[slot + 1]; effect++) {
      const limit = this.limitOfEffect[effect];
      const before = this.excesses[limit];
      const after = before + sign * this.amountOfEffect[effect];
      price += this.weights[limit] * ((after > 0 ? after : 0) - (before > 0 ? before : 0));
    }
    return price;
  }

  /** Takes or gives up the slot, and gives the price. */
  change(slot: number, sign: number): number {
    const price = this.price(slot, sign);
    for (let effect = this.firstEffect[slot]; effect < this.firstEffect[slot + 1]; effect++) {
      const limit = this.limitOfEffect[effect];
      if (this.excesses[limit] > 0) this.violations--;
      this.excesses[limit] += sign * this.amountOfEffect[effect];
      if (this.excesses[limit] > 0) this.violations++;
    }
    return price;
  }

  /** Makes one step past any limit cost 1. */
  reset(): void {
    this.steps.forEach((step, limit) => (this.weights[limit] = 1 / step));
  }

  /** Makes the broken limits dearer, and lets the others drift back. */
  reweigh(decay: number): void {
    const { excesses, weights } = this;
    for (let limit = 0; limit < weights.length; limit++) {
      const base = 1 / this.steps[limit];
      weights[limit] = excesses[limit] > 0 ? weights[limit] + base : base + (weights[limit] - base) * decay;
    }
  }
}
