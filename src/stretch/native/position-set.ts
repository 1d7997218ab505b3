import type { TrailedNumbers } from "../../engine/propagator.js";

/** What a search gives, with the sign of its direction, when it finds nothing. It lies beyond every window. */
export const enum Far {
  Away = 1 << 29,
}

/**
 * A trailed set of positions in a sequence, as a 32-ary tree of bits: finding a neighbour takes a few steps however
 * far away it is. On a cycle, searches take and give positions of the unrolled sequence, up to a lap either way.
 */
export class PositionSet {
  /** The first word of each level, leaves first, and then the end of the last. */
  private readonly levels: Int32Array;
  private readonly depth: number;

  constructor(
    private readonly words: TrailedNumbers<Int32Array>,
    private readonly length: number,
    private readonly cyclic: boolean,
  ) {
    const sizes = [(length + 31) >> 5];
    while (sizes[sizes.length - 1] > 1) sizes.push((sizes[sizes.length - 1] + 31) >> 5);
    this.depth = sizes.length;
    this.levels = new Int32Array([...sizes, 0].map((size) => words.allocate(size)));
  }

  has(position: number): boolean {
    return (this.words.values[this.levels[0] + (position >> 5)] & (1 << position)) !== 0;
  }

  add(position: number): void {
    for (let level = 0, index = position; level < this.depth; level++, index >>= 5) {
      const slot = this.levels[level] + (index >> 5);
      const word = this.words.values[slot];
      this.words.set(slot, word | (1 << index));
      if (word !== 0) return;
    }
  }

  delete(position: number): void {
    if (!this.has(position)) return;
    for (let level = 0, index = position; level < this.depth; level++, index >>= 5) {
      const slot = this.levels[level] + (index >> 5);
      const word = this.words.values[slot] & ~(1 << index);
      this.words.set(slot, word);
      if (word !== 0) return;
    }
  }

  /** The first member at or after `position`. */
  next(position: number): number {
    const { length } = this;
    if (!this.cyclic) return position < length ? this.seekUp(Math.max(0, position)) : Far.Away;
    const lap = position < 0 ? -length : position >= length ? length : 0;
    const found = this.seekUp(position - lap);
    return found < length ? found + lap : this.seekUp(0) + lap + length;
  }

  /** The last member at or before `position`. */
  previous(position: number): number {
    const { length } = this;
    if (!this.cyclic) return position >= 0 ? this.seekDown(Math.min(length - 1, position)) : -Far.Away;
    const lap = position < 0 ? -length : position >= length ? length : 0;
    const found = this.seekDown(position - lap);
    return found >= 0 ? found + lap : this.seekDown(length - 1) + lap - length;
  }

  private seekUp(position: number): number {
    const { levels } = this;
    const { values } = this.words;
    let level = 0;
    let index = position;
    let bits = values[levels[0] + (index >> 5)] & (-1 << index);
    while (bits === 0) {
      index = (index >> 5) + 1;
      if (index >= levels[level + 1] - levels[level]) return Far.Away;
      bits = values[levels[++level] + (index >> 5)] & (-1 << index);
    }
    for (index &= ~31; ; index <<= 5) {
      index |= 31 - Math.clz32(bits & (0 - bits));
      if (level === 0) return index;
      bits = values[levels[--level] + index];
    }
  }

  private seekDown(position: number): number {
    const { levels } = this;
    const { values } = this.words;
    let level = 0;
    let index = position;
    let bits = values[levels[0] + (index >> 5)] & ~(-2 << index);
    while (bits === 0) {
      index = (index >> 5) - 1;
      if (index < 0) return -Far.Away;
      bits = values[levels[++level] + (index >> 5)] & ~(-2 << index);
    }
    for (index &= ~31; ; index <<= 5) {
      index |= 31 - Math.clz32(bits);
      if (level === 0) return index;
      bits = values[levels[--level] + index];
    }
  }
}
