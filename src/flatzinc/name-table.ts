import { grown } from "../support/arrays.js";
import { textOf } from "./encoding.js";

/** A distinct identifier or keyword: the offset of its record in a `NameTable`. */
export type Name = number;

/** The layout of a record. */
const enum Field {
  Meaning,
  /** The next name in the same bucket. */
  Next,
  Hash,
  /** Four bytes to a word, the first byte lowest. The last word, and no other, ends in zeros. */
  Spelling,
}

export const enum Meaning {
  None = -0x4000_0000,
}

/** Finds names by their bytes, without making a string of each mention, and keeps one integer for each. */
export class NameTable {
  /** Offset 0 is no name. */
  private records = new Int32Array(1024);
  private size = 1;
  private buckets = new Int32Array(256);
  private count = 0;

  /** The name whose `length` bytes are packed into `words` as in a record. It is added if it is new. */
  intern(words: Int32Array, length: number): Name {
    const { records, buckets } = this;
    const hash = hashOf(words, length);
    const last = length >> 2;
    for (let name = buckets[hash & (buckets.length - 1)]; name !== 0; name = records[name + Field.Next]) {
      if (records[name + Field.Hash] !== hash) continue;
      let index = 0;
      while (index <= last && records[name + Field.Spelling + index] === words[index]) index++;
      if (index > last) return name;
    }
    return this.add(words, last + 1, hash);
  }

  meaning(name: Name): number {
    return this.records[name + Field.Meaning];
  }

  setMeaning(name: Name, meaning: number): void {
    this.records[name + Field.Meaning] = meaning;
  }

  spelling(name: Name): string {
    const bytes: number[] = [];
    for (let index = 0; ; index++) {
      const byte = (this.records[name + Field.Spelling + (index >> 2)] >> (8 * (index & 3))) & 0xff;
      if (byte === 0) return textOf(Uint8Array.from(bytes), 0, index);
      bytes.push(byte);
    }
  }

  private add(words: Int32Array, wordCount: number, hash: number): Name {
    const name = this.size;
    this.size += Field.Spelling + wordCount;
    if (this.size > this.records.length) this.records = grown(this.records, this.size);
    const { records } = this;
    records[name + Field.Meaning] = Meaning.None;
    records[name + Field.Hash] = hash;
    for (let index = 0; index < wordCount; index++) records[name + Field.Spelling + index] = words[index];
    this.link(name);
    if (++this.count > this.buckets.length) this.spread();
    return name;
  }

  private link(name: Name): void {
    const bucket = this.records[name + Field.Hash] & (this.buckets.length - 1);
    this.records[name + Field.Next] = this.buckets[bucket];
    this.buckets[bucket] = name;
  }

  private spread(): void {
    this.buckets = new Int32Array(4 * this.buckets.length);
    for (let name = 1; name < this.size; name++) {
      this.link(name);
      name += Field.Spelling;
      while (this.records[name] >>> 24 !== 0) name++;
    }
  }
}

/**
 * The last three bytes are added rather than mixed in. Generated names end in a counter and are mentioned roughly in
 * its order, so their buckets are then neighbours, and a lookup seldom misses the cache.
 */
function hashOf(words: Int32Array, length: number): number {
  const stem = Math.max(0, length - 3);
  const shift = 8 * (stem & 3);
  let hash = 0;
  for (let index = 0; index < stem >> 2; index++) hash = mix(hash, words[index]);
  hash = mix(hash, words[stem >> 2] & ((1 << shift) - 1));
  const tail = (words[stem >> 2] >>> shift) | (shift > 8 ? words[(stem >> 2) + 1] << (32 - shift) : 0);
  return (hash + 16 * (tail & 0xff) + ((tail >> 8) & 0xff) + 1031 * ((tail >> 16) & 0xff)) | 0;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e37_79b1 | 0);
  return product ^ (product >>> 15);
}
