import { REJECT } from "../../constraints/regular/automaton.js";
import { grown } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";
import type { SearchTuning } from "../tuning.js";
import { Bits, type Cycle } from "./cycle.js";
import type { Penalties } from "./penalties.js";

const enum Mask {
  Letter = (1 << Bits.Letter) - 1,
  History = (1 << Bits.History) - 1,
}

/**
 * Local search that always keeps the cycle's rules. A move replaces a window by its cheapest path at the
 * quotas' current prices. Quotas that stay broken grow dearer, as in Morris's breakout method (AAAI 1993).
 * A *point* is `state << Bits.History | history`.
 */
export class CycleWalk {
  private readonly letters: Int32Array;
  /** The nodes of all the paths so far: a measure of work. */
  nodeCount = 0;
  private moves = 0;
  private started = false;
  /** The point after each position. */
  private readonly points: Int32Array;
  /** The nodes that `expand` made, layer by layer, and the range of the last layer. */
  private nodePoints = new Int32Array(0);
  private nodeParents = new Int32Array(0);
  private nodeCosts = new Float64Array(0);
  private lastLayer = 0;
  private nodesUsed = 0;
  private readonly nodeOfPoint: Int32Array;
  private readonly prices = new Float64Array(1 << Bits.Letter);

  constructor(
    private readonly cycle: Cycle,
    private readonly penalties: Penalties,
    private readonly random: Random,
    private readonly tuning: SearchTuning,
  ) {
    this.letters = new Int32Array(cycle.length);
    this.points = new Int32Array(cycle.length);
    this.nodeOfPoint = new Int32Array(cycle.stateCount << Bits.History);
    this.reserve(1);
  }

  /** The letters, row by row. Each may run on past its row's end. */
  rows(): Int32Array[] {
    return this.cycle.offsets.map((offset) => this.letters.subarray(offset));
  }

  restart(): void {
    if (this.started) this.takeAll(-1);
    this.started = false;
    this.penalties.reset();
  }

  /** Makes one move; true if the letters then meet every quota. */
  step(): boolean {
    if (this.started) this.move();
    else this.start();
    return this.started && this.penalties.violations === 0;
  }

  private takeAll(sign: number): void {
    this.letters.forEach((letter, position) => this.penalties.change((position << Bits.Letter) | letter, sign));
  }

  /** Finds a random point that the last position can have, and tries to close a random cycle through it. */
  private start(): void {
    const { length, memory, isRing } = this.cycle;
    const lead = isRing ? 0 : 2 * memory;
    this.expand(length - (lead % length), lead, lead, 0);
    if (this.lastLayer === this.nodesUsed) return;
    const point = this.nodePoints[this.lastLayer + this.random.below(this.nodesUsed - this.lastLayer)];
    this.expand(0, length, length, point);
    if (this.endAt(point) < 0) return;
    this.adopt(this.endAt(point), 0, length);
    this.takeAll(1);
    this.started = true;
  }

  private move(): void {
    const { points, random, tuning } = this;
    const { length, memory } = this.cycle;
    const first = random.below(length);
    const free = 1 + random.below(tuning.walkWindow * memory);
    const steps = Math.min(length, free + memory);
    this.expand(first, free, steps, points[(first + length - 1) % length]);
    const node = this.endAt(points[(first + steps - 1) % length]);
    if (this.exchange(node, first, steps, 1) < 1e-9) this.adopt(node, first, steps);
    else this.exchange(node, first, steps, -1);
    if (++this.moves % tuning.movesPerReweighing === 0) this.penalties.reweigh(tuning.penaltyDecay);
  }

  /** Finds the cheapest path from a point to each that it can reach, changing only the first `free` steps. */
  private expand(first: number, free: number, steps: number, from: number): void {
    const { nodeOfPoint, prices } = this;
    const { length, transitions, symbolCount, symbols, allowed } = this.cycle;
    this.nodePoints[0] = from;
    this.nodeCosts[0] = 0;
    let layer = 0;
    let used = 1;
    for (let step = 0; step < steps; step++) {
      const position = (first + step) % length;
      const candidates = step < free ? -1 : 1 << this.letters[position];
      if (step < free) this.setPrices(position);
      else prices[this.letters[position]] = 0;
      const nextLayer = used;
      this.reserve(used + ((used - layer) << Bits.Letter));
      const { nodePoints, nodeParents, nodeCosts } = this;
      for (let node = layer; node < nextLayer; node++) {
        const point = nodePoints[node];
        const arcs = (point >> Bits.History) * symbolCount;
        let bits = allowed[(position << Bits.History) | (point & Mask.History)] & candidates;
        while (bits !== 0) {
          const letter = 31 - Math.clz32(bits);
          bits ^= 1 << letter;
          const state = transitions[arcs + symbols[(position << Bits.Letter) | letter]];
          if (state === REJECT) continue;
          const target = (state << Bits.History) | ((point & Mask.Letter) << Bits.Letter) | letter;
          const cost = nodeCosts[node] + prices[letter];
          let child = nodeOfPoint[target];
          if (child < nextLayer || child >= used || nodePoints[child] !== target) {
            child = nodeOfPoint[target] = used++;
            nodePoints[child] = target;
          } else if (nodeCosts[child] <= cost) {
            continue;
          }
          nodeCosts[child] = cost;
          nodeParents[child] = node;
        }
      }
      layer = nextLayer;
    }
    this.lastLayer = layer;
    this.nodesUsed = used;
    this.nodeCount += used + steps;
  }

  /** The node of the last layer that has this point, or −1. */
  private endAt(point: number): number {
    const node = this.nodeOfPoint[point];
    return node >= this.lastLayer && node < this.nodesUsed && this.nodePoints[node] === point ? node : -1;
  }

  private reserve(nodes: number): void {
    if (nodes <= this.nodePoints.length) return;
    this.nodePoints = grown(this.nodePoints, nodes);
    this.nodeParents = grown(this.nodeParents, nodes);
    this.nodeCosts = grown(this.nodeCosts, nodes);
  }

  /** The price of each letter, as if this position alone changed. Noise breaks ties, and crosses plateaus. */
  private setPrices(position: number): void {
    const { prices, penalties, random } = this;
    const slots = position << Bits.Letter;
    const held = this.letters[position];
    const release = this.started ? penalties.price(slots | held, -1) : 0;
    for (let letter = 0; letter < this.cycle.letterCounts[position]; letter++) {
      const price = letter === held || !this.started ? 0 : release + penalties.price(slots | letter, 1);
      prices[letter] = price + this.tuning.walkNoise * random.fraction();
    }
  }

  /** Moves the quotas to the path that ends in `last`, or back; gives the change in penalty. */
  private exchange(last: number, first: number, steps: number, sign: number): number {
    let change = 0;
    for (let step = steps - 1, node = last; step >= 0; step--, node = this.nodeParents[node]) {
      const position = (first + step) % this.cycle.length;
      const letter = this.nodePoints[node] & Mask.Letter;
      if (letter === this.letters[position]) continue;
      change += this.penalties.change((position << Bits.Letter) | this.letters[position], -sign);
      change += this.penalties.change((position << Bits.Letter) | letter, sign);
    }
    return change;
  }

  private adopt(last: number, first: number, steps: number): void {
    for (let step = steps - 1, node = last; step >= 0; step--, node = this.nodeParents[node]) {
      const position = (first + step) % this.cycle.length;
      this.points[position] = this.nodePoints[node];
      this.letters[position] = this.nodePoints[node] & Mask.Letter;
    }
  }
}
