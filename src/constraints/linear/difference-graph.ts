import { type Literal, negated, not, TRUE, Truth, type View } from "../../engine/literal.js";
import { type DifferenceRule, type ExplanationContext, Reason } from "../../engine/propagator.js";
import { grown, IntegerList } from "../../support/arrays.js";
import type { Builder } from "../../variables/builder.js";
import { BoundsNetwork } from "./bounds-network.js";

/** Offsets are stored in 32 bits. */
export const WIDEST_OFFSET = 2 ** 31 - 1;

/** The words of `condition -> to >= from + offset`. An arc's mirror, on the negated views, is next to it. */
const enum Arc {
  Condition,
  To,
  Offset,
  From,
  Size,
}

/**
 * All the constraints `condition -> to >= from + offset` of a model, bounds consistent. Bounds spread as in the
 * algorithm of Bellman and Ford, so a cycle fails at once, and for its conditions alone.
 */
export class DifferenceGraph extends BoundsNetwork {
  /** An arc is named by the place of its first word. */
  private readonly arcs = new IntegerList();
  /** For each view, the last runs in which it was scanned and in which it rose, and the arc by which it did. */
  private scannedIn = new Int32Array(0);
  private roseIn = new Int32Array(0);
  private parent = new Int32Array(0);
  private run = 0;

  constructor({ context }: Builder) {
    super(context);
  }

  override watch(view: View): void {
    super.watch(view);
    const { length } = this.readers;
    if (length <= this.parent.length) return;
    this.scannedIn = grown(this.scannedIn, length);
    this.roseIn = grown(this.roseIn, length);
    this.parent = grown(this.parent, length);
  }

  /** Below the root the views must be watched, there can be no condition, and the scope must be a local one. */
  add(from: View, offset: number, to: View, condition: Literal = TRUE): void {
    if (condition !== TRUE) this.posting.subscribe(condition, this, this.arcs.length);
    this.addArc(from, offset, to, condition);
    this.addArc(negated(to), offset, negated(from), condition);
  }

  /** Gives a function that drops what is added from now on. Call it once the scope has closed. */
  mark(): () => void {
    const { arcs, readers } = this;
    const { length } = arcs;
    return () => {
      for (; arcs.length > length; arcs.length -= Arc.Size)
        readers[arcs.items[arcs.length - Arc.Size + Arc.From]]?.pop();
    };
  }

  override onLiteral(arc: number): boolean {
    return this.follow(arc) && this.follow(arc + Arc.Size);
  }

  override propagate(): boolean {
    this.run++;
    return super.propagate();
  }

  /** The detail is an arc, plus one if its condition was denied. */
  override explain(_literal: Literal, detail: number, explanation: ExplanationContext): void {
    const { bounds } = this.context;
    const { items } = this.arcs;
    const arc = detail & ~1;
    const [from, to, offset] = [items[arc + Arc.From] as View, items[arc + Arc.To] as View, items[arc + Arc.Offset]];
    if (detail === arc) {
      explanation.because(items[arc + Arc.Condition] as Literal);
      explanation.because(bounds.literalImplying(from, explanation.inferredBound(to) - offset));
    } else {
      // The bound of `from` has just risen, so it is the other that may be given by an earlier literal.
      const least = explanation.lowerThen(from);
      explanation.because(bounds.literalImplying(from, least));
      explanation.because(bounds.literalImplying(negated(to), 1 - least - offset));
    }
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    const { items, length } = this.arcs;
    const arc = this.readers[view] ? this.parent[view] : length;
    const condition = items[arc + Arc.Condition] as Literal;
    if (arc >= length || items[arc + Arc.To] !== view || !this.context.isTrue(condition)) return;
    rule.atLeast(items[arc + Arc.From] as View, items[arc + Arc.Offset]);
    rule.because(condition);
  }

  private addArc(from: View, offset: number, to: View, condition: Literal): void {
    this.addReader(from, this.arcs.length);
    for (const word of [condition, to, offset, from]) this.arcs.push(word);
  }

  protected scan(view: View): boolean {
    const { context, scannedIn, roseIn, parent, run } = this;
    const { bounds } = context;
    const { items } = this.arcs;
    const { items: leaving, length } = this.readers[view]!;
    const lower = bounds.lower(view);
    scannedIn[view] = run;
    for (let index = 0; index < length; index++) {
      const arc = leaving[index];
      const condition = items[arc + Arc.Condition] as Literal;
      const truth = context.truthOf(condition);
      if (truth === Truth.False) continue;
      const to = items[arc + Arc.To] as View;
      const bound = lower + items[arc + Arc.Offset];
      if (truth === Truth.Unassigned) {
        if (bound > bounds.upper(to)) context.imply(not(condition), this.id, arc + 1);
      } else if (bound > bounds.lower(to)) {
        if (scannedIn[to] === run && this.descendsFrom(view, to)) return this.failCycle(arc);
        roseIn[to] = run;
        parent[to] = arc;
        if (!bounds.setLower(to, bound, this.id, arc)) return false;
      }
    }
    return true;
  }

  private follow(arc: number): boolean {
    const { bounds } = this.context;
    const { items } = this.arcs;
    const bound = bounds.lower(items[arc + Arc.From] as View) + items[arc + Arc.Offset];
    return bounds.setLower(items[arc + Arc.To] as View, bound, this.id, arc);
  }

  /** Whether the bound of a view came, in this run, from that of `ancestor`. */
  private descendsFrom(view: number, ancestor: View): boolean {
    const { roseIn, parent, run } = this;
    let node = view;
    while (node !== ancestor && roseIn[node] === run) node = this.arcs.items[parent[node] + Arc.From];
    return node === ancestor;
  }

  /** An arc would raise the view that its own bound came from, so the offsets round the cycle add up to more than 0. */
  private failCycle(closing: number): boolean {
    const { context, parent } = this;
    const { items } = this.arcs;
    for (let arc = closing; ; arc = parent[items[arc + Arc.From]]) {
      context.because(items[arc + Arc.Condition] as Literal);
      if (items[arc + Arc.From] === items[closing + Arc.To]) return context.fail(Reason.Listed, context.endReason());
    }
  }
}
