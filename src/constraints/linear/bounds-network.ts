import { negated, type View } from "../../engine/literal.js";
import { type PostingContext, Propagator } from "../../engine/propagator.js";
import { grown, IntegerList } from "../../support/arrays.js";

/** A run ends after this many views, so that the engine can look at the clock. */
const VIEWS_PER_RUN = 512;

/**
 * One propagator for all the constraints of some small kind. Schedules have them by the thousand, and one pass over
 * those that read a view is far cheaper than a propagator for each.
 */
export abstract class BoundsNetwork extends Propagator {
  /** For each watched view, the constraints that read its lower bound. */
  protected readonly readers: (IntegerList | undefined)[] = [];
  /** The views that have risen, from `head` on. Any that backtracking leaves here do no harm. */
  private readonly queue = new IntegerList<View>();
  private head = 0;
  private isQueued = new Uint8Array(0);

  constructor(protected readonly posting: PostingContext) {
    super(posting);
  }

  /** Prepares a view and its negation for `addReader`. At the root. */
  watch(view: View): void {
    const { readers } = this;
    if (readers[view]) return;
    while (readers.length <= Math.max(view, negated(view))) readers.push(undefined);
    if (this.isQueued.length < readers.length) this.isQueued = grown(this.isQueued, readers.length);
    for (const side of [view, negated(view)]) {
      readers[side] = new IntegerList(2);
      this.posting.bounds.subscribe(side, this, side);
    }
  }

  override onBound(view: number): void {
    if (this.readers[view]!.length === 0) return;
    this.context.schedule(this.id);
    if (this.isQueued[view] === 1) return;
    this.isQueued[view] = 1;
    this.queue.push(view as View);
  }

  propagate(): boolean {
    const { queue, isQueued } = this;
    let isConsistent = true;
    for (let count = 0; isConsistent && count < VIEWS_PER_RUN && this.head < queue.length; count++) {
      const view = queue.items[this.head++];
      isQueued[view] = 0;
      isConsistent = this.scan(view);
    }
    // A conflict at this level leaves nothing to do at the one before.
    if (!isConsistent) while (this.head < queue.length) isQueued[queue.items[this.head++]] = 0;
    if (this.head < queue.length) this.context.schedule(this.id);
    if (2 * this.head >= queue.length) {
      if (this.head < queue.length) queue.items.copyWithin(0, this.head, queue.length);
      queue.length -= this.head;
      this.head = 0;
    }
    return isConsistent;
  }

  protected addReader(view: View, constraint: number): void {
    this.watch(view);
    this.readers[view]?.push(constraint);
    this.onBound(view);
  }

  /** Propagates the readers of a view that has risen; false on a conflict. */
  protected abstract scan(view: View): boolean;
}
