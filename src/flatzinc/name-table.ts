import { grown } from "../support/grow.js";
import { textOf } from "./encoding.js";

/** A distinct identifier or keyword: the offset of its record in a `NameTable`. */
export type Name = number;

/** The layout of a record. */
const enum Field {
  Meaning,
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
  /** Open addressing over pairs of a hash and a name, so that a probe reads no record but the right one. */
  private slots = new Int32Array(1024);
  private count = 0;

  /** The name spelt by the first `wordCount` words, which is added if it is new. `hash` comes from `mix`. */
  intern(words: Int32Array, wordCount: number, hash: number): Name {
    const { records, slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const name = slots[slot + 1];
      if (name === 0) return this.add(words, wordCount, hash, slot);
      if (slots[slot] !== hash) continue;
      let index = 0;
      while (index < wordCount && records[name + Field.Spelling + index] === words[index]) index++;
      if (index === wordCount) return name;
    }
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

  private add(words: Int32Array, wordCount: number, hash: number, slot: number): Name {
    const name = this.size;
    this.size += Field.Spelling + wordCount;
    if (this.size > this.records.length) this.records = grown(this.records, this.size);
    const { records, slots } = this;
    records[name + Field.Meaning] = Meaning.None;
    for (let index = 0; index < wordCount; index++) records[name + Field.Spelling + index] = words[index];
    slots[slot] = hash;
    slots[slot + 1] = name;
    if (3 * ++this.count > slots.length) this.slots = spread(slots);
    return name;
  }
}

/** Folds the next word of a spelling into its hash, which starts at 0. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e37_79b1 | 0);
  return product ^ (product >>> 15);
}

/** The same pairs in a larger table. */
function spread(slots: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * slots.length);
  const mask = larger.length - 2;
  for (let old = 0; old < slots.length; old += 2) {
    if (slots[old + 1] === 0) continue;
    let slot = slots[old] & mask;
    while (larger[slot + 1] !== 0) slot = (slot + 2) & mask;
    larger[slot] = slots[old];
    larger[slot + 1] = slots[old + 1];
  }
  return larger;
}
