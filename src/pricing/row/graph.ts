import type { Tariff } from "../../structure/structure.js";
import { costAt } from "../tariffs.js";

/**
 * Every way to fill one row, as the paths of a layered graph. All is numbered through the whole row, and each
 * `first…` list has one entry more than its owners, so that it gives ranges.
 *
 * - A *move* is a letter at a position, with its own cost and what it adds to the links.
 * - A *bundle* holds moves that the row's rules and counters do not tell apart, so only its cheapest matters.
 * - A *fare* is a bundle with a further cost. Each arc has one, and many arcs share it.
 */
export interface RowGraph {
  readonly positionCount: number;
  /** What every path pays; `Infinity` if the row has none, and then nothing else here counts. */
  readonly constant: number;
  /** A counter's value is the sum of the steps on a path, none of which is negative. */
  readonly tariffs: readonly Tariff[];

  /** By position. Paths lead from node 0 to the last node, which is alone after the last position. */
  readonly firstNode: Int32Array;
  readonly firstFare: Int32Array;
  readonly firstBundle: Int32Array;
  readonly firstLetter: Int32Array;
  /** By `firstLetter[position] + letter`. Letters of one kind, from 0 at each position, share their bundles. */
  readonly kindOfLetter: Int32Array;

  readonly firstArc: Int32Array;
  readonly arcTargets: Int32Array;
  readonly arcFares: Int32Array;

  readonly fareBundles: Int32Array;
  /** Not negative. */
  readonly fareCosts: Float64Array;

  readonly firstMove: Int32Array;
  /** At `bundle * tariffs.length + counter`. */
  readonly steps: Int32Array;

  /** As `firstLetter[position] + letter`. */
  readonly moveLetters: Int32Array;
  readonly moveCosts: Float64Array;
  /** For each move a range of `entries`, which are pairs: a link, and the amount that the move adds to its load. */
  readonly firstEntry: Int32Array;
  readonly entries: Int32Array;
}

/** One way to fill a row that all its rules allow, with what the row itself pays for it. */
export interface Path {
  readonly moves: Int32Array;
  readonly cost: number;
}

export function lettersOfPath({ moveLetters, firstLetter }: RowGraph, { moves }: Path): Int32Array {
  return moves.map((move, position) => moveLetters[move] - firstLetter[position]);
}

/** Undefined if the row's rules forbid the letters. */
export function pathOfLetters(graph: RowGraph, letters: ArrayLike<number>): Path | undefined {
  const { firstArc, arcFares, fareBundles, firstMove, moveLetters, tariffs } = graph;
  const moves = new Int32Array(graph.positionCount).fill(-1);
  const values = tariffs.map(() => 0);
  let cost = graph.constant;
  for (let position = 0, node = 0; position < moves.length; position++) {
    const letter = graph.firstLetter[position] + letters[position];
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end && moves[position] < 0; arc++) {
      const bundle = fareBundles[arcFares[arc]];
      for (let move = firstMove[bundle]; move < firstMove[bundle + 1]; move++) {
        if (moveLetters[move] !== letter) continue;
        moves[position] = move;
        cost += graph.fareCosts[arcFares[arc]] + graph.moveCosts[move];
        for (let counter = 0; counter < tariffs.length; counter++)
          values[counter] += graph.steps[bundle * tariffs.length + counter];
        node = graph.arcTargets[arc];
      }
    }
    if (moves[position] < 0) return undefined;
  }
  tariffs.forEach((tariff, counter) => (cost += costAt(tariff, values[counter])));
  return cost < Infinity ? { moves, cost } : undefined;
}

/** Adds `factor` times what the moves at the positions `from` up to `to` give to each link. */
export function addLoads(
  { firstEntry, entries }: RowGraph,
  moves: Int32Array,
  factor: number,
  loads: Float64Array,
  from: number = 0,
  to: number = moves.length,
): void {
  for (let position = from; position < to; position++) {
    const end = firstEntry[moves[position] + 1];
    for (let entry = firstEntry[moves[position]]; entry < end; entry += 2)
      loads[entries[entry]] += factor * entries[entry + 1];
  }
}
