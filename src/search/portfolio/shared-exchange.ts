import type { Exchange } from "../contract.js";

/** The shared memory of a portfolio. Each thread writes to one ring, which all the others read. */
export interface ExchangeMemory {
  /** A message is its length and then its numbers. A ring's size is a power of two. */
  readonly rings: readonly Float64Array[];
  /** For each ring, how far each thread has read it or, for its owner, written it. Cursors wrap round at 2^32. */
  readonly cursors: readonly Int32Array[];
}

export function createExchangeMemory(threads: number, ringSize: number = 2 ** 21): ExchangeMemory {
  return {
    rings: Array.from({ length: threads }, () => new Float64Array(new SharedArrayBuffer(8 * ringSize))),
    cursors: Array.from({ length: threads }, () => new Int32Array(new SharedArrayBuffer(4 * threads))),
  };
}

/** One thread's end of the exchange. Nobody waits: a message that would overwrite an unread one is dropped. */
export class SharedExchange implements Exchange {
  /** Runs ahead of this thread's shared cursor until `release`. */
  private written = 0;
  private inbox = new Float64Array(64);

  constructor(
    private readonly memory: ExchangeMemory,
    private readonly thread: number,
  ) {}

  publish(message: ArrayLike<number>, length: number): void {
    const ring = this.memory.rings[this.thread];
    if (this.unread() + 1 + length > ring.length) return;
    const mask = ring.length - 1;
    ring[this.written & mask] = length;
    for (let index = 0; index < length; index++) ring[(this.written + 1 + index) & mask] = message[index];
    this.written = (this.written + 1 + length) | 0;
  }

  /** Lets the other threads see what has been published. */
  release(): void {
    Atomics.store(this.memory.cursors[this.thread], this.thread, this.written);
  }

  receive(): Float64Array | undefined {
    for (let writer = 0; writer < this.memory.rings.length; writer++) {
      const cursors = this.memory.cursors[writer];
      const start = Atomics.load(cursors, this.thread);
      if (start === Atomics.load(cursors, writer)) continue;
      const message = this.copy(this.memory.rings[writer], start);
      Atomics.store(cursors, this.thread, start + 1 + message.length);
      return message;
    }
    return undefined;
  }

  private copy(ring: Float64Array, start: number): Float64Array {
    const mask = ring.length - 1;
    const length = ring[start & mask];
    if (length > this.inbox.length) this.inbox = new Float64Array(2 * length);
    for (let index = 0; index < length; index++) this.inbox[index] = ring[(start + 1 + index) & mask];
    return this.inbox.subarray(0, length);
  }

  /** How much of this thread's ring its slowest reader has yet to read. */
  private unread(): number {
    const cursors = this.memory.cursors[this.thread];
    let most = 0;
    for (let thread = 0; thread < cursors.length; thread++) {
      most = Math.max(most, (this.written - Atomics.load(cursors, thread)) | 0);
    }
    return most;
  }
}
