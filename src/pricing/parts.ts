import { dive } from "./dive.js";
import type { Master, WeightedPath } from "./master.js";
import type { Roster } from "./roster.js";
import type { Task } from "./row/pricer.js";

/** A kind of part: a window of about this many positions, in as many rows as make up the cells. */
interface Format {
  readonly window: number;
  cells: number;
  work: number;
}

/** Improves a roster by freeing a part of it, some rows for a window of positions, and diving there. */
export class Parts {
  private readonly formats: Format[] = [];
  private format: Format;
  private readonly rowOrder: Int32Array;
  private readonly positionCount: number;

  constructor(private readonly master: Master) {
    const { graphs } = master.problem;
    const { partCells, shortestWindow, longestWindow } = master.workshop.tuning;
    this.rowOrder = Int32Array.from(graphs.keys());
    this.positionCount = graphs.reduce((most, { positionCount }) => Math.max(most, positionCount), 0);
    for (let window = Math.min(this.positionCount, longestWindow); ; window = Math.ceil(window / 2)) {
      this.formats.unshift({ window, cells: partCells, work: 0 });
      if (window < 2 * shortestWindow) break;
    }
    this.format = this.formats[0];
  }

  /** The roster with one part planned anew, unless that is no cheaper. The links' prices start from `centres`. */
  *replan(roster: Roster, centres: Float64Array): Task<Roster | undefined> {
    const { master } = this;
    const { workshop, problem } = master;
    const { random, tuning } = workshop;
    const format = (this.format = this.formats.reduce((least, other) => (other.work < least.work ? other : least)));
    const workBefore = workshop.work;
    const penalty = tuning.partPenalty * tuning.partPenaltySpread ** (2 * random.fraction() - 1);
    yield* master.begin(this.free(roster, format), centres, penalty, roster);
    for (let round = 0; round < tuning.partRounds; round++) yield* master.round();
    const found = yield* dive(master, tuning.partDiveShare, roster.cost + problem.factor / 2);
    const result = found ? roster.with(master.heaviestPaths()) : undefined;
    format.work += workshop.work - workBefore;
    if (!result?.isAsGoodAs(roster)) this.shrink();
    else if (result.cost === roster.cost) this.resize(tuning.partGrowth);
    return result?.isAsGoodAs(roster) ? result : undefined;
  }

  /** The last part was too large to be planned well. */
  shrink(): void {
    this.resize(this.master.workshop.tuning.partShrinking);
  }

  private resize(factor: number): void {
    const { format } = this;
    format.cells = Math.max(
      2 * format.window,
      Math.min(this.positionCount * this.rowOrder.length, format.cells * factor),
    );
  }

  /** Sets what the pricers of a random part allow, and gives their seeds. */
  private free(roster: Roster, { window, cells }: Format): Map<number, WeightedPath[]> {
    const { random } = this.master.workshop;
    const rowCount = Math.min(this.rowOrder.length, Math.max(2, Math.round(cells / window)));
    const span = Math.min(this.positionCount, Math.max(window, Math.round(cells / rowCount)));
    // The ends are favoured, or their positions would seldom be free.
    const overhang = span >> 2;
    const spare = this.positionCount - span;
    const first = Math.max(0, Math.min(spare, random.below(spare + 1 + 2 * overhang) - overhang));
    const seeds = new Map<number, WeightedPath[]>();
    for (const row of random.shuffle(this.rowOrder).subarray(0, rowCount)) {
      const { allowed, graph } = this.master.pricers[row];
      const path = roster.paths[row];
      const letterAt = (position: number): number => graph.firstLetter[Math.min(position, graph.positionCount)];
      allowed.fill(0).fill(1, letterAt(first), letterAt(first + span));
      for (const move of path.moves) allowed[graph.moveLetters[move]] = 1;
      seeds.set(row, [{ path, weight: 1 }]);
    }
    return seeds;
  }
}
