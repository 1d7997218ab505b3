import { negated, type View } from "../../engine/literal.js";
import { type PostingContext, Propagator, Reason } from "../../engine/propagator.js";
import type { Packed } from "../../support/arrays.js";

/**
 * The lower bounds of a bounds consistent `all_different`; negated views give the upper ones. A Hall interval holds
 * as many variables as values, so no other variable fits into it (López-Ortiz, Quimper, Tromp and van Beek, 2003).
 *
 * By rising upper bound, each variable takes the least free value from its lower bound on. The values taken form
 * blocks, and a block that reaches the upper bound of the latest variable is a Hall interval.
 */
export class HallIntervals extends Propagator {
  /** The bounds at the start of a run, and the variables in their order. Orders are kept, as they change little. */
  private readonly lowers: Float64Array;
  private readonly uppers: Float64Array;
  private readonly byLower: Int32Array;
  private readonly byUpper: Int32Array;
  /** Each variable's place in `byLower`. A block is a run of places, named by its first. */
  private readonly places: Int32Array;
  /** By place: an earlier place in the same block, or itself. */
  private readonly parents: Int32Array;
  /** By block: its least free value, and the block after it. */
  private readonly freeValues: Float64Array;
  private readonly successors: Int32Array;
  /** The maximal Hall intervals so far, in rising order. */
  private readonly hallStarts: Float64Array;
  private readonly hallEnds: Float64Array;
  private hallCount = 0;

  constructor(
    context: PostingContext,
    private readonly views: Packed<View>,
  ) {
    super(context);
    const { bounds } = context;
    const { length } = views;
    const orderBy = (key: (view: View) => number): Int32Array =>
      views.map((_, index) => index).sort((left, right) => key(views[left]) - key(views[right]));
    this.byLower = orderBy((view) => bounds.lower(view));
    this.byUpper = orderBy((view) => bounds.upper(view));
    this.lowers = new Float64Array(length);
    this.uppers = new Float64Array(length);
    this.places = new Int32Array(length);
    this.parents = new Int32Array(length);
    this.freeValues = new Float64Array(length);
    this.successors = new Int32Array(length);
    this.hallStarts = new Float64Array(length);
    this.hallEnds = new Float64Array(length);
    for (const view of views) {
      bounds.subscribe(view, this);
      bounds.subscribe(negated(view), this);
    }
  }

  override onBound(): void {
    this.context.defer(this.id);
  }

  propagate(): boolean {
    const { lowers, uppers, byLower, byUpper, freeValues } = this;
    this.reset();
    for (let rank = 0; rank < byUpper.length; rank++) {
      const variable = byUpper[rank];
      const end = this.hallEndAround(lowers[variable]);
      if (end >= lowers[variable] && !this.raise(variable, end)) return false;
      const block = this.blockOf(this.places[variable]);
      freeValues[block]++;
      this.absorbSuccessors(block);
      if (freeValues[block] > uppers[variable]) this.addHall(lowers[byLower[block]], uppers[variable]);
    }
    return true;
  }

  private reset(): void {
    const { views, lowers, uppers, byLower, parents, freeValues, successors } = this;
    for (let variable = 0; variable < views.length; variable++) {
      lowers[variable] = this.context.bounds.lower(views[variable]);
      uppers[variable] = this.context.bounds.upper(views[variable]);
    }
    insertionSort(byLower, lowers);
    insertionSort(this.byUpper, uppers);
    for (let place = 0; place < views.length; place++) {
      this.places[byLower[place]] = parents[place] = place;
      freeValues[place] = lowers[byLower[place]];
      successors[place] = place + 1;
    }
    for (let block = 0; block < views.length; block = successors[block]) this.absorbSuccessors(block);
    this.hallCount = 0;
  }

  private blockOf(place: number): number {
    const { parents } = this;
    while (parents[place] !== place) place = parents[place] = parents[parents[place]];
    return place;
  }

  private absorbSuccessors(block: number): void {
    const { lowers, byLower, freeValues, successors } = this;
    for (let next = successors[block]; next < byLower.length; next = successors[block]) {
      if (lowers[byLower[next]] > freeValues[block]) return;
      this.parents[next] = block;
      freeValues[block] = freeValues[next];
      successors[block] = successors[next];
    }
  }

  private addHall(start: number, end: number): void {
    while (this.hallCount > 0 && this.hallStarts[this.hallCount - 1] >= start) this.hallCount--;
    this.hallStarts[this.hallCount] = start;
    this.hallEnds[this.hallCount++] = end;
  }

  /** The end of the last Hall interval that starts at or before `value`. */
  private hallEndAround(value: number): number {
    let low = 0;
    let high = this.hallCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.hallStarts[middle] <= value) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? -Infinity : this.hallEnds[low - 1];
  }

  /** Moves a variable past `end`, because of the shortest Hall interval that ends there and holds its lower bound. */
  private raise(variable: number, end: number): boolean {
    const { context, views, lowers, uppers, byLower } = this;
    const { bounds } = context;
    let first = byLower.length;
    let start = Infinity;
    for (let inside = 0; start > lowers[variable] || inside <= end - start;) {
      const other = byLower[--first];
      if (other === variable || uppers[other] > end) continue;
      inside++;
      start = lowers[other];
    }
    for (let place = first; place < byLower.length; place++) {
      const other = byLower[place];
      if (other === variable || uppers[other] > end) continue;
      context.because(bounds.literalImplying(views[other], start));
      context.because(bounds.literalImplying(negated(views[other]), 0 - end));
    }
    context.because(bounds.literalImplying(views[variable], start));
    return bounds.setLower(views[variable], end + 1, Reason.Listed, context.endReason());
  }
}

function insertionSort(order: Int32Array, keys: Float64Array): void {
  for (let next = 1; next < order.length; next++) {
    const item = order[next];
    let slot = next;
    for (; slot > 0 && keys[order[slot - 1]] > keys[item]; slot--) order[slot] = order[slot - 1];
    order[slot] = item;
  }
}
