import { grown } from "./arrays.js";

/** Numbers tuples of integers densely from 0, in the order in which they are first seen. */
export class TupleTable {
  count = 0;
  /** The tuples one after another, then the one that is being put together. Replaced on growth. */
  items = new Float64Array(256);
  private length = 0;
  private starts = new Int32Array(64);
  private hash = 0;
  /** Open addressing: pairs of a tuple's number plus 1, and its hash. */
  private buckets = new Int32Array(128);

  /** Adds an item to the current tuple. */
  push(item: number): this {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
    const mixed = Math.imul(this.hash + item + 1, 0x9e3779b1);
    this.hash = mixed ^ (mixed >>> 15);
    return this;
  }

  /** Forgets the current tuple. */
  discard(): void {
    this.length = this.starts[this.count];
    this.hash = 0;
  }

  /** Forgets all tuples. */
  clear(): this {
    this.count = this.length = this.hash = 0;
    this.buckets.fill(0);
    return this;
  }

  /** Ends the current tuple, and gives its number. */
  intern(): number {
    const { buckets, hash } = this;
    const mask = buckets.length - 1;
    this.hash = 0;
    let bucket = (hash << 1) & mask;
    for (; buckets[bucket] !== 0; bucket = (bucket + 2) & mask) {
      if (buckets[bucket + 1] !== hash || !this.isCurrent(buckets[bucket] - 1)) continue;
      this.length = this.starts[this.count];
      return buckets[bucket] - 1;
    }
    buckets[bucket] = ++this.count;
    buckets[bucket + 1] = hash;
    if (this.count === this.starts.length) this.starts = grown(this.starts, this.count + 1);
    this.starts[this.count] = this.length;
    if (4 * this.count > buckets.length) this.rehash();
    return this.count - 1;
  }

  private isCurrent(id: number): boolean {
    const { items, starts, length } = this;
    let own = starts[id];
    let other = starts[this.count];
    if (starts[id + 1] - own !== length - other) return false;
    while (other < length) if (items[own++] !== items[other++]) return false;
    return true;
  }

  private rehash(): void {
    const old = this.buckets;
    const buckets = (this.buckets = new Int32Array(2 * old.length));
    const mask = buckets.length - 1;
    for (let index = 0; index < old.length; index += 2) {
      if (old[index] === 0) continue;
      let bucket = (old[index + 1] << 1) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 2) & mask;
      buckets[bucket] = old[index];
      buckets[bucket + 1] = old[index + 1];
    }
  }
}
