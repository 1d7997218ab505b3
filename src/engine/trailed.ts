import { grown } from "../support/arrays.js";
import type { TrailedNumbers } from "./propagator.js";

/** An array of numbers with a log of its changes, so that backtracking can restore it. */
export class Trailed<Values extends Int32Array | Float64Array> implements TrailedNumbers<Values> {
  values: Values;
  logLength = 0;
  /** Changes at the root are never undone, so they are not logged. */
  logging = false;
  private count = 0;
  private loggedSlots = new Int32Array(256);
  private loggedValues: Values;

  constructor(create: new (length: number) => Values) {
    this.values = new create(256);
    this.loggedValues = new create(256);
  }

  allocate(count: number, initial: number = 0): number {
    const first = this.count;
    this.count += count;
    if (this.count > this.values.length) this.values = grown(this.values, this.count);
    if (initial !== 0) this.values.fill(initial, first, this.count);
    return first;
  }

  set(slot: number, value: number): void {
    if (this.logging) {
      if (this.logLength === this.loggedSlots.length) this.expect(1);
      this.loggedSlots[this.logLength] = slot;
      this.loggedValues[this.logLength++] = this.values[slot];
    }
    this.values[slot] = value;
  }

  undoTo(logLength: number): void {
    const { values, loggedSlots, loggedValues } = this;
    for (let entry = this.logLength - 1; entry >= logLength; entry--) values[loggedSlots[entry]] = loggedValues[entry];
    this.logLength = logLength;
  }

  /** Makes room in the log for this many more changes. */
  expect(changes: number): void {
    const needed = this.logLength + changes;
    if (needed <= this.loggedSlots.length) return;
    this.loggedSlots = grown(this.loggedSlots, needed);
    this.loggedValues = grown(this.loggedValues, needed);
  }
}
