import { Random } from "../../src/support/random.js";

/** `TEST_SCALE` multiplies the number of random cases, for longer runs. */
export function seeds(count: number) {
  return Array.from({ length: Math.ceil(count * Number(process.env.TEST_SCALE ?? 1)) }, (_, index) => index + 1);
}

/** Seeded choices for generators of test cases. */
export class Dice {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  between(low: number, high: number) {
    return low + this.random.below(high - low + 1);
  }

  chance(probability: number) {
    return this.random.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.random.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]) {
    return this.random.shuffle([...items]);
  }
}

export function times<Item>(count: number, create: (index: number) => Item) {
  return Array.from({ length: count }, (_, index) => create(index));
}
