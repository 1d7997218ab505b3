/**
 * The least key in a window of indices that only moves up. It keeps the entries that no later one undercuts, so their
 * keys rise from front to back, and each is added and dropped once.
 */
export class SlidingMinimum {
  private readonly indices: Int32Array;
  private readonly keys: Float64Array;
  /** The entries lie in a ring, at `front..back - 1` under this mask. */
  private readonly mask: number;
  private front = 0;
  private back = 0;

  /** It never holds more than `capacity` entries. */
  constructor(capacity: number) {
    const size = 1 << (32 - Math.clz32(capacity));
    this.indices = new Int32Array(size);
    this.keys = new Float64Array(size);
    this.mask = size - 1;
  }

  clear(): void {
    this.front = this.back = 0;
  }

  /** The index must be the greatest so far. */
  add(index: number, key: number): void {
    const { keys, mask } = this;
    while (this.back > this.front && keys[(this.back - 1) & mask] >= key) this.back--;
    this.indices[this.back & mask] = index;
    keys[this.back++ & mask] = key;
  }

  dropBelow(index: number): void {
    while (this.front < this.back && this.indices[this.front & this.mask] < index) this.front++;
  }

  /** `Infinity` if there is none. */
  least(): number {
    return this.front < this.back ? this.keys[this.front & this.mask] : Infinity;
  }

  /** Drops the least entry, and gives its index. */
  takeLeast(): number {
    return this.indices[this.front++ & this.mask];
  }

  /** What `least` would give after `dropBelow(index)`. */
  leastFrom(index: number): number {
    let low = this.front;
    for (let high = this.back; low < high;) {
      const middle = (low + high) >> 1;
      if (this.indices[middle & this.mask] < index) low = middle + 1;
      else high = middle;
    }
    return low < this.back ? this.keys[low & this.mask] : Infinity;
  }
}
