// Shortest paths over the stretches that a window of a sequence may still hold. Nothing here knows the engine.
import { SlidingMinimum } from "../../support/sliding-minimum.js";
import type { Prices } from "./prices.js";

/** What is ruled out for one class at one position, as bits. */
export const enum Bar {
  Member = 1,
  Start = 2,
  End = 4,
  /** Beside `Member`: the bar is an assumption, which `relax` leaves in place. */
  Assumed = 8,
}

/** The costs in one direction of reading, at `position * classCount + class`. */
class Sweep {
  /** Of all before the position, if a stretch of the class starts there. */
  readonly before: Float64Array;
  /** Of all up to the position and with it, if a stretch of the class ends there. */
  readonly through: Float64Array;
  /** Read backwards, starts and ends change places. */
  readonly start: Bar;
  readonly end: Bar;

  constructor(
    cells: number,
    readonly isForward: boolean,
  ) {
    this.before = new Float64Array(cells);
    this.through = new Float64Array(cells);
    this.start = isForward ? Bar.Start : Bar.End;
    this.end = isForward ? Bar.End : Bar.Start;
  }
}

/**
 * A completion is a row of stretches that fills the window and meets no bar. On one piece of a price, a stretch from
 * `s` to `t` pays a term in `s` plus a term in `t`, so the best start for each end is a sliding minimum. Every method
 * therefore takes time in proportion to positions × pieces, whatever the spans. The stretches that touch an end of the
 * window may have other prices, and are tried one by one.
 */
export class Completions {
  /** At `position * classCount + class`, with positions from the window's start. The caller fills it. */
  readonly bars: Uint8Array;
  private readonly classCount: number;
  private readonly forward: Sweep;
  private readonly backward: Sweep;
  /** For each class and piece of its price, the candidates for the other end of a stretch. */
  private readonly candidates: SlidingMinimum[][];
  private readonly spare: SlidingMinimum;
  /** For each class, the step after its latest barred member. */
  private readonly runStarts: Int32Array;
  private offset = 0;
  private length = 0;

  /** Any prices that it is opened with have pieces where these do. */
  constructor(
    private prices: Prices,
    longest: number,
  ) {
    this.classCount = prices.inner.length;
    this.bars = new Uint8Array(longest * this.classCount);
    this.forward = new Sweep(this.bars.length, true);
    this.backward = new Sweep(this.bars.length, false);
    this.candidates = prices.inner.map((price) =>
      price.map(
        ({ from }, piece) => new SlidingMinimum(Math.min(longest, (price[piece + 1]?.from ?? Infinity) - from)),
      ),
    );
    this.spare = new SlidingMinimum(longest);
    this.runStarts = new Int32Array(this.classCount);
  }

  /** The window is `length` positions from `offset` on. */
  open(prices: Prices, offset: number, length: number): void {
    this.prices = prices;
    this.offset = offset;
    this.length = length;
  }

  /** The cost of the cheapest completion, or `Infinity`. */
  cheapest(): number {
    return this.sweep(this.forward);
  }

  /** After `cheapest`: bars all that is in no completion of at most `limit`. */
  tighten(limit: number): void {
    const { bars, forward, backward } = this;
    this.sweep(backward);
    for (let cell = 0; cell < this.length * this.classCount; cell++) {
      if (forward.before[cell] + backward.through[cell] > limit) bars[cell] |= Bar.Start;
      if (forward.through[cell] + backward.before[cell] > limit) bars[cell] |= Bar.End;
    }
    for (let own = 0; own < this.classCount; own++) {
      for (let first = 0, stop = 0; first < this.length; first = ++stop) {
        while (stop < this.length && (bars[stop * this.classCount + own] & Bar.Member) === 0) stop++;
        if (stop > first) this.barUncovered(own, first, stop - 1, limit);
      }
    }
  }

  /**
   * Every completion costs more than `limit`. This lifts each bar, from left to right, without which that stays so.
   * Those that are left are an explanation from which none can be spared.
   */
  relax(limit: number): void {
    const { bars, forward, backward, classCount } = this;
    this.sweep(backward);
    this.begin(forward);
    for (let position = 0; position < this.length; position++) {
      for (let own = 0, cell = position * classCount; own < classCount; own++, cell++) {
        if (forward.before[cell] + backward.through[cell] > limit) bars[cell] &= ~Bar.Start;
        const isLiftable = (bars[cell] & (Bar.Member | Bar.Assumed)) === Bar.Member;
        if (isLiftable && !this.isCrossed(own, position, limit)) bars[cell] &= ~Bar.Member;
        this.advance(forward, own, position);
        if (forward.through[cell] + backward.before[cell] > limit) bars[cell] &= ~Bar.End;
      }
      this.passOn(forward, position);
    }
  }

  // A step counts positions in a sweep's direction.

  private sweep(sweep: Sweep): number {
    this.begin(sweep);
    let least = Infinity;
    for (let step = 0; step < this.length; step++) {
      for (let own = 0; own < this.classCount; own++) this.advance(sweep, own, step);
      least = this.passOn(sweep, step);
    }
    return least;
  }

  private begin(sweep: Sweep): void {
    for (let own = 0; own < this.classCount; own++) {
      sweep.before[this.cellOf(sweep, own, 0)] = 0;
      this.beginRun(own, 0);
    }
  }

  private beginRun(own: number, step: number): void {
    const candidates = this.candidates[own];
    this.runStarts[own] = step;
    for (let piece = 0; piece < candidates.length; piece++) candidates[piece].clear();
  }

  /** Finds `through` for one class at one step. */
  private advance(sweep: Sweep, own: number, step: number): void {
    const cell = this.cellOf(sweep, own, step);
    let least = Infinity;
    if ((this.bars[cell] & Bar.Member) !== 0) {
      this.beginRun(own, step + 1);
    } else {
      least = this.cheapestAtEdge(sweep, own, step, step);
      const price = this.prices.inner[own];
      for (let piece = 0; piece < price.length && step < this.length - 1; piece++) {
        const { from, cost, slope } = price[piece];
        const candidates = this.candidates[own][piece];
        const start = step + 1 - from;
        if (start < this.runStarts[own]) break;
        if (piece + 1 < price.length) candidates.dropBelow(step + 2 - price[piece + 1].from);
        this.offerStart(candidates, sweep, own, start, slope);
        least = Math.min(least, candidates.least() + slope * start + cost);
      }
    }
    sweep.through[cell] = least;
  }

  private offerStart(candidates: SlidingMinimum, sweep: Sweep, own: number, start: number, slope: number): void {
    const cell = this.cellOf(sweep, own, start);
    if (start > 0 && (this.bars[cell] & sweep.start) === 0) candidates.add(start, sweep.before[cell] - slope * start);
  }

  /** The least cost up to `end`, of the stretches that touch an end of the window and start by `latest`. */
  private cheapestAtEdge(sweep: Sweep, own: number, latest: number, end: number): number {
    let least = Infinity;
    for (let start = this.runStarts[own]; start <= (end === this.length - 1 ? latest : 0); start++) {
      const cell = this.cellOf(sweep, own, start);
      if ((this.bars[cell] & sweep.start) !== 0) continue;
      const first = this.offset + (sweep.isForward ? start : this.length - 1 - end);
      least = Math.min(least, sweep.before[cell] + this.prices.of(own, first, first + end - start));
    }
    return least;
  }

  /** Each class may start at the next step after the cheapest other one. Gives the cheapest of all. */
  private passOn(sweep: Sweep, step: number): number {
    const { classCount } = this;
    const cell = this.cellOf(sweep, 0, step);
    let least = Infinity;
    let second = Infinity;
    let winner = -1;
    for (let own = 0; own < classCount; own++) {
      const cost = (this.bars[cell + own] & sweep.end) === 0 ? sweep.through[cell + own] : Infinity;
      second = Math.min(second, Math.max(least, cost));
      if (cost < least) winner = own;
      least = Math.min(least, cost);
    }
    const next = this.cellOf(sweep, 0, step + 1);
    for (let own = 0; own < classCount && step + 1 < this.length; own++) {
      sweep.before[next + own] = own === winner ? second : least;
    }
    return least;
  }

  /** Of the members `first..last`, bars those that no stretch covers in a completion within the limit. */
  private barUncovered(own: number, first: number, last: number, limit: number): void {
    const { bars, forward, backward, classCount, offset } = this;
    const price = this.prices.inner[own];
    const lastInner = Math.min(last, this.length - 2);
    this.beginRun(own, first);
    let covered = first - 1;
    for (let start = first; start <= last && covered < last; start++) {
      const cell = start * classCount + own;
      const budget = (bars[cell] & Bar.Start) === 0 ? limit - forward.before[cell] : -Infinity;
      for (let piece = 0; piece < price.length; piece++) {
        const { from, cost, slope } = price[piece];
        const candidates = this.candidates[own][piece];
        const nearest = start + from - 1;
        const farthest = piece + 1 < price.length ? start + price[piece + 1].from - 2 : Infinity;
        candidates.dropBelow(Math.max(nearest, covered + 1));
        for (let end = start === first ? nearest : farthest; end <= Math.min(farthest, lastInner); end++) {
          const other = end * classCount + own;
          if (end > covered && (bars[other] & Bar.End) === 0) candidates.add(end, backward.before[other] + slope * end);
        }
        while (start > 0 && candidates.least() - slope * nearest + cost <= budget) covered = candidates.takeLeast();
      }
      for (let end = last; end > covered && (start === 0 || end === this.length - 1); end--) {
        const other = end * classCount + own;
        if ((bars[other] & Bar.End) !== 0) continue;
        if (this.prices.of(own, offset + start, offset + end) + backward.before[other] <= budget) covered = end;
      }
      if (covered < start) bars[cell] |= Bar.Member;
    }
  }

  /** During `relax`: whether a completion within the limit would pass through a barred member. */
  private isCrossed(own: number, position: number, limit: number): boolean {
    const { bars, forward, backward, classCount, spare } = this;
    const price = this.prices.inner[own];
    let last = position;
    while (last + 1 < this.length && (bars[(last + 1) * classCount + own] & Bar.Member) === 0) last++;

    for (let end = position; end <= last; end++) {
      const cell = end * classCount + own;
      if ((bars[cell] & Bar.End) !== 0) continue;
      if (this.cheapestAtEdge(forward, own, position, end) + backward.before[cell] <= limit) return true;
    }
    // The sweep goes on as a trial, with no start past this position. `spare` takes the starts that it would add.
    for (let piece = 0; piece < price.length; piece++) {
      const { from, cost, slope } = price[piece];
      spare.clear();
      for (let end = position; end <= Math.min(last, this.length - 2); end++) {
        const cell = end * classCount + own;
        const start = end + 1 - from;
        const earliest = piece + 1 < price.length ? end + 2 - price[piece + 1].from : 0;
        if (earliest > position) break;
        spare.dropBelow(earliest);
        if (start >= this.runStarts[own] && start <= position) this.offerStart(spare, forward, own, start, slope);
        if ((bars[cell] & Bar.End) !== 0) continue;
        const least = Math.min(spare.least(), this.candidates[own][piece].leastFrom(earliest));
        if (least + slope * start + cost + backward.before[cell] <= limit) return true;
      }
    }
    return false;
  }

  private cellOf(sweep: Sweep, own: number, step: number): number {
    return (sweep.isForward ? step : this.length - 1 - step) * this.classCount + own;
  }
}
