import { grown } from "../../support/arrays.js";
import { leastNetCost } from "../tariffs.js";
import { Edge, LARGEST_SUM } from "./kernel.js";
import type { Subgraph } from "./subgraph.js";
import type { Trellis } from "./trellis.js";

/** A trellis whose table the kernel has filled, and the counters that it relaxes. Costs are in the table's units. */
export interface FilledTable {
  readonly subgraph: Subgraph;
  readonly trellis: Trellis;
  readonly words: Int32Array;
  /** The word that holds the price of fare 0. */
  readonly prices: number;
  /** The table's units in one unit of cost. */
  readonly scale: number;
  readonly relaxed: readonly number[];
  /** By counter: its multiplier, a value with the least net cost at that multiplier, and that cost. */
  readonly multipliers: Float64Array;
  readonly cheapestValues: Float64Array;
  readonly leastNetCosts: Float64Array;
}

/** A label's words, which the values of the relaxed counters follow. */
const enum Label {
  State,
  Entry,
  Cost,
  Parent,
  Fare,
  Values,
}

/**
 * Follows a table forwards with labels that carry the relaxed counters, and keeps the most promising at each position.
 * The table never overestimates, so no path is cheaper than the best one found or the best label dropped.
 */
export class Beam {
  /** After `search`: no path costs less. */
  bound = 0;
  work = 0;
  private labels = new Int32Array(1024);
  /** By label: its cost so far, and the least that the rest can cost. */
  private estimates = new Float64Array(256);
  private ranks = new Float64Array(256);
  /** A hash table of the labels at one position, by their number plus one. */
  private slots = new Int32Array(256);
  private size = 0;
  private count = 0;

  /** Writes the fares of the best path found that costs less than `cutoff`; false if there is none. */
  search(table: FilledTable, width: number, cutoff: number, fares: Int32Array): boolean {
    const { subgraph, trellis, relaxed } = table;
    const size = (this.size = Label.Values + relaxed.length);
    this.reserve(1);
    this.labels.fill(0, 0, size)[Label.Entry] = trellis.startEntry;
    for (let rank = 0; rank < relaxed.length; rank++)
      this.labels[Label.Values + rank] = subgraph.fixedValues[relaxed[rank]];
    this.count = 1;
    this.bound = cutoff;
    this.work = 0;
    let first = 0;
    for (let position = subgraph.from; position < subgraph.to && first < this.count; position++) {
      const end = this.count;
      this.extend(table, first, cutoff);
      this.keepBest(end, position + 1 < subgraph.to ? width : 1);
      first = end;
    }
    if (first === this.count) return false;
    this.bound = Math.min(this.bound, this.estimates[first]);
    for (let position = subgraph.to - 1, label = first; position >= subgraph.from; position--) {
      fares[position] = this.labels[label * size + Label.Fare];
      label = this.labels[label * size + Label.Parent];
    }
    return true;
  }

  /** Adds the successors of the labels from `first` on. */
  private extend(table: FilledTable, first: number, cutoff: number): void {
    const { subgraph, trellis, words, prices, scale, relaxed, multipliers, cheapestValues, leastNetCosts } = table;
    const { fareBundles, steps, tariffs } = subgraph.graph;
    const { leastAhead, mostAhead, start } = subgraph;
    const { edges } = trellis;
    const [edgeEnds, edgeTargets, stateNodes] = [
      trellis.edgeEnds.items,
      trellis.edgeTargets.items,
      trellis.stateNodes.items,
    ];
    const { size, count: end } = this;
    let most = 0;
    for (let label = first; label < end; label++) {
      const state = this.labels[label * size + Label.State];
      most += (edgeEnds[state] - edgeEnds[state + 1]) / Edge.Size;
    }
    this.work += most * (10 + 3 * relaxed.length);
    this.reserve(end + most + 1);
    const mask = (2 << (32 - Math.clz32(most))) - 1;
    if (mask >= this.slots.length) this.slots = new Int32Array(mask + 1);
    const { labels, estimates } = this;
    const slots = this.slots.fill(0, 0, mask + 1);
    let count = end;
    for (let parent = first; parent < end; parent++) {
      const old = parent * size;
      const state = labels[old + Label.State];
      const entry = labels[old + Label.Entry];
      for (let edge = edgeEnds[state + 1]; edge < edgeEnds[state]; edge += Edge.Size) {
        if (entry < edges[edge + Edge.Start] || entry >= edges[edge + Edge.Stop]) continue;
        const fare = edges[edge + Edge.Fare];
        const next = edges[edge + Edge.Source] + entry - edges[edge + Edge.Start];
        const cost = labels[old + Label.Cost] + words[prices + fare];
        let estimate = cost + words[next];
        if (estimate >= cutoff || estimate > 2 * LARGEST_SUM) continue;

        const own = count * size;
        const target = edgeTargets[edge / Edge.Size];
        const step = fareBundles[fare] * tariffs.length;
        const ahead = (stateNodes[target] - start) * tariffs.length;
        let hash = next;
        for (let rank = 0; rank < relaxed.length; rank++) {
          const counter = relaxed[rank];
          const value = (labels[own + Label.Values + rank] = labels[old + Label.Values + rank] + steps[step + counter]);
          const low = value + leastAhead[ahead + counter];
          const high = value + mostAhead[ahead + counter];
          if (low > cheapestValues[counter] || high < cheapestValues[counter]) {
            estimate +=
              scale * (leastNetCost(tariffs[counter], multipliers[counter], low, high) - leastNetCosts[counter]);
          }
          hash = (Math.imul(hash, 0x01000193) + value) | 0;
        }
        if (estimate >= cutoff) continue;
        labels[own + Label.Entry] = next;

        let slot = (Math.imul(hash, 0x9e3779b1) >>> 8) & mask;
        while (slots[slot] !== 0 && !this.isTwin(slots[slot] - 1, count)) slot = (slot + 1) & mask;
        if (slots[slot] === 0) slots[slot] = ++count;
        else if (estimates[slots[slot] - 1] <= estimate) continue;
        const label = slots[slot] - 1;
        estimates[label] = estimate;
        labels[label * size + Label.State] = target;
        labels[label * size + Label.Cost] = cost;
        labels[label * size + Label.Parent] = parent;
        labels[label * size + Label.Fare] = fare;
      }
    }
    this.count = count;
  }

  private isTwin(left: number, right: number): boolean {
    const { labels, size } = this;
    let word = Label.Values;
    while (word < size && labels[left * size + word] === labels[right * size + word]) word++;
    return word === size && labels[left * size + Label.Entry] === labels[right * size + Label.Entry];
  }

  /** Drops all but the `width` best of the labels from `first` on. */
  private keepBest(first: number, width: number): void {
    const { labels, estimates, ranks, size, count } = this;
    if (count - first <= width) return;
    for (let label = first; label < count; label++) ranks[label - first] = estimates[label];
    const threshold = select(ranks, count - first, width - 1);
    let ties = width;
    for (let label = first; label < count; label++) if (estimates[label] < threshold) ties--;
    let kept = first;
    for (let label = first; label < count; label++) {
      if (estimates[label] < threshold || (estimates[label] === threshold && ties-- > 0)) {
        for (let word = 0; word < size; word++) labels[kept * size + word] = labels[label * size + word];
        estimates[kept++] = estimates[label];
      } else if (estimates[label] < this.bound) {
        this.bound = estimates[label];
      }
    }
    this.count = kept;
  }

  private reserve(count: number): void {
    if (count * this.size > this.labels.length) this.labels = grown(this.labels, count * this.size);
    if (count <= this.estimates.length) return;
    this.estimates = grown(this.estimates, count);
    this.ranks = new Float64Array(this.estimates.length);
  }
}

/** The value that sorting the first `length` would put at `rank`, by Hoare's selection. It reorders them. */
function select(values: Float64Array, length: number, rank: number): number {
  for (let low = 0, high = length - 1; low < high;) {
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const value = values[left];
      values[left++] = values[right];
      values[right--] = value;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else break;
  }
  return values[rank];
}
