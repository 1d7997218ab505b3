import { grown, IntegerList } from "../../support/arrays.js";
import type { RowGraph } from "./graph.js";

/** What is left of a row's graph when only some letters are allowed: the arcs that still lie on a path. */
export class Subgraph {
  /** Before `from`, and from `to` on, all paths make the same moves. */
  from = 0;
  to = 0;
  /** Those moves, by position; the others are arbitrary. */
  readonly fixedMoves: Int32Array;
  /** What those moves and the graph's constant cost, and what they add to each counter. */
  fixedCost = 0;
  readonly fixedValues: Int32Array;
  /** The node at `from`. */
  start = 0;
  /** The arcs from a node at the positions `from` up to `to` are `arcs[arcEnds[node + 1]..arcEnds[node])`. */
  readonly arcs = new IntegerList();
  readonly arcEnds: Int32Array;
  /** At `(node - start) * counters + counter`: the least and the most that the moves up to `to` can still add. */
  leastAhead = new Int32Array(0);
  mostAhead = new Int32Array(0);
  /** The work of the last `restrict`. */
  work = 0;
  /** By bundle: how many of its moves are allowed. */
  readonly openMoves: Int32Array;
  private readonly isLive: Uint8Array;

  constructor(readonly graph: RowGraph) {
    this.fixedMoves = new Int32Array(graph.positionCount);
    this.fixedValues = new Int32Array(graph.tariffs.length);
    this.arcEnds = new Int32Array(graph.firstArc.length);
    this.isLive = new Uint8Array(graph.firstArc.length - 1);
    this.openMoves = new Int32Array(graph.firstMove.length - 1);
  }

  /** `allowed` has a 1 for each allowed letter. False if no path is left. */
  restrict(allowed: Uint8Array): boolean {
    const { firstMove, moveLetters } = this.graph;
    for (let bundle = 0; bundle < this.openMoves.length; bundle++) {
      let count = 0;
      for (let move = firstMove[bundle]; move < firstMove[bundle + 1]; move++) count += allowed[moveLetters[move]];
      this.openMoves[bundle] = count;
    }
    this.work = 3 * (moveLetters.length + this.isLive.length);
    if (this.graph.constant === Infinity || !this.findLiveArcs()) return false;
    this.foldFixedEnds(allowed);
    this.boundCounters();
    this.work += this.arcs.length * (15 + 4 * this.fixedValues.length);
    return true;
  }

  /** How many arcs there are at a position. */
  arcCount(position: number): number {
    return this.arcEnds[this.graph.firstNode[position]] - this.arcEnds[this.graph.firstNode[position + 1]];
  }

  private findLiveArcs(): boolean {
    const { isLive, openMoves, arcs, arcEnds } = this;
    const { firstArc, arcTargets, arcFares, fareBundles } = this.graph;
    const last = isLive.length - 1;
    isLive.fill(0)[0] = 1;
    for (let node = 0; node < last; node++) {
      if (isLive[node] === 0) continue;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        if (openMoves[fareBundles[arcFares[arc]]] > 0) isLive[arcTargets[arc]] = 1;
      }
    }
    arcs.length = 0;
    for (let node = last - 1; node >= 0; node--) {
      if (isLive[node] === 1) {
        for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
          if (isLive[arcTargets[arc]] === 1 && openMoves[fareBundles[arcFares[arc]]] > 0) arcs.push(arc);
        }
        if (arcs.length === arcEnds[node + 1]) isLive[node] = 0;
      }
      arcEnds[node] = arcs.length;
    }
    return isLive[0] === 1;
  }

  private foldFixedEnds(allowed: Uint8Array): void {
    const { graph } = this;
    this.fixedCost = graph.constant;
    this.fixedValues.fill(0);
    this.start = 0;
    for (this.from = 0; this.from < graph.positionCount && this.fold(this.from, allowed); this.from++) {
      this.start = graph.arcTargets[this.lastArcAt(this.from)];
    }
    for (this.to = graph.positionCount; this.to > this.from && this.fold(this.to - 1, allowed);) this.to--;
  }

  private lastArcAt(position: number): number {
    return this.arcs.items[this.arcEnds[this.graph.firstNode[position]] - 1];
  }

  /** Takes the move at a position as fixed; false if there is a choice. */
  private fold(position: number, allowed: Uint8Array): boolean {
    const { graph, fixedValues } = this;
    const fare = graph.arcFares[this.lastArcAt(position)];
    const bundle = graph.fareBundles[fare];
    if (this.arcCount(position) > 1 || this.openMoves[bundle] > 1) return false;
    let move = graph.firstMove[bundle];
    while (allowed[graph.moveLetters[move]] === 0) move++;
    this.fixedMoves[position] = move;
    this.fixedCost += graph.fareCosts[fare] + graph.moveCosts[move];
    for (let counter = 0; counter < fixedValues.length; counter++) {
      fixedValues[counter] += graph.steps[bundle * fixedValues.length + counter];
    }
    return true;
  }

  private boundCounters(): void {
    const { arcEnds, start } = this;
    const { firstNode, arcTargets, arcFares, fareBundles, steps } = this.graph;
    const counters = this.fixedValues.length;
    const size = (firstNode[this.to + 1] - start) * counters;
    if (size > this.leastAhead.length) {
      this.leastAhead = grown(this.leastAhead, size);
      this.mostAhead = grown(this.mostAhead, size);
    }
    const { leastAhead, mostAhead } = this;
    const { items } = this.arcs;
    leastAhead.fill(0, 0, size);
    mostAhead.fill(0, 0, size);
    for (let node = firstNode[this.to] - 1; node >= start; node--) {
      const own = (node - start) * counters;
      for (let index = arcEnds[node + 1]; index < arcEnds[node]; index++) {
        const next = (arcTargets[items[index]] - start) * counters;
        const step = fareBundles[arcFares[items[index]]] * counters;
        const isFirst = index === arcEnds[node + 1];
        for (let counter = 0; counter < counters; counter++) {
          const least = steps[step + counter] + leastAhead[next + counter];
          const most = steps[step + counter] + mostAhead[next + counter];
          if (isFirst || least < leastAhead[own + counter]) leastAhead[own + counter] = least;
          if (most > mostAhead[own + counter]) mostAhead[own + counter] = most;
        }
      }
    }
  }
}
