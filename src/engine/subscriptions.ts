import { grown } from "../support/grow.js";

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
