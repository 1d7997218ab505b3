import { grown } from "../support/arrays.js";
import type { Literal } from "./literal.js";

/** The three words of a list's header. */
export const enum Header {
  Start,
  End,
  Limit,
  Size,
}

/**
 * A watch is two words, a literal and a target. A target from 0 up is a clause, and the literal its blocker.
 * `Binary` implies the literal. A target below that is a group of `-target` adjacent variables, starting at the
 * literal, of which at most one is true.
 */
export const enum Target {
  Binary = -1,
}

/** For each literal, what to visit when it becomes true. All lists share one pool, and move to its end to grow. */
export class Watches {
  headers = new Int32Array(0);
  pool = new Int32Array(1024);
  private used = 0;

  reserve(variables: number): void {
    this.headers = grown(this.headers, 2 * variables * Header.Size);
  }

  /** Makes room for this many more watches, in lists that are new. */
  expect(watches: number): void {
    if (this.used + 4 * watches > this.pool.length) this.pool = grown(this.pool, this.used + 4 * watches);
  }

  /** May replace `pool`. */
  add(trigger: Literal, literal: Literal, target: number): void {
    const { headers } = this;
    const header = trigger * Header.Size;
    if (headers[header + Header.End] === headers[header + Header.Limit]) this.relocate(header);
    const end = headers[header + Header.End];
    this.pool[end] = literal;
    this.pool[end + 1] = target;
    headers[header + Header.End] = end + 2;
  }

  /** Drops the watches of the clauses from `firstClause` on. */
  removeClauses(trigger: Literal, firstClause: number): void {
    const { headers, pool } = this;
    const header = trigger * Header.Size;
    let kept = headers[header + Header.Start];
    for (let watch = kept; watch < headers[header + Header.End]; watch += 2) {
      if (pool[watch + 1] >= firstClause) continue;
      pool[kept++] = pool[watch];
      pool[kept++] = pool[watch + 1];
    }
    headers[header + Header.End] = kept;
  }

  private relocate(header: number): void {
    const { headers, used } = this;
    const start = headers[header + Header.Start];
    const length = headers[header + Header.End] - start;
    const capacity = Math.max(4, 2 * length);
    if (used + capacity > this.pool.length) this.pool = grown(this.pool, used + capacity);
    const { pool } = this;
    for (let offset = 0; offset < length; offset++) pool[used + offset] = pool[start + offset];
    headers[header + Header.Start] = used;
    headers[header + Header.End] = used + length;
    headers[header + Header.Limit] = used + capacity;
    this.used += capacity;
  }
}
