import { grown } from "../support/grow.js";

/** Numbers that backtracking restores: the only state that a propagator may carry from call to call. */
export class Cells<Values extends Int32Array | Float64Array> {
  /** Read freely, write through `set`. Replaced by `allocate`. */
  values: Values;
  logLength = 0;
  /** Changes at the root are never undone, so they are not logged. */
  logging = false;
  private count = 0;
  private loggedCells = new Int32Array(256);
  private loggedValues: Values;

  constructor(create: new (length: number) => Values) {
    this.values = new create(256);
    this.loggedValues = new create(256);
  }

  /** The first of `count` new adjacent cells. */
  allocate(count: number, initial: number = 0): number {
    const first = this.count;
    this.count += count;
    if (this.count > this.values.length) this.values = grown(this.values, this.count);
    if (initial !== 0) this.values.fill(initial, first, this.count);
    return first;
  }

  set(cell: number, value: number): void {
    if (this.logging) {
      if (this.logLength === this.loggedCells.length) this.expect(1);
      this.loggedCells[this.logLength] = cell;
      this.loggedValues[this.logLength++] = this.values[cell];
    }
    this.values[cell] = value;
  }

  undoTo(logLength: number): void {
    const { values, loggedCells, loggedValues } = this;
    for (let entry = this.logLength - 1; entry >= logLength; entry--) values[loggedCells[entry]] = loggedValues[entry];
    this.logLength = logLength;
  }

  /** Makes room in the log for this many more changes. */
  expect(changes: number): void {
    const needed = this.logLength + changes;
    if (needed <= this.loggedCells.length) return;
    this.loggedCells = grown(this.loggedCells, needed);
    this.loggedValues = grown(this.loggedValues, needed);
  }
}
