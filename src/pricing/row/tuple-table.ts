import { grown } from "../../support/arrays.js";

/** Numbers the distinct tuples of one width from 0, in the order in which they are first seen. */
export class TupleTable {
  count = 0;
  width = 0;
  /** The tuples, one after another. Replaced on growth. */
  items = new Float64Array(64);
  /** Fill its first `width` entries, then call `intern`. Replaced by `reset`. */
  tuple = new Float64Array(16);
  /** Open addressing: a tuple's number plus one, or 0. */
  private slots = new Int32Array(64);

  reset(width: number): this {
    this.width = width;
    this.count = 0;
    this.slots.fill(0);
    if (this.tuple.length < width) this.tuple = new Float64Array(2 * width);
    return this;
  }

  intern(): number {
    const { width, tuple } = this;
    const slot = this.slotOf(tuple, 0);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    if ((this.count + 1) * width > this.items.length) this.items = grown(this.items, (this.count + 1) * width);
    for (let index = 0; index < width; index++) this.items[this.count * width + index] = tuple[index];
    this.slots[slot] = ++this.count;
    if (2 * this.count > this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (let number = 0; number < this.count; number++)
        this.slots[this.slotOf(this.items, number * width)] = number + 1;
    }
    return this.count - 1;
  }

  /** Interns a tuple of width 2. */
  internPair(first: number, second: number): number {
    this.tuple[0] = first;
    this.tuple[1] = second;
    return this.intern();
  }

  private slotOf(source: Float64Array, start: number): number {
    const { width, items, slots } = this;
    let hash = 0;
    for (let index = 0; index < width; index++) hash = Math.imul(hash + (source[start + index] | 0) + 1, 0x9e3779b1);
    const mask = slots.length - 1;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * width;
      let index = 0;
      while (index < width && items[other + index] === source[start + index]) index++;
      if (index === width) return slot;
    }
  }
}
