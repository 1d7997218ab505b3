import type { Random } from "../../support/random.js";
import { type CycleAutomaton, NO_STATE } from "./cycle-automaton.js";
import type { Quotas } from "./quotas.js";

/** A move frees up to this many times the automaton's memory. */
const WINDOW = 3;
/** Random prices up to this break ties, and let the walk cross plateaus. */
const NOISE = 1;
const MOVES_PER_REWEIGHING = 10;

/**
 * Local search on a cycle that the automaton always accepts. A move replaces a window by its cheapest path at the
 * quotas' current prices. Quotas that stay exceeded grow dearer, as in Morris's breakout method (AAAI 1993).
 */
export class CycleWalk {
  readonly values: Int32Array;
  /** The work so far, in moves. */
  effort = 0;
  /** The state after each position. */
  private readonly states: Int32Array;
  private readonly length: number;
  private started = false;
  /** The nodes of `cheapestPath`, layer by layer. */
  private readonly nodeStates: Int32Array;
  private readonly nodeParents: Int32Array;
  private readonly nodeCosts: Float64Array;
  private readonly nodeOfState: Int32Array;
  private readonly prices: Float64Array;

  constructor(
    private readonly automaton: CycleAutomaton,
    /** By `position * values² + history`: a bit for each value that may stand there. */
    private readonly allowed: Int32Array,
    private readonly quotas: Quotas,
    private readonly random: Random,
  ) {
    this.length = allowed.length / automaton.valueCount ** 2;
    this.values = new Int32Array(this.length);
    this.states = new Int32Array(this.length);
    const nodes = (this.length + 1) * automaton.stateCount;
    this.nodeStates = new Int32Array(nodes);
    this.nodeParents = new Int32Array(nodes);
    this.nodeCosts = new Float64Array(nodes);
    this.nodeOfState = new Int32Array(automaton.stateCount);
    this.prices = new Float64Array(automaton.valueCount);
  }

  restart(): void {
    if (this.started) this.takeAll(-1);
    this.started = false;
    this.quotas.resetPenalties();
  }

  /** Makes one move; true if `values` then meet every quota. */
  step(): boolean {
    if (this.started) this.move();
    else this.start();
    return this.started && this.quotas.violations === 0;
  }

  private takeAll(sign: number): void {
    this.values.forEach((value, position) => this.quotas.change(position * this.automaton.valueCount + value, sign));
  }

  /** Tries to close a random cycle through a random state. */
  private start(): void {
    const state = this.random.below(this.automaton.stateCount);
    const node = this.cheapestPath(0, this.length, this.length, state, state);
    this.effort += Math.ceil(this.length / this.automaton.memory);
    if (node < 0) return;
    this.adopt(node, 0, this.length);
    this.takeAll(1);
    this.started = true;
  }

  private move(): void {
    const { length, states, random, automaton } = this;
    const first = random.below(length);
    const free = 1 + random.below(WINDOW * automaton.memory);
    const steps = Math.min(length, free + automaton.memory);
    const node = this.cheapestPath(
      first,
      free,
      steps,
      states[(first + length - 1) % length],
      states[(first + steps - 1) % length],
    );
    if (this.exchange(node, first, steps, 1) < 1e-9) this.adopt(node, first, steps);
    else this.exchange(node, first, steps, -1);
    if (++this.effort % MOVES_PER_REWEIGHING === 0) this.quotas.reweigh();
  }

  /** The last node of the cheapest path between two states that changes only the first `free` steps, or −1. */
  private cheapestPath(first: number, free: number, steps: number, from: number, to: number): number {
    const { nodeStates, nodeParents, nodeCosts, nodeOfState, prices, allowed, length } = this;
    const { transitions, histories, valueCount } = this.automaton;
    nodeStates[0] = from;
    nodeCosts[0] = 0;
    let layer = 0;
    let count = 1;
    for (let step = 0; step < steps; step++) {
      const position = (first + step) % length;
      let candidates = 1 << this.values[position];
      if (step < free) {
        candidates = -1;
        this.setPrices(position);
      } else {
        prices[this.values[position]] = 0;
      }
      const nextLayer = count;
      for (let node = layer; node < nextLayer; node++) {
        const state = nodeStates[node];
        let bits = allowed[position * valueCount * valueCount + histories[state]] & candidates;
        while (bits !== 0) {
          const value = 31 - Math.clz32(bits);
          bits ^= 1 << value;
          const target = transitions[state * valueCount + value];
          if (target === NO_STATE) continue;
          const cost = nodeCosts[node] + prices[value];
          let child = nodeOfState[target];
          if (child < nextLayer || child >= count || nodeStates[child] !== target) {
            child = nodeOfState[target] = count++;
            nodeStates[child] = target;
          } else if (nodeCosts[child] <= cost) {
            continue;
          }
          nodeCosts[child] = cost;
          nodeParents[child] = node;
        }
      }
      layer = nextLayer;
    }
    const last = nodeOfState[to];
    return last >= layer && last < count && nodeStates[last] === to ? last : -1;
  }

  /** The price of each value, as if this position alone changed. */
  private setPrices(position: number): void {
    const { prices, quotas, random } = this;
    const slots = position * prices.length;
    const held = this.values[position];
    const release = this.started ? quotas.price(slots + held, -1) : 0;
    for (let value = 0; value < prices.length; value++) {
      const price = value === held || !this.started ? 0 : release + quotas.price(slots + value, 1);
      prices[value] = price + NOISE * random.fraction();
    }
  }

  /** Moves the quotas to the path that ends in `last`, or back; gives the change in penalty. */
  private exchange(last: number, first: number, steps: number, sign: number): number {
    const { histories, valueCount } = this.automaton;
    let change = 0;
    for (let step = steps - 1, node = last; step >= 0; step--, node = this.nodeParents[node]) {
      const position = (first + step) % this.length;
      const value = histories[this.nodeStates[node]] % valueCount;
      if (value === this.values[position]) continue;
      change += this.quotas.change(position * valueCount + this.values[position], -sign);
      change += this.quotas.change(position * valueCount + value, sign);
    }
    return change;
  }

  private adopt(last: number, first: number, steps: number): void {
    const { histories, valueCount } = this.automaton;
    for (let step = steps - 1, node = last; step >= 0; step--, node = this.nodeParents[node]) {
      const position = (first + step) % this.length;
      this.states[position] = this.nodeStates[node];
      this.values[position] = histories[this.nodeStates[node]] % valueCount;
    }
  }
}
