/** The sides of a box. Each is a lower bound: that of a variable, then that of its negation. */
export const enum Side {
  Base = 0,
  Exponent = 2,
  Result = 4,
  Count = 6,
}

/** With a greater exponent, only a base of -1, 0 or 1 has a power in the exact range. */
const GREATEST_EXPONENT = 52;

/** The smallest box round the solutions of `base^exponent = result` within a given box. */
export class PowerHull {
  readonly lowers = new Float64Array(Side.Count);

  /** False if the box holds no solution. */
  compute(box: Float64Array): boolean {
    this.lowers.fill(Infinity);
    this.include(box, -Infinity, Infinity, 0, 0, 1);
    this.include(box, 1, 1, -Infinity, Infinity, 1);
    this.include(box, 0, 0, 1, Infinity, 0);
    this.include(box, 2, Infinity, -Infinity, -1, 0);
    this.include(box, -Infinity, -2, -Infinity, -1, 0);
    const first = box[Side.Exponent];
    const last = -box[Side.Exponent + 1];
    const firstOdd = Math.abs(first % 2);
    const lastOdd = Math.abs(last % 2);
    this.include(box, -1, -1, first + firstOdd, last - lastOdd, 1);
    this.include(box, -1, -1, first + (1 - firstOdd), last - (1 - lastOdd), -1);
    for (let exponent = Math.max(1, first); exponent <= Math.min(last, GREATEST_EXPONENT); exponent++) {
      this.includeGrowing(box, exponent, 0);
      this.includeGrowing(box, exponent, 1);
    }
    return this.lowers[Side.Base] < Infinity;
  }

  /** The solutions with this exponent and a base from 2 up, or from -2 down if `negative` is 1. */
  private includeGrowing(box: Float64Array, exponent: number, negative: number): void {
    const base = Side.Base + negative;
    const result = Side.Result + (negative & exponent);
    const least = Math.max(2, box[base], floorRoot(box[result] - 1, exponent) + 1);
    const greatest = Math.min(-box[base ^ 1], floorRoot(-box[result ^ 1], exponent));
    if (least > greatest) return;
    this.widen(base, least, greatest);
    this.widen(Side.Exponent, exponent, exponent);
    this.widen(result, power(least, exponent), power(greatest, exponent));
  }

  /** Adds the part within `box` of a block of solutions. */
  private include(
    box: Float64Array,
    baseLow: number,
    baseHigh: number,
    exponentLow: number,
    exponentHigh: number,
    result: number,
  ): void {
    baseLow = Math.max(baseLow, box[Side.Base]);
    baseHigh = Math.min(baseHigh, -box[Side.Base + 1]);
    exponentLow = Math.max(exponentLow, box[Side.Exponent]);
    exponentHigh = Math.min(exponentHigh, -box[Side.Exponent + 1]);
    if (baseLow > baseHigh || exponentLow > exponentHigh) return;
    if (result < box[Side.Result] || result > -box[Side.Result + 1]) return;
    this.widen(Side.Base, baseLow, baseHigh);
    this.widen(Side.Exponent, exponentLow, exponentHigh);
    this.widen(Side.Result, result, result);
  }

  private widen(side: number, low: number, high: number): void {
    this.lowers[side] = Math.min(this.lowers[side], low + 0);
    this.lowers[side ^ 1] = Math.min(this.lowers[side ^ 1], 0 - high);
  }
}

/** Exact within the exact range, which `**` is not, and beyond that range otherwise. */
function power(base: number, exponent: number): number {
  let result = 1;
  for (let step = 0; step < exponent; step++) result *= base;
  return result;
}

/** The greatest natural number whose power is at most `value`, or 0. */
function floorRoot(value: number, exponent: number): number {
  if (value <= 0) return 0;
  if (exponent === 1) return value;
  const root = Math.round(value ** (1 / exponent));
  return power(root, exponent) > value ? root - 1 : root;
}
