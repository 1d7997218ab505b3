import { grown } from "../support/grow.js";

/** A distinct identifier or keyword: the offset of its record in a `NameTable`. */
export type Name = number;

/** The layout of a record. The spelling is packed four bytes to a word, the first byte lowest, and padded with zeros. */
const enum Field {
  Next,
  Hash,
  WordCount,
  Meaning,
  Spelling,
}

export const enum Meaning {
  None = -0x4000_0000,
}

/**
 * Finds names by their bytes, without making a string of each mention, and keeps one integer for each.
 * A record holds all that a lookup needs, so a lookup misses the cache about twice.
 */
export class NameTable {
  /** Offset 0 is unused, and ends a bucket's chain. */
  private records = new Int32Array(1024);
  private size = 1;
  private buckets = new Int32Array(256);
  private count = 0;

  /** The name spelt by the first `wordCount` words, which is added if it is new. `hash` comes from `mix`. */
  intern(words: Int32Array, wordCount: number, hash: number): Name {
    const records = this.records;
    let name = this.buckets[bucketOf(hash, this.buckets.length)];
    for (; name !== 0; name = records[name + Field.Next]) {
      if (records[name + Field.Hash] !== hash || records[name + Field.WordCount] !== wordCount) continue;
      let index = 0;
      while (index < wordCount && records[name + Field.Spelling + index] === words[index]) index++;
      if (index === wordCount) return name;
    }
    return this.add(words, wordCount, hash);
  }

  meaning(name: Name): number {
    return this.records[name + Field.Meaning];
  }

  setMeaning(name: Name, meaning: number): void {
    this.records[name + Field.Meaning] = meaning;
  }

  private add(words: Int32Array, wordCount: number, hash: number): Name {
    const name = this.size;
    this.size += Field.Spelling + wordCount;
    if (this.size > this.records.length) this.records = grown(this.records, this.size);
    const records = this.records;
    records[name + Field.Hash] = hash;
    records[name + Field.WordCount] = wordCount;
    records[name + Field.Meaning] = Meaning.None;
    for (let index = 0; index < wordCount; index++) records[name + Field.Spelling + index] = words[index];
    this.link(name);
    if (++this.count > this.buckets.length) this.spread();
    return name;
  }

  private link(name: Name): void {
    const bucket = bucketOf(this.records[name + Field.Hash], this.buckets.length);
    this.records[name + Field.Next] = this.buckets[bucket];
    this.buckets[bucket] = name;
  }

  private spread(): void {
    this.buckets = new Int32Array(4 * this.buckets.length);
    for (let name = 1; name < this.size; name += Field.Spelling + this.records[name + Field.WordCount]) this.link(name);
  }
}

/** Folds the next word of a spelling into its hash, which starts at 0. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e37_79b1);
  return product ^ (product >>> 15);
}

function bucketOf(hash: number, bucketCount: number): number {
  return hash & (bucketCount - 1);
}
