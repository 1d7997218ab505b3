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

  toArray(): number[] {
    return Array.from(this.items.subarray(0, this.length));
  }
}
