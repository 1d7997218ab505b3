import type { Sum } from "../../constraints/linear/sum.js";
import type { Literal } from "../../engine/literal.js";

const PENALTY_DECAY = 0.95;

/**
 * The linear constraints on the values of one sequence, as weighted penalties. A slot is `position * values + value`,
 * and is taken while the position holds that value.
 */
export class Quotas {
  readonly count: number;
  /** How many are exceeded. */
  violations = 0;
  /** For each quota, its sum, which must not be positive. */
  private readonly sums: Float64Array;
  private readonly penalties: Float64Array;
  /** For each slot, a range of links: a quota, and what taking the slot adds to it. */
  private readonly firstLink: Int32Array;
  private readonly linkedQuotas: Int32Array;
  private readonly linkedAmounts: Float64Array;

  /** Keeps those of the `inequalities` that speak of the slots' literals alone. No slot is taken yet. */
  constructor(slots: Int32Array, inequalities: readonly Sum[]) {
    const slotOf = new Map<Literal, number>(Array.from(slots, (literal, slot) => [literal, slot]));
    const own = inequalities.filter(
      ({ literals, integers }) =>
        integers.length === 0 && literals.every(({ literal }) => slotOf.has(literal) || slotOf.has(literal ^ 1)),
    );
    const links = Array.from(slots, (): [quota: number, amount: number][] => []);
    this.sums = Float64Array.from(own, ({ constant, literals }, quota) => {
      let sum = Number(constant);
      for (const { literal, weight } of literals) {
        const slot = slotOf.get(literal);
        links[slot ?? slotOf.get(literal ^ 1) ?? 0].push([quota, slot === undefined ? -weight : weight]);
        if (slot === undefined) sum += weight;
      }
      return sum;
    });
    this.count = own.length;
    this.violations = this.sums.filter((sum) => sum > 0).length;
    this.penalties = new Float64Array(own.length).fill(1);
    this.firstLink = new Int32Array(slots.length + 1);
    links.forEach(({ length }, slot) => (this.firstLink[slot + 1] = this.firstLink[slot] + length));
    this.linkedQuotas = Int32Array.from(links.flat(), ([quota]) => quota);
    this.linkedAmounts = Float64Array.from(links.flat(), ([, amount]) => amount);
  }

  /** What the penalty would rise by if the slot were taken (`sign` 1) or given up (−1). */
  price(slot: number, sign: number): number {
    let price = 0;
    for (let link = this.firstLink[slot]; link < this.firstLink[slot + 1]; link++) {
      const quota = this.linkedQuotas[link];
      const before = this.sums[quota];
      const after = before + sign * this.linkedAmounts[link];
      price += this.penalties[quota] * ((after > 0 ? after : 0) - (before > 0 ? before : 0));
    }
    return price;
  }

  /** Takes or gives up the slot, and gives the price. */
  change(slot: number, sign: number): number {
    const price = this.price(slot, sign);
    for (let link = this.firstLink[slot]; link < this.firstLink[slot + 1]; link++) {
      const quota = this.linkedQuotas[link];
      if (this.sums[quota] > 0) this.violations--;
      this.sums[quota] += sign * this.linkedAmounts[link];
      if (this.sums[quota] > 0) this.violations++;
    }
    return price;
  }

  resetPenalties(): void {
    this.penalties.fill(1);
  }

  /** Makes the exceeded quotas dearer, and lets the others drift back. */
  reweigh(): void {
    const { sums, penalties } = this;
    for (let quota = 0; quota < this.count; quota++) {
      penalties[quota] = sums[quota] > 0 ? penalties[quota] + 1 : 1 + (penalties[quota] - 1) * PENALTY_DECAY;
    }
  }
}
