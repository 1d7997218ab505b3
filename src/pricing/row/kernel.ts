// The dynamic program's inner loop: a minimum of shifted vectors, on 32-bit integers so that sums are exact.
import { RELAX_MODULE } from "../generated/relax.js";

/** The price of a closed fare, and the entry of a state without a future. Two of them add up without overflow. */
export const UNREACHABLE = 0x3f3f3f3f;
/** No path's prices may add up to more than this in size. An entry above twice this is then unreachable. */
export const LARGEST_SUM = 2 ** 28;
export const LANES = 4;

/** The words of an edge, which says `table[start + i] = min(itself, table[source + i] + price)` up to `stop`. */
export const enum Edge {
  Start,
  Source,
  Stop,
  Fare,
  Size,
}

/** The part of WebAssembly that is used here. The project's type libraries have no browser globals. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { relax: Relax } };
};
type Memory = { readonly buffer: ArrayBuffer; grow(pages: number): void };
type Relax = (edges: number, end: number, prices: number) => void;

const WORDS_PER_PAGE = 16_384;

/** One working memory for all rows: the table from word 0, then the fares' prices, then the edges. */
export class Kernel {
  /** Replaced by `begin`. */
  words = new Int32Array(0);
  /** The word that holds the price of fare 0. */
  prices = 0;
  private edges = 0;
  private readonly vector: { memory: Memory; relax: Relax } | undefined;

  constructor(useVectors: boolean) {
    this.vector = useVectors ? instantiate() : undefined;
  }

  get hasVectors(): boolean {
    return this.vector !== undefined;
  }

  /** Makes room, and marks the whole table unreachable. */
  begin(tableSize: number, fareCount: number, edgeWords: number): void {
    this.prices = tableSize;
    this.edges = tableSize + fareCount;
    const size = this.edges + (this.vector ? edgeWords : 0);
    if (size > this.words.length) {
      this.vector?.memory.grow(Math.ceil((size - this.words.length) / WORDS_PER_PAGE));
      this.words = this.vector ? new Int32Array(this.vector.memory.buffer) : new Int32Array(2 * size);
    }
    this.words.fill(UNREACHABLE, 0, tableSize);
  }

  /** Applies the edges in order. Each covers a positive multiple of `LANES` entries. */
  relax(edges: Int32Array): void {
    if (!this.vector) return relaxPlainly(this.words, this.prices, edges);
    this.words.set(edges, this.edges);
    if (edges.length > 0) this.vector.relax(4 * this.edges, 4 * (this.edges + edges.length), 4 * this.prices);
  }
}

/** Undefined where there is no WebAssembly, no vector instructions, or no address space for its memory. */
function instantiate(): { memory: Memory; relax: Relax } | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(RELAX_MODULE), { kernel: { memory } });
    return { memory, relax: exports.relax };
  } catch {
    return undefined;
  }
}

function relaxPlainly(words: Int32Array, prices: number, edges: Int32Array): void {
  for (let edge = 0; edge < edges.length; edge += Edge.Size) {
    const price = words[prices + edges[edge + Edge.Fare]];
    if (price === UNREACHABLE) continue;
    const stop = edges[edge + Edge.Stop];
    for (let entry = edges[edge + Edge.Start], source = edges[edge + Edge.Source]; entry < stop; entry++, source++) {
      const cost = (words[source] + price) | 0;
      if (cost < words[entry]) words[entry] = cost;
    }
  }
}
