// Which propagators to tell of an event, and which to run next.
import { grown } from "../support/arrays.js";

/** The three words of an entry. */
export const enum Entry {
  Next,
  Propagator,
  Detail,
  Size,
}

/** For each event (a literal, or a bound), a linked list of the propagators to tell. Entry 0 ends a list. */
export class Subscriptions {
  first = new Int32Array(0);
  entries = new Int32Array(256);
  private used: number = Entry.Size;

  reserve(events: number): void {
    this.first = grown(this.first, events);
  }

  /** Makes room for this many more. */
  expect(entries: number): void {
    const needed = this.used + entries * Entry.Size;
    if (needed > this.entries.length) this.entries = grown(this.entries, needed);
  }

  add(event: number, propagator: number, detail: number): void {
    const entry = this.used;
    this.used += Entry.Size;
    if (this.used > this.entries.length) this.entries = grown(this.entries, this.used);
    const { entries, first } = this;
    entries[entry + Entry.Next] = first[event];
    entries[entry + Entry.Propagator] = propagator;
    entries[entry + Entry.Detail] = detail;
    first[event] = entry;
  }
}

/** A first-in, first-out queue of propagator ids that holds each at most once. */
export class PropagatorQueue {
  /** A linked list: the id after each queued one, plus one, or −1 after the last; 0 if it is not queued. */
  private next = new Int32Array(16);
  private first = -1;
  private last = -1;

  reserve(ids: number): void {
    if (ids > this.next.length) this.next = grown(this.next, ids);
  }

  isEmpty(): boolean {
    return this.first < 0;
  }

  push(id: number): void {
    if (this.next[id] !== 0) return;
    this.next[id] = -1;
    if (this.first < 0) this.first = id;
    else this.next[this.last] = id + 1;
    this.last = id;
  }

  pop(): number {
    const id = this.first;
    this.first = this.next[id] < 0 ? -1 : this.next[id] - 1;
    this.next[id] = 0;
    return id;
  }

  toArray(): number[] {
    const ids: number[] = [];
    for (let id = this.first; id >= 0; id = this.next[id] - 1) ids.push(id);
    return ids;
  }

  clear(): void {
    while (!this.isEmpty()) this.pop();
  }
}
