import { grown } from "./grow.js";

/** A growable list of 32-bit integers. `items` is replaced on growth, so do not hold it across a `push`. */
export class IntegerList {
  items: Int32Array;
  length = 0;

  constructor(capacity: number = 16) {
    this.items = new Int32Array(capacity);
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Ascending. Short lists, the usual case, are sorted without allocating a view. */
  sort(): void {
    const { items, length } = this;
    if (length > 16) {
      items.subarray(0, length).sort();
      return;
    }
    for (let index = 1; index < length; index++) {
      const item = items[index];
      let slot = index;
      for (; slot > 0 && items[slot - 1] > item; slot--) items[slot] = items[slot - 1];
      items[slot] = item;
    }
  }

  toArray(): number[] {
    return Array.from(this.items.subarray(0, this.length));
  }
}
