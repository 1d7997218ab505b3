import { grown } from "../support/grow.js";

/** A first-in, first-out queue of propagator ids that holds each at most once. */
export class Queue {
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
