import { IntegerList } from "../support/arrays.js";
import { LinkPrices } from "./link-prices.js";
import type { RosterProblem } from "./roster-problem.js";
import type { Roster } from "./roster.js";
import { addLoads, type Path } from "./row/graph.js";
import { Pricer, type Task, type Workshop } from "./row/pricer.js";
import { leastNetCost } from "./tariffs.js";

/** Doubles add up with a relative error far below this, and a bound is lowered by it. */
const ROUNDING = 1e-11;

export interface WeightedPath {
  readonly path: Path;
  readonly weight: number;
}

/** A path in the master. The weights of a row's columns add up to 1. */
export interface Column extends WeightedPath {
  weight: number;
  /** Pairs of a link and an amount, for the row's free positions. */
  readonly entries: Int32Array;
  price: number;
  idleRounds: number;
}

export interface FreeRow {
  readonly index: number;
  readonly pricer: Pricer;
  columns: Column[];
  /** How many pricings in a row have given no column, and how many rounds it now sits out. */
  misses: number;
  rest: number;
}

/**
 * The linear relaxation in which some rows are mixtures of paths, and the others are fixed. It is solved by column
 * generation with an augmented Lagrangian in place of the simplex method: steps move weight from a row's dearest column
 * to its cheapest, and the links' prices follow their loads.
 */
export class Master {
  readonly pricers: readonly Pricer[];
  readonly links: LinkPrices;
  rows: FreeRow[] = [];
  /** What the fixed rows cost, with the links that are not open. */
  private fixedCost = 0;
  /** What the fixed rows, and the fixed positions of the free rows, add to the links. */
  private readonly fixedLoads: Float64Array;
  /** The links that a free position adds to. */
  private readonly openLinks = new IntegerList();
  private readonly isOpen: Uint8Array;
  /** All zeros between steps. */
  private readonly differences: Float64Array;
  private readonly entries = new IntegerList();

  constructor(
    readonly problem: RosterProblem,
    readonly workshop: Workshop,
  ) {
    this.pricers = problem.graphs.map((graph) => new Pricer(graph, workshop));
    this.links = new LinkPrices(problem);
    this.fixedLoads = new Float64Array(problem.links.length);
    this.differences = new Float64Array(problem.links.length);
    this.isOpen = new Uint8Array(problem.links.length);
  }

  /**
   * Starts afresh from these centres. The rows with seeds are free, within what their pricers allow, and start from
   * the seeds that fit; the others are as in `roster`. Gives the first row without any path, if there is one.
   */
  *begin(
    seeds: ReadonlyMap<number, readonly WeightedPath[]>,
    centres: Float64Array,
    penalty: number,
    roster?: Roster,
  ): Task<Pricer | undefined> {
    const { links, fixedLoads, problem } = this;
    this.fixedCost = problem.constant;
    fixedLoads.fill(0);
    if (roster) {
      fixedLoads.set(roster.loads);
      roster.paths.forEach(({ moves, cost }, row) => {
        if (seeds.has(row)) addLoads(problem.graphs[row], moves, -1, fixedLoads);
        else this.fixedCost += cost;
      });
    }
    links.loads.set(fixedLoads);
    links.centres.set(centres);
    this.isOpen.fill(0);
    this.openLinks.length = 0;
    this.rows = [];
    for (const [index, paths] of seeds) {
      const pricer = this.pricers[index];
      let fitting = paths.filter(({ path, weight }) => weight > 0 && fits(path, pricer));
      pricer.restrict();
      if (this.workshop.shouldPause()) yield "paused";
      if (fitting.length === 0) {
        const path = yield* pricer.anyPath(centres);
        if (!path) return pricer;
        fitting = [{ path, weight: 1 }];
      }
      const row: FreeRow = { index, pricer, columns: [], misses: 0, rest: 0 };
      this.rows.push(row);
      this.deposit(
        row,
        fitting.map(({ path, weight }) => this.columnOf(pricer, path, weight)),
      );
      this.addFixedPositions(pricer, 1);
      this.openLinksOf(pricer);
    }
    for (let link = 0; link < fixedLoads.length; link++) {
      if (this.isOpen[link] === 0) this.fixedCost += problem.softCost(link, fixedLoads[link]);
    }
    this.setPenalty(penalty);
    return undefined;
  }

  setPenalty(share: number): void {
    this.links.setPenalty(share);
    this.refreshPrices();
  }

  /** Drops the columns that a row's pricer no longer allows. One with weight must remain. */
  narrow(row: FreeRow, shouldRebuild: boolean): void {
    const { pricer } = row;
    const kept = row.columns.filter(({ path }) => fits(path, pricer));
    for (const { entries, weight } of row.columns) this.shift(entries, -weight);
    row.misses = row.rest = 0;
    if (shouldRebuild) {
      this.addFixedPositions(pricer, -1);
      pricer.restrict();
      this.addFixedPositions(pricer, 1);
    }
    this.deposit(row, shouldRebuild ? kept.map(({ path, weight }) => this.columnOf(pricer, path, weight)) : kept);
  }

  /** Prices each row once, and then balances the weights. */
  *round(): Task {
    const { workshop } = this;
    const { beamWidth, idleRounds, longestRest } = workshop.tuning;
    this.refreshPrices();
    for (const row of workshop.random.shuffle(this.rows)) {
      if (row.pricer.subgraph.from === row.pricer.subgraph.to) continue;
      row.columns = row.columns.filter(
        (column) => (column.idleRounds = column.weight > 0 ? 0 : column.idleRounds + 1) <= idleRounds,
      );
      if (row.rest-- > 0) continue;
      row.misses = this.generate(row, this.links.prices, beamWidth, 1) ? 0 : row.misses + 1;
      row.rest = Math.min(row.misses, longestRest);
      if (row.misses === 0) this.step(row);
      if (workshop.shouldPause()) yield "paused";
    }
    yield* this.balance();
  }

  /** No roster within the restrictions costs less than this Lagrangian bound at the given prices. */
  *bound(prices: Float64Array, passes: number): Task<number> {
    const { tuning } = this.workshop;
    let bound = this.fixedPart(prices);
    let size = Math.abs(this.fixedCost) + Math.abs(bound);
    for (const row of this.rows) {
      this.generate(row, prices, passes > 1 ? tuning.boundBeamWidth : tuning.beamWidth, passes);
      bound += row.pricer.bound;
      size += Math.abs(row.pricer.bound);
      if (this.workshop.shouldPause()) yield "paused";
    }
    return bound === Infinity ? bound : bound - ROUNDING * (size + this.problem.typicalCost * prices.length);
  }

  /** What the bound at the current prices would be if the columns held each row's cheapest path. */
  estimate(): number {
    const { prices } = this.links;
    return this.rows.reduce((total, row) => total + this.cheapestPrice(row, prices), this.fixedPart(prices));
  }

  /** The columns with weight, as seeds for `begin`. */
  mixtures(): Map<number, WeightedPath[]> {
    return new Map(
      this.rows.map(({ index, columns }) => [
        index,
        columns.flatMap(({ path, weight }) => (weight > 0 ? [{ path, weight }] : [])),
      ]),
    );
  }

  /** Each free row's heaviest path. */
  heaviestPaths(): [row: number, path: Path][] {
    return this.rows.map(({ index, columns }) => [
      index,
      columns.reduce((best, column) => (column.weight > best.weight ? column : best)).path,
    ]);
  }

  private *balance(): Task {
    const { workshop, rows, links, openLinks } = this;
    const { updates, sweeps } = workshop.tuning;
    for (let update = 0; update < updates; update++) {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        for (let row = 0; row < rows.length; row++) if (rows[row].columns.length > 1) this.step(rows[row]);
      }
      for (let index = 0; index < openLinks.length; index++) {
        links.centres[openLinks.items[index]] = links.prices[openLinks.items[index]];
      }
      this.refreshPrices();
      if (workshop.shouldPause()) yield "paused";
    }
  }

  private refreshPrices(): void {
    const { items, length } = this.openLinks;
    for (let index = 0; index < length; index++) this.links.refresh(items[index]);
    this.workshop.work += 8 * length;
  }

  /** The part of the Lagrangian bound that does not depend on the free rows' paths. */
  private fixedPart(prices: Float64Array): number {
    const { fixedLoads, problem, openLinks } = this;
    let total = this.fixedCost;
    for (let index = 0; index < openLinks.length; index++) {
      const link = openLinks.items[index];
      total +=
        leastNetCost(problem.links[link].tariff, prices[link], -Infinity, Infinity) + prices[link] * fixedLoads[link];
    }
    this.workshop.work += 15 * openLinks.length;
    return total;
  }

  /** Adds a column that is cheaper than all that the row has, if the pricer finds one. */
  private generate(row: FreeRow, prices: Float64Array, beamWidth: number, passes: number): boolean {
    const cutoff = this.cheapestPrice(row, prices);
    const path = row.pricer.cheapest(prices, cutoff - ROUNDING * (1 + Math.abs(cutoff)), beamWidth, passes);
    if (path) row.columns.push(this.columnOf(row.pricer, path, 0));
    return path !== undefined;
  }

  /** Brings the `price` of each column up to date, and gives the least. */
  private cheapestPrice({ columns }: FreeRow, prices: Float64Array): number {
    let least = Infinity;
    for (let index = 0; index < columns.length; index++) {
      const { entries, path } = columns[index];
      let price = path.cost;
      for (let entry = 0; entry < entries.length; entry += 2) price += prices[entries[entry]] * entries[entry + 1];
      columns[index].price = price;
      if (price < least) least = price;
      this.workshop.work += 5 + entries.length;
    }
    return least;
  }

  /** Moves weight from the dearest column in use to the cheapest, a few times over. */
  private step(row: FreeRow): void {
    const { columns } = row;
    this.cheapestPrice(row, this.links.prices);
    for (let pairs = Math.min(this.workshop.tuning.pairs, columns.length >> 1); pairs > 0; pairs--) {
      let cheapest = columns[0];
      let dearest: Column | undefined;
      for (let index = 0; index < columns.length; index++) {
        const column = columns[index];
        if (column.price < cheapest.price) cheapest = column;
        if (column.weight > 0 && (!dearest || column.price > dearest.price)) dearest = column;
      }
      if (!dearest || dearest.price === cheapest.price) return;
      this.exchange(dearest, cheapest);
    }
  }

  /** Moves weight between two columns, about as far as that pays. Their prices need not be up to date. */
  private exchange(from: Column, to: Column): void {
    const { differences } = this;
    const { penalties, prices } = this.links;
    const gained = to.entries;
    const lost = from.entries;
    let toPrice = to.path.cost;
    let fromPrice = from.path.cost;
    let curvature = Number.MIN_VALUE;
    for (let entry = 0; entry < gained.length; entry += 2) differences[gained[entry]] += gained[entry + 1];
    for (let entry = 0; entry < lost.length; entry += 2) differences[lost[entry]] -= lost[entry + 1];
    for (let entry = 0; entry < gained.length; entry += 2) {
      const link = gained[entry];
      toPrice += prices[link] * gained[entry + 1];
      curvature += penalties[link] * differences[link] * gained[entry + 1];
    }
    for (let entry = 0; entry < lost.length; entry += 2) {
      const link = lost[entry];
      fromPrice += prices[link] * lost[entry + 1];
      curvature -= penalties[link] * differences[link] * lost[entry + 1];
    }
    const length =
      (this.workshop.tuning.overRelaxation * (fromPrice - toPrice)) / Math.max(curvature, Number.MIN_VALUE);
    const weight = Math.max(-to.weight, Math.min(from.weight, length));
    to.weight += weight;
    from.weight -= weight;
    to.price = from.price = (toPrice + fromPrice) / 2;
    this.applyDifferences(gained, weight);
    this.applyDifferences(lost, weight);
    this.workshop.work += 40 + 6 * (gained.length + lost.length);
  }

  private applyDifferences(entries: Int32Array, weight: number): void {
    const { differences, links } = this;
    for (let entry = 0; entry < entries.length; entry += 2) {
      const link = entries[entry];
      if (differences[link] === 0) continue;
      links.loads[link] += weight * differences[link];
      differences[link] = 0;
      links.refresh(link);
    }
  }

  /** Gives a row these columns, with their weights scaled to add up to 1, and adds them to the loads. */
  private deposit(row: FreeRow, columns: Column[]): void {
    const total = columns.reduce((sum, { weight }) => sum + weight, 0);
    for (const column of columns) this.shift(column.entries, (column.weight /= total));
    row.columns = columns;
  }

  private shift(entries: Int32Array, weight: number): void {
    for (let entry = 0; entry < entries.length; entry += 2)
      this.links.loads[entries[entry]] += weight * entries[entry + 1];
  }

  private addFixedPositions({ graph, subgraph }: Pricer, factor: number): void {
    for (const loads of [this.fixedLoads, this.links.loads]) {
      addLoads(graph, subgraph.fixedMoves, factor, loads, 0, subgraph.from);
      addLoads(graph, subgraph.fixedMoves, factor, loads, subgraph.to);
    }
  }

  private columnOf({ graph, subgraph }: Pricer, path: Path, weight: number): Column {
    const { entries } = this;
    entries.length = 0;
    for (let position = subgraph.from; position < subgraph.to; position++) {
      const move = path.moves[position];
      for (let entry = graph.firstEntry[move]; entry < graph.firstEntry[move + 1]; entry++)
        entries.push(graph.entries[entry]);
    }
    this.workshop.work += 300 + 4 * entries.length;
    return { path, weight, entries: entries.items.slice(0, entries.length), price: NaN, idleRounds: 0 };
  }

  private openLinksOf({ graph, subgraph }: Pricer): void {
    const entryAt = (position: number): number => graph.firstEntry[graph.firstMove[graph.firstBundle[position]]];
    for (let entry = entryAt(subgraph.from), end = entryAt(subgraph.to); entry < end; entry += 2) {
      if (this.isOpen[graph.entries[entry]] === 0) this.openLinks.push(graph.entries[entry]);
      this.isOpen[graph.entries[entry]] = 1;
    }
  }
}

function fits({ moves }: Path, { allowed, graph }: Pricer): boolean {
  for (let position = 0; position < moves.length; position++) {
    if (allowed[graph.moveLetters[moves[position]]] === 0) return false;
  }
  return true;
}
