/** A seeded generator (Marsaglia's xorshift32), so that the same seed gives the same run. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = Math.imul(seed ^ (seed / 2 ** 32) ^ 0x5bd1e995, 0x9e3779b1) || 1;
    for (let round = 0; round < 4; round++) this.fraction();
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    let state = this.state[0];
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state[0] = state;
    return (state >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let index = items.length - 1; index > 0; index--) {
      const other = this.below(index + 1);
      const item = items[index];
      items[index] = items[other];
      items[other] = item;
    }
    return items;
  }
}
