import type { Structure, Tariff } from "../structure/structure.js";
import { buildRowGraph, type Share } from "./row/graph-builder.js";
import type { RowGraph } from "./row/graph.js";
import type { Task, Workshop } from "./row/pricer.js";
import { commonFactor, costAt, type Envelope, envelopeOf, factorOf } from "./tariffs.js";
import { perPosition } from "./tuning.js";

export interface PricedLink {
  readonly tariff: Tariff;
  readonly envelope: Envelope;
  /** The greatest amount that one move adds to it, in size. */
  readonly amount: number;
  /** What each unit of load beyond its limits is taken to cost. */
  readonly steepness: number;
}

/** A structure with each row as a graph, and the scales of its costs. */
export class RosterProblem {
  readonly links: readonly PricedLink[];
  readonly constant: number;
  /** What it typically costs to miss a link's target by one move or, where that is free, to bend a row's rule. */
  readonly typicalCost: number;
  /** Every roster's cost is `base` plus a multiple of `factor`. */
  readonly factor: number;
  private readonly base: number;
  private readonly greatestCost: number;

  /** Undefined if the rows' graphs would be too large. */
  static *of(structure: Structure, workshop: Workshop): Task<RosterProblem | undefined> {
    const lengths = structure.rows.map(({ cells }) => cells.length);
    const mostArcs = perPosition(workshop.tuning.mostArcs, lengths);
    const shares = structure.rows.map((): Share[] => []);
    structure.links.forEach(({ terms }, link) => terms.forEach((term) => shares[term.row].push({ link, term })));
    const graphs: RowGraph[] = [];
    for (const [index, row] of structure.rows.entries()) {
      const steps = buildRowGraph(row, shares[index], mostArcs);
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        workshop.work += step.value;
        if (workshop.shouldPause()) yield "paused";
      }
      if (!step.value) return undefined;
      graphs.push(step.value);
    }
    return new RosterProblem(structure, graphs, workshop.tuning.steepness);
  }

  private constructor(
    { links, constant }: Structure,
    readonly graphs: readonly RowGraph[],
    steepness: number,
  ) {
    const amounts = links.map(() => 1);
    for (const { entries } of graphs) {
      for (let entry = 0; entry < entries.length; entry += 2) {
        amounts[entries[entry]] = Math.max(amounts[entries[entry]], Math.abs(entries[entry + 1]));
      }
    }
    const rowCosts = graphs.flatMap(distinctCosts);
    const linkCosts = links.map(({ tariff }, link) => steepestSlope(tariff) * amounts[link]).filter((cost) => cost > 0);
    this.constant = constant;
    this.typicalCost = Math.max(median(linkCosts), median(rowCosts)) || 1;
    const largestCost = [...rowCosts, ...linkCosts].reduce((most, cost) => Math.max(most, cost), 1);
    this.links = links.map(({ tariff }, link) => ({
      tariff,
      envelope: envelopeOf(tariff),
      amount: amounts[link],
      steepness: (steepness * largestCost) / amounts[link],
    }));
    const tariffs = [...links.map(({ tariff }) => tariff), ...graphs.flatMap(({ tariffs }) => tariffs)];
    this.factor = [...rowCosts, ...tariffs.map(factorOf)].reduce(commonFactor, 0) || 1;
    this.base = graphs.reduce((total, graph) => total + graph.constant, constant);
    this.greatestCost = [...graphs.map(dearestMoves), ...tariffs.map(greatestCostOf)].reduce(
      (sum, cost) => sum + cost,
      this.base,
    );
  }

  /** Whether some row or link has no allowed value at all. */
  get isVoid(): boolean {
    return this.base === Infinity || this.links.some(({ tariff }) => tariff.length === 0);
  }

  /** The least cost that a roster can have at or above a bound; `Infinity` if none costs that much. */
  roundUp(bound: number): number {
    if (bound > this.greatestCost) return Infinity;
    return this.base + this.factor * Math.ceil((bound - this.base) / this.factor);
  }

  /** What a link costs, where a forbidden load pays steeply for its distance from the nearest allowed one. */
  softCost(link: number, load: number): number {
    const { tariff, steepness } = this.links[link];
    let least = costAt(tariff, load);
    if (least < Infinity) return least;
    for (const { first, last, cost, slope } of tariff) {
      const nearest = load < first ? first : last;
      least = Math.min(least, cost + slope * (nearest - first) + steepness * Math.abs(load - nearest));
    }
    return least;
  }
}

/** The sizes, other than 0, of the costs in a row. */
function distinctCosts({ fareCosts, moveCosts, tariffs }: RowGraph): number[] {
  const costs = new Set([...new Set(fareCosts), ...new Set(moveCosts), ...tariffs.map(steepestSlope)].map(Math.abs));
  return [...costs].filter((cost) => cost > 0);
}

/** The most that a row can pay for its fares and moves. */
function dearestMoves({ positionCount, firstFare, fareCosts, firstBundle, firstMove, moveCosts }: RowGraph): number {
  const greatest = (costs: Float64Array): number => costs.reduce((most, cost) => Math.max(most, cost), 0);
  let total = 0;
  for (let position = 0; position < positionCount; position++) {
    total += greatest(fareCosts.subarray(firstFare[position], firstFare[position + 1]));
    total += greatest(moveCosts.subarray(firstMove[firstBundle[position]], firstMove[firstBundle[position + 1]]));
  }
  return total;
}

function greatestCostOf(tariff: Tariff): number {
  return tariff.reduce((most, { first, last, cost, slope }) => Math.max(most, cost, cost + slope * (last - first)), 0);
}

function steepestSlope(tariff: Tariff): number {
  return tariff.reduce((most, { first, last, cost, slope }, index) => {
    const next = tariff.at(index + 1);
    const jump = next?.first === last + 1 ? next.cost - cost - slope * (last - first) : 0;
    return Math.max(most, first < last ? Math.abs(slope) : 0, Math.abs(jump));
  }, 0);
}

function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right).at(values.length >> 1) ?? 0;
}
