import { type Literal, NO_LITERAL } from "../../engine/literal.js";
import type { Structure } from "../../structure/structure.js";
import { type Count, countsOf } from "../counting/counts.js";
import { LiveCounts } from "../counting/live-counts.js";
import type { Problem } from "../problem.js";
import type { Brancher } from "./brancher.js";

/**
 * Goes along the rows and gives each cell the letter that is most behind its quotas: the one that draws on the limits
 * with the largest part of their slack left, and spares those with the smallest. What remains to be planned then
 * stays as balanced as the whole.
 */
export class Sweep implements Brancher {
  private readonly live: LiveCounts;
  /** For each count, its slack at the root under each limit; 0 where that limit gives no guidance. */
  private readonly upperSlacks: Float64Array;
  private readonly lowerSlacks: Float64Array;
  private readonly scores: Float64Array;
  private readonly noise: number;
  private readonly cursor: number;
  private first = 0;
  private length = 0;
  private offset = 0;

  /** At the root. Undefined if no quota bears on the cells. */
  static create(problem: Problem, structure: Structure): Sweep | undefined {
    const counts = countsOf(structure, 3).filter((count) => slacksOf(count).some((slack) => slack > 0));
    return counts.length > 0 ? new Sweep(problem, structure, counts) : undefined;
  }

  private constructor(
    private readonly problem: Problem,
    structure: Structure,
    counts: readonly Count[],
  ) {
    this.live = new LiveCounts(problem, structure, counts);
    this.cursor = problem.engine.words.allocate(1);
    this.upperSlacks = Float64Array.from(counts, (count) => slacksOf(count)[0]);
    this.lowerSlacks = Float64Array.from(counts, (count) => slacksOf(count)[1]);
    this.scores = new Float64Array(
      structure.rows.flatMap(({ cells }) => cells).reduce((most, cell) => Math.max(most, cell.letterCount), 0),
    );
    // Random scores make runs differ. They stay below what one step of a typical quota is worth.
    let [worth, terms] = [0, 0];
    for (const count of counts) {
      for (const slack of slacksOf(count).filter((each) => each > 0)) {
        worth += (count.terms.length * count.step) / (slack + count.step);
        terms += count.terms.length;
      }
    }
    this.noise = Math.min(problem.tuning.sweepNoise, worth / terms);
  }

  get rowCount(): number {
    return this.live.firstCell.length - 1;
  }

  /** Starts a sweep over some rows, from their first cell or from a random one and round. */
  begin(firstRow: number, rows: number, anywhere: boolean): void {
    this.first = this.live.firstCell[firstRow];
    this.length = this.live.firstCell[firstRow + rows] - this.first;
    this.offset = anywhere ? this.problem.random.below(this.length) : 0;
    this.problem.engine.words.set(this.cursor, 0);
  }

  next(): Literal {
    const { live } = this;
    const { words } = this.problem.engine;
    live.update();
    for (let step = words.values[this.cursor]; step < this.length; step++) {
      const cell = this.first + ((step + this.offset) % this.length);
      live.listPossible(cell);
      if (live.possible.length === 0) continue;
      const literal = live.stepTowards(
        cell,
        live.possible.length === 1 ? live.possible.items[0] : this.bestLetter(cell),
      );
      if (literal === NO_LITERAL) continue;
      words.set(this.cursor, step);
      return literal;
    }
    words.set(this.cursor, this.length);
    return NO_LITERAL;
  }

  private bestLetter(cell: number): number {
    const { live, scores } = this;
    const { items, length } = live.possible;
    for (let index = 0; index < length; index++) scores[index] = this.noise * this.problem.random.fraction();
    for (let term = live.firstTerm[cell]; term < live.firstTerm[cell + 1]; term++) {
      const worth = this.worthOf(live.countOfTerm[term]);
      for (let index = 0; index < length; index++) scores[index] += worth * live.amountsOfTerm[term][items[index]];
    }
    let best = 0;
    for (let index = 1; index < length; index++) if (scores[index] > scores[best]) best = index;
    return items[best];
  }

  /** The score of adding one to a count. */
  private worthOf(index: number): number {
    const { live, upperSlacks, lowerSlacks } = this;
    const { least, most, step } = live.counts[index];
    const low = live.low(index);
    let worth = 0;
    if (upperSlacks[index] > 0) worth += Math.log((Math.max(0, most - low) + step) / (upperSlacks[index] + step));
    if (lowerSlacks[index] > 0)
      worth -= Math.log((Math.max(0, live.high(index) - least) + step) / (lowerSlacks[index] + step));
    return worth / step;
  }
}

/** Under the upper limit and over the lower. One that cannot bind, or that one step uses up, is left to propagation. */
function slacksOf({ least, most, step, total }: Count): [upper: number, lower: number] {
  return [most < total && most > step ? most : 0, least > 0 && total - least > step ? total - least : 0];
}
