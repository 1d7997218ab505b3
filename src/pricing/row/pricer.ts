import type { Random } from "../../support/random.js";
import { cheapestValue, costAt, envelopeOf, leastNetCost } from "../tariffs.js";
import type { PricingTuning } from "../tuning.js";
import { Beam, type FilledTable } from "./beam.js";
import type { Path, RowGraph } from "./graph.js";
import { Edge, Kernel, LARGEST_SUM, UNREACHABLE } from "./kernel.js";
import { Subgraph } from "./subgraph.js";
import { Trellis, TrellisScratch } from "./trellis.js";

/** A step that pauses whenever its time is up. */
export type Task<Value = void> = Generator<"paused", Value>;

/** What all pricers of one thread share, since only one works at a time. */
export class Workshop {
  readonly kernel: Kernel;
  readonly beam = new Beam();
  readonly scratch = new TrellisScratch();
  /** The work so far: a measure of time that is the same in every run. */
  work = 0;

  constructor(
    readonly tuning: PricingTuning,
    /** The estimated work that exact counters may cost at each position. */
    readonly exactWork: number,
    readonly random: Random,
    readonly shouldPause: () => boolean,
  ) {
    this.kernel = new Kernel(tuning.vectorKernel);
  }
}

/**
 * Finds the cheapest path of one row at given prices of the links. Counters start relaxed, each with a Lagrangian
 * multiplier, and become exact when paths keep breaking them (decremental state-space relaxation). A beam makes paths
 * that respect the relaxed ones.
 *
 * A path's *price* is its cost, plus the price of what it adds to the links at the subgraph's free positions.
 */
export class Pricer implements FilledTable {
  readonly subgraph: Subgraph;
  readonly trellis: Trellis;
  /** A 1 for each allowed letter. After allowing more, call `restrict`; after allowing fewer, that only saves time. */
  readonly allowed: Uint8Array;
  /** After `cheapest`: no path has a lower price. */
  bound = 0;
  /** The counters that are not exact, and not `linear` either: on one piece of their tariff whatever the path. */
  relaxed: readonly number[] = [];
  readonly multipliers: Float64Array;
  readonly cheapestValues: Float64Array;
  readonly leastNetCosts: Float64Array;
  scale = 1;
  private linear: readonly number[] = [];
  private isEmpty = false;
  /** The counters to make exact, in the order in which they proved to matter. */
  private readonly wanted: number[] = [];
  private readonly breaches: Int32Array;
  private readonly lastSteps: Float64Array;
  private readonly leastMultipliers: readonly number[];
  private readonly mostMultipliers: readonly number[];
  /** By counter: what each step pays in the table, and its value on the last path. */
  private readonly stepPrices: Float64Array;
  private readonly values: Int32Array;
  /** By bundle: its cheapest move, the price of that, and that with the steps' prices. */
  private readonly bestMoves: Int32Array;
  private readonly movePrices: Float64Array;
  private readonly bundlePrices: Float64Array;
  /** By position: the fare of the last path, and the greatest cost of a fare. */
  private readonly fares: Int32Array;
  private readonly dearestFares: Float64Array;
  /** What every path pays beside its entry in the table. */
  private offset = 0;
  /** The price of the last path. */
  private price = 0;

  constructor(
    readonly graph: RowGraph,
    private readonly workshop: Workshop,
  ) {
    const { tariffs, firstFare, fareCosts } = graph;
    this.subgraph = new Subgraph(graph);
    this.trellis = new Trellis(this.subgraph, workshop.scratch);
    this.allowed = new Uint8Array(graph.kindOfLetter.length).fill(1);
    [this.multipliers, this.cheapestValues, this.leastNetCosts, this.stepPrices, this.lastSteps] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(tariffs.length),
    );
    this.breaches = new Int32Array(tariffs.length);
    this.values = new Int32Array(tariffs.length);
    this.bestMoves = new Int32Array(graph.firstMove.length - 1);
    this.movePrices = new Float64Array(this.bestMoves.length);
    this.bundlePrices = new Float64Array(this.bestMoves.length);
    this.fares = new Int32Array(graph.positionCount);
    this.dearestFares = Float64Array.from(this.fares, (_, position) =>
      fareCosts.subarray(firstFare[position], firstFare[position + 1]).reduce((most, cost) => Math.max(most, cost), 0),
    );
    // Beyond the slope at an end of the tariff, a multiplier helps only if paths can pass that end.
    const hasPath = this.subgraph.restrict(this.allowed);
    const reach = (counter: number, ahead: Int32Array): number =>
      hasPath ? this.subgraph.fixedValues[counter] + ahead[counter] : 0;
    const envelopes = tariffs.map(envelopeOf);
    this.leastMultipliers = envelopes.map(({ corners, slopes }, counter) =>
      reach(counter, this.subgraph.leastAhead) < corners[0] ? -Infinity : Math.min(0, slopes.at(0) ?? 0),
    );
    this.mostMultipliers = envelopes.map(({ corners, slopes }, counter) =>
      reach(counter, this.subgraph.mostAhead) > corners.at(-1)! ? Infinity : Math.max(0, slopes.at(-1) ?? 0),
    );
  }

  get words(): Int32Array {
    return this.workshop.kernel.words;
  }

  get prices(): number {
    return this.workshop.kernel.prices;
  }

  /** Starts from what another pricer of the same row has learnt about the counters. */
  learnFrom({ multipliers, wanted }: Pricer): void {
    this.multipliers.set(multipliers);
    for (const counter of wanted) if (!this.wanted.includes(counter)) this.wanted.push(counter);
  }

  /** Prepares for the letters that are `allowed` now. False if that shows that there is no path. */
  restrict(): boolean {
    const { subgraph } = this;
    this.isEmpty = !subgraph.restrict(this.allowed);
    this.workshop.work += subgraph.work;
    this.lastSteps.fill(0);
    if (this.isEmpty) return false;
    this.linear = [...this.graph.tariffs.keys()].filter((counter) => {
      const low = subgraph.fixedValues[counter] + subgraph.leastAhead[counter];
      const high = subgraph.fixedValues[counter] + subgraph.mostAhead[counter];
      const piece = this.graph.tariffs[counter].find(({ first, last }) => first <= low && high <= last);
      if (piece) this.stepPrices[counter] = piece.slope;
      return piece !== undefined;
    });
    this.rebuild(this.chooseExact());
    return !this.isEmpty;
  }

  /**
   * The cheapest path found with a price below `cutoff`. It runs the dynamic program up to `passes` times, with
   * better multipliers each time, and stops once the `bound` shows that the path is the cheapest.
   */
  cheapest(linkPrices: Float64Array, cutoff: number, beamWidth: number, passes: number): Path | undefined {
    let best: Path | undefined;
    this.bound = -Infinity;
    if (!this.isEmpty) this.priceMoves(linkPrices);
    for (let pass = 1; pass <= passes; pass++) {
      const relaxedBound = this.isEmpty ? Infinity : this.fillTable();
      // Rounding loses less than one unit of the table at each position, and at the end.
      const precision = (this.subgraph.to - this.subgraph.from + 2) / this.scale;
      this.bound = Math.max(this.bound, relaxedBound);
      if (this.bound >= cutoff - precision) break;
      this.trace();
      const path = this.assemble(cutoff);
      if (path) [best, cutoff] = [path, this.price];
      if (this.bound >= cutoff - precision) break;

      const slopes = this.relaxed.map((counter) => this.slopeOf(counter));
      const breached = this.relaxed.filter((counter) => this.isBreached(counter));
      if (pass === passes || cutoff === Infinity || pass === 1) {
        const { beam } = this.workshop;
        const found = beam.search(this, beamWidth, (cutoff - precision - this.offset) * this.scale, this.fares);
        this.workshop.work += beam.work;
        this.bound = Math.max(this.bound, this.offset + beam.bound / this.scale);
        const path = found ? this.assemble(cutoff) : undefined;
        if (path) [best, cutoff] = [path, this.price];
      }
      this.adjustMultipliers(slopes, cutoff < Infinity ? cutoff - relaxedBound : this.spread());
      this.countBreaches(breached, cutoff === Infinity);
      if (this.bound >= cutoff - 2 * precision) break;
    }
    return best;
  }

  /** Any path, as cheap as comes easily. If it finds none, `bound` is `Infinity` where none exists. */
  *anyPath(linkPrices: Float64Array): Task<Path | undefined> {
    const { beamWidth, attempts } = this.workshop.tuning;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const path = this.cheapest(linkPrices, Infinity, beamWidth << (attempt >> 2), 1);
      if (this.workshop.shouldPause()) yield "paused";
      if (path || this.bound === Infinity) return path;
    }
    return undefined;
  }

  private chooseExact(): number[] {
    const wanted = this.wanted.filter((counter) => !this.linear.includes(counter));
    return this.trellis.choose(wanted, this.workshop.exactWork);
  }

  private rebuild(exact: readonly number[]): void {
    this.isEmpty = !this.trellis.build(exact);
    this.workshop.work += this.trellis.buildWork;
    this.relaxed = [...this.graph.tariffs.keys()].filter(
      (counter) => !exact.includes(counter) && !this.linear.includes(counter),
    );
    for (const counter of exact) this.stepPrices[counter] = 0;
  }

  private priceMoves(linkPrices: Float64Array): void {
    const { firstBundle, firstMove, moveLetters, moveCosts, firstEntry, entries } = this.graph;
    const { allowed, bestMoves, movePrices } = this;
    const [first, end] = [firstBundle[this.subgraph.from], firstBundle[this.subgraph.to]];
    for (let bundle = first; bundle < end; bundle++) {
      let least = Infinity;
      for (let move = firstMove[bundle]; move < firstMove[bundle + 1]; move++) {
        if (allowed[moveLetters[move]] === 0) continue;
        let price = moveCosts[move];
        for (let entry = firstEntry[move]; entry < firstEntry[move + 1]; entry += 2) {
          price += linkPrices[entries[entry]] * entries[entry + 1];
        }
        if (price >= least) continue;
        least = price;
        bestMoves[bundle] = move;
      }
      movePrices[bundle] = least;
    }
    this.workshop.work += 200 + 5 * (firstMove[end] - firstMove[first]);
  }

  /** Runs the dynamic program on prices that are rounded down, and gives the bound that follows. */
  private fillTable(): number {
    const { trellis, subgraph, bundlePrices } = this;
    const { firstFare, fareBundles, fareCosts } = this.graph;
    const { finalEntries, finalCosts } = trellis;
    const { kernel } = this.workshop;
    this.priceCounters();
    let largestFinal = 0;
    for (let index = 0; index < finalCosts.length; index++)
      largestFinal = Math.max(largestFinal, Math.abs(finalCosts[index]));
    const scale = (this.scale = (LARGEST_SUM - subgraph.to) / (this.priceBundles() + largestFinal + 1));

    kernel.begin(trellis.tableSize, fareCosts.length, trellis.edges.length);
    const { words, prices } = kernel;
    for (let fare = firstFare[subgraph.from], end = firstFare[subgraph.to]; fare < end; fare++) {
      const price = bundlePrices[fareBundles[fare]];
      words[prices + fare] = price === Infinity ? UNREACHABLE : Math.floor((price + fareCosts[fare]) * scale);
    }
    for (let index = 0; index < finalCosts.length; index++)
      words[finalEntries[index]] = Math.floor(finalCosts[index] * scale);
    kernel.relax(trellis.edges);
    this.workshop.work += trellis.passWork + 4 * (firstFare[subgraph.to] - firstFare[subgraph.from]);
    return words[trellis.startEntry] > 2 * LARGEST_SUM ? Infinity : this.offset + words[trellis.startEntry] / scale;
  }

  /** A counter that is not exact pays its multiplier for each step, and once the least that its tariff can add. */
  private priceCounters(): void {
    const { tariffs } = this.graph;
    const { fixedCost, fixedValues, leastAhead, mostAhead } = this.subgraph;
    this.offset = fixedCost;
    for (let counter = 0; counter < tariffs.length; counter++) {
      if (this.trellis.exact.includes(counter)) continue;
      if (!this.linear.includes(counter)) this.stepPrices[counter] = this.multipliers[counter];
      const price = this.stepPrices[counter];
      const low = fixedValues[counter] + leastAhead[counter];
      const high = fixedValues[counter] + mostAhead[counter];
      this.cheapestValues[counter] = cheapestValue(tariffs[counter], price, (low + high) >> 1, low, high);
      this.leastNetCosts[counter] = leastNetCost(tariffs[counter], price, low, high);
      this.offset += price * fixedValues[counter] + this.leastNetCosts[counter];
    }
  }

  /** Gives the most that the fares of a path can add up to in size. */
  private priceBundles(): number {
    const { firstBundle, steps } = this.graph;
    const { bundlePrices, movePrices, stepPrices } = this;
    const { from, to } = this.subgraph;
    for (let bundle = firstBundle[from]; bundle < firstBundle[to]; bundle++) bundlePrices[bundle] = movePrices[bundle];
    for (let counter = 0; counter < stepPrices.length; counter++) {
      if (stepPrices[counter] === 0) continue;
      for (let bundle = firstBundle[from]; bundle < firstBundle[to]; bundle++) {
        bundlePrices[bundle] += stepPrices[counter] * steps[bundle * stepPrices.length + counter];
      }
    }
    let total = 0;
    for (let position = from; position < to; position++) {
      let largest = 0;
      for (let bundle = firstBundle[position]; bundle < firstBundle[position + 1]; bundle++) {
        if (bundlePrices[bundle] < Infinity) largest = Math.max(largest, Math.abs(bundlePrices[bundle]));
      }
      total += largest + this.dearestFares[position];
    }
    return total;
  }

  /** Follows the table's cheapest path, and writes its fares. */
  private trace(): void {
    const { words, prices, fares } = this;
    const { edges, edgeEnds, edgeTargets } = this.trellis;
    let entry = this.trellis.startEntry;
    for (let position = this.subgraph.from, state = 0; position < this.subgraph.to; position++) {
      for (let edge = edgeEnds.items[state + 1]; ; edge += Edge.Size) {
        const next = edges[edge + Edge.Source] + entry - edges[edge + Edge.Start];
        if (entry < edges[edge + Edge.Start] || entry >= edges[edge + Edge.Stop]) continue;
        if (words[next] + words[prices + edges[edge + Edge.Fare]] !== words[entry]) continue;
        fares[position] = edges[edge + Edge.Fare];
        state = edgeTargets.items[edge / Edge.Size];
        entry = next;
        break;
      }
    }
  }

  /** Works out the counters' values and the price of the path with the current fares. Gives it if below `cutoff`. */
  private assemble(cutoff: number): Path | undefined {
    const { fareBundles, fareCosts, moveCosts, steps, tariffs } = this.graph;
    const { subgraph, fares, values, bestMoves } = this;
    let cost = subgraph.fixedCost;
    let price = 0;
    values.set(subgraph.fixedValues);
    for (let position = subgraph.from; position < subgraph.to; position++) {
      const bundle = fareBundles[fares[position]];
      cost += fareCosts[fares[position]] + moveCosts[bestMoves[bundle]];
      price += this.movePrices[bundle] - moveCosts[bestMoves[bundle]];
      for (let counter = 0; counter < values.length; counter++)
        values[counter] += steps[bundle * values.length + counter];
    }
    for (let counter = 0; counter < values.length; counter++) cost += costAt(tariffs[counter], values[counter]);
    this.price = cost + price;
    this.workshop.work += 30 * (subgraph.to - subgraph.from);
    if (this.price >= cutoff) return undefined;
    const moves = subgraph.fixedMoves.slice();
    for (let position = subgraph.from; position < subgraph.to; position++)
      moves[position] = bestMoves[fareBundles[fares[position]]];
    return { moves, cost };
  }

  /** A subgradient of the bound in a counter's multiplier, at the last path. */
  private slopeOf(counter: number): number {
    const value = this.values[counter];
    return value - cheapestValue(this.graph.tariffs[counter], this.multipliers[counter], value, -Infinity, Infinity);
  }

  /** Whether the table priced a counter of the last path below its true cost. */
  private isBreached(counter: number): boolean {
    const value = this.values[counter];
    const net = leastNetCost(this.graph.tariffs[counter], this.multipliers[counter], value, value);
    return (net - this.leastNetCosts[counter]) * this.scale > 1;
  }

  /**
   * Polyak's step, which aims to raise the bound by `gap`. That overshoots when the best path known is poor, so a step
   * is also held to half the last one if it turns back, and to a little more than that one if not.
   */
  private adjustMultipliers(slopes: readonly number[], gap: number): void {
    const norm = slopes.reduce((total, slope) => total + slope * slope, 0);
    if (norm === 0) return;
    this.relaxed.forEach((counter, rank) => {
      if (slopes[rank] === 0) return;
      const last = this.lastSteps[counter];
      const most =
        last === 0 ? Infinity : Math.abs(last) * (last * slopes[rank] < 0 ? 0.5 : this.workshop.tuning.stepGrowth);
      const step = (this.lastSteps[counter] =
        Math.sign(slopes[rank]) * Math.min(most, (gap * Math.abs(slopes[rank])) / norm));
      const multiplier = this.multipliers[counter] + step;
      this.multipliers[counter] = Math.max(
        this.leastMultipliers[counter],
        Math.min(this.mostMultipliers[counter], multiplier),
      );
    });
  }

  /** A guess at the gap while no path is known: a few positions' worth of the prices. */
  private spread(): number {
    return (3 * LARGEST_SUM) / this.scale / (this.subgraph.to - this.subgraph.from + 1);
  }

  /** Wants the counter that was breached most, once that is often enough or `isUrgent`. */
  private countBreaches(breached: readonly number[], isUrgent: boolean): void {
    const { breaches, wanted } = this;
    const { leastAhead, mostAhead } = this.subgraph;
    const unwanted = breached.filter((counter) => !wanted.includes(counter));
    for (const counter of unwanted) breaches[counter]++;
    const width = (counter: number): number => mostAhead[counter] - leastAhead[counter];
    const worst = unwanted.sort((left, right) => breaches[right] - breaches[left] || width(right) - width(left)).at(0);
    if (worst === undefined || (breaches[worst] < this.workshop.tuning.breaches && !isUrgent)) return;
    wanted.push(worst);
    const exact = this.chooseExact();
    if (exact.includes(worst)) this.rebuild(exact);
  }
}
