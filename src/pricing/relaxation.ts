import type { Master, WeightedPath } from "./master.js";
import type { Roster } from "./roster.js";
import type { Task } from "./row/pricer.js";

/** Where a master stood, with a bound on the rosters that it allowed. Another can start from there. */
export interface MasterSolution {
  readonly bound: number;
  readonly centres: Float64Array;
  readonly mixtures: ReadonlyMap<number, readonly WeightedPath[]>;
}

/**
 * The master with nothing fixed. Whenever its bound stops rising, the penalty is lowered, which steadies the prices;
 * after a few such stages it counts as settled.
 */
export class Relaxation {
  solution: MasterSolution;
  /** The best bound before it was rounded up, after each `advance` at the current penalty. */
  private bounds = [-Infinity];
  private coolings = 0;

  /** The master's pricers must allow every letter. */
  static *from(master: Master, roster: Roster): Task<Relaxation> {
    const seeds = new Map(roster.paths.map((path, row) => [row, [{ path, weight: 1 }]]));
    yield* master.begin(seeds, master.links.centres, master.workshop.tuning.penalty);
    return new Relaxation(master);
  }

  private constructor(readonly master: Master) {
    this.solution = this.solutionWith(-Infinity);
  }

  get isSettled(): boolean {
    return this.coolings > this.master.workshop.tuning.coolings;
  }

  /** Runs some rounds, and works out a bound. */
  *advance(): Task {
    const { master, bounds } = this;
    const { problem, workshop } = master;
    const { tuning } = workshop;
    for (let round = 0; round < tuning.roundsPerBound; round++) yield* master.round();
    const bound = Math.max(bounds.at(-1)!, yield* master.bound(master.links.prices, tuning.boundAdjustments));
    this.solution = this.solutionWith(problem.roundUp(bound));
    bounds.push(bound);
    const isRising = bounds.length < 3 || bound - bounds.at(-3)! > tuning.leastRise * problem.typicalCost;
    if (isRising && bounds.length <= tuning.mostBounds) return;
    this.bounds = [bound];
    master.setPenalty(tuning.penalty * tuning.cooling ** ++this.coolings);
  }

  private solutionWith(bound: number): MasterSolution {
    return { bound, centres: this.master.links.centres.slice(), mixtures: this.master.mixtures() };
  }
}
