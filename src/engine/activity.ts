import { filled, grown } from "../support/arrays.js";
import { type BooleanVariable, NO_VARIABLE } from "./literal.js";

/** Ranks variables by their part in recent conflicts (VSIDS). Only variables that were ever bumped are queued. */
export class Activity {
  scores = new Float64Array(0);
  private increment = 1;
  /** A binary max-heap that starts at index 1. */
  private heap = filled(0, NO_VARIABLE);
  private size = 0;
  /** Each variable's index in the heap, or 0. */
  private slots = new Int32Array(0);

  constructor(private readonly decayFactor: number) {}

  reserve(variables: number): void {
    this.scores = grown(this.scores, variables);
    this.heap = grown(this.heap, variables + 1);
    this.slots = grown(this.slots, variables);
  }

  /** The variable is assigned, so backtracking will queue it. */
  bump(variable: BooleanVariable): void {
    this.scores[variable] += this.increment;
    const slot = this.slots[variable];
    if (slot > 1) this.siftUp(variable, slot);
  }

  decay(): void {
    this.increment /= this.decayFactor;
    if (this.increment < 1e100) return;
    this.increment *= 1e-100;
    for (let variable = 0; variable < this.scores.length; variable++) this.scores[variable] *= 1e-100;
  }

  /** The number of conflicts that a variable took part in, each discounted by its age. */
  recency(variable: BooleanVariable): number {
    return this.scores[variable] / this.increment;
  }

  requeue(variable: BooleanVariable): void {
    if (this.slots[variable] === 0 && this.scores[variable] > 0) this.siftUp(variable, ++this.size);
  }

  /** The most active queued variable, or `NO_VARIABLE`. */
  peek(): BooleanVariable {
    return this.size === 0 ? NO_VARIABLE : this.heap[1];
  }

  /** Removes the variable that `peek` gives. */
  pop(): void {
    const { heap, scores, slots } = this;
    slots[heap[1]] = 0;
    const moved = heap[this.size--];
    if (this.size === 0) return;
    const score = scores[moved];
    let slot = 1;
    for (let child = 2; child <= this.size; child = 2 * slot) {
      if (child < this.size && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= score) break;
      heap[slot] = heap[child];
      slots[heap[slot]] = slot;
      slot = child;
    }
    heap[slot] = moved;
    slots[moved] = slot;
  }

  private siftUp(variable: BooleanVariable, from: number): void {
    const { heap, scores, slots } = this;
    const score = scores[variable];
    let slot = from;
    for (; slot > 1 && scores[heap[slot >> 1]] < score; slot >>= 1) {
      heap[slot] = heap[slot >> 1];
      slots[heap[slot]] = slot;
    }
    heap[slot] = variable;
    slots[variable] = slot;
  }
}
