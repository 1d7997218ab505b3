import type { Random } from "../../support/random.js";
import type { SearchTuning } from "../tuning.js";

/** A kind of neighbourhood: a window of positions in some of the rows. */
export class NeighbourhoodKind {
  private recentGain = 1;
  private recentEffort = 1;

  /** `rows` adapts within `fewestRows..mostRows`. Its fraction is the chance of one more row. */
  constructor(
    private readonly tuning: SearchTuning,
    readonly window: number,
    public rows: number,
    private readonly fewestRows: number,
    private readonly mostRows: number,
    private readonly areAdjacent: boolean = false,
  ) {}

  get gainPerEffort(): number {
    return this.recentGain / this.recentEffort;
  }

  /** Chooses `count` of the candidates, which it reorders. */
  pickRows(candidates: Int32Array, count: number, random: Random): Int32Array {
    if (!this.areAdjacent) return random.shuffle(candidates).slice(0, count);
    const first = random.below(Math.max(1, candidates.length - count + 1));
    return candidates.sort().slice(first, first + count);
  }

  /** Keeps the size at which half the neighbourhoods are searched to the end. */
  resize(wasExhausted: boolean): void {
    const rows = this.rows * this.tuning.neighbourhoodGrowth ** (wasExhausted ? 1 : -1);
    this.rows = Math.max(this.fewestRows, Math.min(this.mostRows, rows));
  }

  /** `gain` is in the incumbent's units. Its square root counts, so that the large early gains are soon outweighed. */
  reward(gain: number, effort: number): void {
    const { kindMemory, kindBaseReward } = this.tuning;
    this.recentGain = kindMemory * this.recentGain + Math.sqrt(gain) + kindBaseReward;
    this.recentEffort = kindMemory * this.recentEffort + effort;
  }
}

/**
 * Whole rows, then windows of half the positions, a quarter, and so on. Where each row is a single variable, those
 * that stand together in an array are often related, so there is a kind for them too.
 */
export function adaptiveKinds(tuning: SearchTuning, rows: number, positions: number): NeighbourhoodKind[] {
  const windows = [positions];
  for (let window = positions; window > tuning.shortWindow;) windows.push((window = Math.ceil(window / 2)));
  return windows.flatMap((window) => {
    const firstRows = Math.max(1, Math.min(rows, tuning.firstNeighbourhoodCells / window));
    const adjacencies = positions === 1 ? [false, true] : [false];
    return adjacencies.map((areAdjacent) => new NeighbourhoodKind(tuning, window, firstRows, 1, rows, areAdjacent));
  });
}

/** Picks a kind with a chance that follows its recent gain per effort or, at times, any. */
export function pickKind(kinds: readonly NeighbourhoodKind[], random: Random, exploration: number): NeighbourhoodKind {
  if (random.fraction() < exploration) return kinds[random.below(kinds.length)];
  let remaining = random.fraction() * kinds.reduce((total, kind) => total + kind.gainPerEffort, 0);
  return kinds.find((kind) => (remaining -= kind.gainPerEffort) <= 0) ?? kinds[0];
}
