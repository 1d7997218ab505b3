import { grown, IntegerList } from "../../support/arrays.js";
import { costAt } from "../tariffs.js";
import { Edge, LANES } from "./kernel.js";
import type { Subgraph } from "./subgraph.js";

/** The work of an edge apart from its vectors, when it is relaxed and when it is built. */
const EDGE_WORK = 3;
const BUILDING_WORK = 35;

/** The words of an exact counter: its number, its least and most allowed value, and its band at the next position. */
const enum Axis {
  Counter,
  Least,
  Most,
  Low,
  Width,
  Size,
}

/**
 * A subgraph laid out for the kernel, with some counters exact. A state is a node with the values of all those counters
 * but the widest, and owns a block of the table: an entry for each value in the band that the widest can have there.
 * An entry comes to hold the least cost from there to the end. Blocks are padded so that edges may cover whole vectors;
 * an entry in the padding is unreachable, or the true cost of some completion.
 */
export class Trellis {
  /** The counters that are exact, the widest first. */
  exact: readonly number[] = [];
  tableSize = 0;
  /** The entry that every path starts at. */
  startEntry = 0;
  /**
   * In the kernel's format, last state first. Those of a state are `edgeEnds[state + 1]..edgeEnds[state]`, in words.
   */
  edges: Int32Array = new Int32Array(0);
  readonly edgeEnds = new IntegerList();
  /** By edge, and by state. */
  readonly edgeTargets = new IntegerList();
  readonly stateNodes = new IntegerList();
  /** The entries at which a path may end, and what the exact counters then cost. */
  readonly finalEntries: number[] = [];
  readonly finalCosts: number[] = [];
  /** The work of one pass of the kernel, and of the last `build`. */
  passWork = 0;
  buildWork = 0;
  private readonly edgeWords = new IntegerList();

  constructor(
    private readonly subgraph: Subgraph,
    private readonly scratch: TrellisScratch,
  ) {}

  /**
   * Which of the `wanted` counters to make exact within `mostWork` for each position: first the widest, which costs
   * least for its width as it lies along the vectors, and then the others from the narrowest up.
   */
  choose(wanted: readonly number[], mostWork: number): number[] {
    const { from, to } = this.subgraph;
    const bands = wanted.map((counter) => this.bandOf(counter)).sort((left, right) => left.size - right.size);
    let exact: Band[] = [];
    for (const band of [...bands.slice(-1), ...bands.slice(0, -1)]) {
      const trial = [...exact, band].sort((left, right) => right.size - left.size);
      let work = 0;
      for (let position = from; position < to; position++) {
        let factor = EDGE_WORK + trial[0].widths[position - from] / LANES;
        for (let index = 1; index < trial.length; index++) factor *= trial[index].widths[position - from];
        work += factor * this.subgraph.arcCount(position);
      }
      if (work <= mostWork * (to - from)) exact = trial;
    }
    return exact.map(({ counter }) => counter);
  }

  /** False if the exact counters leave no path. */
  build(exact: readonly number[]): boolean {
    this.exact = exact;
    const firstFinal = this.expand();
    this.layOut(firstFinal);
    this.buildWork = BUILDING_WORK * this.scratch.targets.length;
    return this.startEntry > 0;
  }

  /** The values that a counter can have at each position, as far as each position alone can tell. */
  private bandOf(counter: number): Band {
    const { graph, from, to, fixedValues, openMoves } = this.subgraph;
    const tariff = graph.tariffs[counter];
    const [lows, highs] = [[fixedValues[counter]], [fixedValues[counter]]];
    for (let position = from; position < to; position++) {
      let least = Infinity;
      let most = 0;
      for (let bundle = graph.firstBundle[position]; bundle < graph.firstBundle[position + 1]; bundle++) {
        if (openMoves[bundle] === 0) continue;
        const step = graph.steps[bundle * fixedValues.length + counter];
        least = Math.min(least, step);
        most = Math.max(most, step);
      }
      lows.push(lows[position - from] + least);
      highs.push(highs[position - from] + most);
    }
    const missing = Math.max(0, tariff[0].first - lows[to - from]);
    const spare = tariff[tariff.length - 1].last - lows[to - from];
    const fullWidth = highs[to - from] - lows[to - from];
    const widths = lows.map((low, index) => {
      const width = highs[index] - low;
      const skipped = Math.max(0, missing - (fullWidth - width));
      lows[index] += skipped;
      return Math.max(1, Math.min(width, spare) - skipped + 1);
    });
    return { counter, lows, widths, size: widths.reduce((total, width) => total + width) };
  }

  /** Goes forwards and makes the states with their bands and arcs. Gives the first state at the end. */
  private expand(): number {
    const { graph, from, to, start, fixedValues } = this.subgraph;
    const { lows, highs, values, firstArc, targets } = this.scratch.clear();
    const bands = this.exact.slice(1).map((counter) => this.bandOf(counter));
    const axes = new Int32Array(this.exact.length * Axis.Size);
    this.exact.forEach((counter, rank) => {
      const tariff = graph.tariffs[counter];
      axes.set([counter, tariff[0].first, tariff[tariff.length - 1].last], rank * Axis.Size);
    });
    this.stateNodes.length = 0;
    this.stateNodes.push(start);
    lows.push(this.exact.length > 0 ? fixedValues[this.exact[0]] : 0);
    highs.push(lows.items[0]);
    for (const { counter } of bands) values.push(fixedValues[counter]);
    for (let position = from; position < to; position++) {
      let slotCount = graph.firstNode[position + 2] - graph.firstNode[position + 1];
      for (let rank = 1; rank <= bands.length; rank++) {
        axes[rank * Axis.Size + Axis.Low] = bands[rank - 1].lows[position + 1 - from];
        slotCount *= axes[rank * Axis.Size + Axis.Width] = bands[rank - 1].widths[position + 1 - from];
      }
      this.expandPosition(position, axes, slotCount);
    }
    firstArc.push(targets.length);
    return firstArc.length - 1;
  }

  /** Gives arcs to the states that have none yet. A state at the next position has one of `slotCount` slots. */
  private expandPosition(position: number, axes: Int32Array, slotCount: number): void {
    const { graph, start, arcEnds, leastAhead, mostAhead } = this.subgraph;
    const { arcTargets, arcFares, fareBundles, steps } = graph;
    const { scratch } = this;
    const arcs = this.subgraph.arcs.items;
    const counters = graph.tariffs.length;
    const outerCount = Math.max(0, this.exact.length - 1);
    const inner = this.exact.length > 0 ? this.exact[0] : -1;
    const firstTarget = graph.firstNode[position + 1];
    const end = this.stateNodes.length;
    let mostArcs = 0;
    for (let state = scratch.firstArc.length; state < end; state++) {
      mostArcs += arcEnds[this.stateNodes.items[state]] - arcEnds[this.stateNodes.items[state] + 1];
    }
    const slots = scratch.slots(slotCount);
    const stateNodes = reserved(this.stateNodes, end + mostArcs);
    const lows = reserved(scratch.lows, end + mostArcs);
    const highs = reserved(scratch.highs, end + mostArcs);
    const values = reserved(scratch.values, (end + mostArcs) * outerCount);
    const firstArc = reserved(scratch.firstArc, end);
    const targets = reserved(scratch.targets, scratch.targets.length + mostArcs);
    const fares = reserved(scratch.fares, scratch.targets.length + mostArcs);
    let stateCount = end;
    let arcCount = scratch.targets.length;
    for (let state = scratch.firstArc.length; state < end; state++) {
      firstArc[state] = arcCount;
      eachArc: for (
        let index = arcEnds[stateNodes[state] + 1], last = arcEnds[stateNodes[state]];
        index < last;
        index++
      ) {
        const fare = arcFares[arcs[index]];
        const node = arcTargets[arcs[index]];
        const step = fareBundles[fare] * counters;
        const ahead = (node - start) * counters;
        let slot = node - firstTarget;
        for (let rank = 0, axis = Axis.Size; rank < outerCount; rank++, axis += Axis.Size) {
          const counter = axes[axis + Axis.Counter];
          const value = values[state * outerCount + rank] + steps[step + counter];
          if (value + leastAhead[ahead + counter] > axes[axis + Axis.Most]) continue eachArc;
          if (value + mostAhead[ahead + counter] < axes[axis + Axis.Least]) continue eachArc;
          values[stateCount * outerCount + rank] = value;
          slot = slot * axes[axis + Axis.Width] + value - axes[axis + Axis.Low];
        }
        let low = 0;
        let high = 0;
        if (inner >= 0) {
          low = Math.max(lows[state] + steps[step + inner], axes[Axis.Least] - mostAhead[ahead + inner]);
          high = Math.min(highs[state] + steps[step + inner], axes[Axis.Most] - leastAhead[ahead + inner]);
          if (low > high) continue;
        }
        let target = slots[slot];
        if (target === 0) {
          target = slots[slot] = stateCount++;
          stateNodes[target] = node;
          lows[target] = low;
          highs[target] = high;
        } else {
          if (low < lows[target]) lows[target] = low;
          if (high > highs[target]) highs[target] = high;
        }
        targets[arcCount] = target;
        fares[arcCount++] = fare;
      }
    }
    this.stateNodes.length = stateCount;
    scratch.firstArc.length = end;
    scratch.targets.length = arcCount;
  }

  /** Goes backwards, narrows each band to what can reach the end, and makes the blocks and the edges. */
  private layOut(firstFinal: number): void {
    const { fareBundles, steps, tariffs } = this.subgraph.graph;
    const stateCount = this.stateNodes.length;
    const [lows, highs, firstArc, targets, fares] = [
      this.scratch.lows.items,
      this.scratch.highs.items,
      this.scratch.firstArc.items,
      this.scratch.targets.items,
      this.scratch.fares.items,
    ];
    const blocks = this.scratch.slots(stateCount);
    const edges = reserved(this.edgeWords, this.scratch.targets.length * Edge.Size);
    const edgeTargets = reserved(this.edgeTargets, this.scratch.targets.length);
    const edgeEnds = reserved(this.edgeEnds, stateCount + 1);
    const inner = this.exact.length > 0 ? this.exact[0] : -1;
    const counters = tariffs.length;
    let size = LANES;
    let word = 0;
    let lanes = 0;
    this.finalEntries.length = this.finalCosts.length = 0;
    edgeEnds.fill(0, firstFinal, stateCount + 1);
    for (let state = stateCount - 1; state >= firstFinal; state--) {
      blocks[state] = size;
      size += ((highs[state] - lows[state]) | (LANES - 1)) + 1 + LANES;
      this.addFinals(state, blocks[state]);
    }
    for (let state = firstFinal - 1; state >= 0; state--) {
      let low = highs[state] + 1;
      let high = lows[state] - 1;
      for (let arc = firstArc[state]; arc < firstArc[state + 1]; arc++) {
        if (blocks[targets[arc]] === 0) continue;
        const step = inner < 0 ? 0 : steps[fareBundles[fares[arc]] * counters + inner];
        low = Math.min(low, lows[targets[arc]] - step);
        high = Math.max(high, highs[targets[arc]] - step);
      }
      low = lows[state] = Math.max(low, lows[state]);
      high = highs[state] = Math.min(high, highs[state]);
      if (low <= high) {
        blocks[state] = size;
        for (let arc = firstArc[state]; arc < firstArc[state + 1]; arc++) {
          const target = targets[arc];
          const shift = low - lows[target] + (inner < 0 ? 0 : steps[fareBundles[fares[arc]] * counters + inner]);
          const first = Math.max(0, -shift);
          const last = Math.min(high - low, highs[target] - lows[target] - shift);
          if (blocks[target] === 0 || first > last) continue;
          edgeTargets[word / Edge.Size] = target;
          edges[word + Edge.Start] = size + (first & -LANES);
          edges[word + Edge.Source] = blocks[target] + (first & -LANES) + shift;
          edges[word + Edge.Stop] = size + (last | (LANES - 1)) + 1;
          edges[word + Edge.Fare] = fares[arc];
          lanes += edges[word + Edge.Stop] - edges[word + Edge.Start];
          word += Edge.Size;
        }
        size += ((high - low) | (LANES - 1)) + 1 + LANES;
      }
      edgeEnds[state] = word;
    }
    this.edges = edges.subarray(0, word);
    this.tableSize = size;
    this.startEntry = blocks[0];
    this.passWork = (EDGE_WORK * word) / Edge.Size + lanes / LANES;
  }

  private addFinals(state: number, block: number): void {
    const { tariffs } = this.subgraph.graph;
    const { lows, highs, values } = this.scratch;
    const { exact } = this;
    let outerCost = 0;
    for (let rank = 1; rank < exact.length; rank++) {
      outerCost += costAt(tariffs[exact[rank]], values.items[state * (exact.length - 1) + rank - 1]);
    }
    for (let value = lows.items[state]; value <= highs.items[state]; value++) {
      const cost = outerCost + (exact.length > 0 ? costAt(tariffs[exact[0]], value) : 0);
      if (cost === Infinity) continue;
      this.finalEntries.push(block + value - lows.items[state]);
      this.finalCosts.push(cost);
    }
  }
}

/** By position from the subgraph's `from`: a counter's least value, and how many values it can have. */
interface Band {
  readonly counter: number;
  readonly lows: readonly number[];
  readonly widths: readonly number[];
  readonly size: number;
}

/** The lists that a trellis needs only while it is built, so all rows share them. */
export class TrellisScratch {
  /** By state: its band, the values of its other exact counters, and its first arc. */
  readonly lows = new IntegerList();
  readonly highs = new IntegerList();
  readonly values = new IntegerList();
  readonly firstArc = new IntegerList();
  readonly targets = new IntegerList();
  readonly fares = new IntegerList();
  private readonly zeros = new IntegerList();

  clear(): this {
    for (const list of [this.lows, this.highs, this.values, this.firstArc, this.targets, this.fares]) list.length = 0;
    return this;
  }

  /** That many zeros, valid until the next call. */
  slots(count: number): Int32Array {
    return reserved(this.zeros, count).fill(0, 0, count);
  }
}

/** The items of a list, with room for this many. */
function reserved(list: IntegerList, capacity: number): Int32Array {
  if (capacity > list.items.length) list.items = grown(list.items, capacity);
  return list.items;
}
