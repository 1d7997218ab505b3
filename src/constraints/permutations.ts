import { FALSE, type Literal, not } from "../engine/literal.js";
import { type PostingContext, Propagator, Reason } from "../engine/propagator.js";
import { packed } from "../support/arrays.js";
import { membersOf, rangeSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { AtMostOne } from "./all-different/index.js";
import { constraint, type Definitions } from "./definition.js";

/** For each node from 0, the literal of the arc to each of its possible successors. */
type Arcs = readonly ReadonlyMap<number, Literal>[];

const NO_NODE = -1;

/** The values of the variables are `count` nodes, numbered from `first`. */
function arcsOf(successors: readonly IntegerVariable[], first: number, count: number): Arcs {
  const nodes = rangeSet(first, first + (count - 1));
  return successors.map((successor) => {
    successor.restrict(nodes);
    const values = successor.minimum >= first && successor.maximum - first < count ? membersOf(successor.domain) : [];
    return new Map(values.map((value) => [value - first, successor.equals(value)]));
  });
}

function postInverse(builder: Builder, forward: Arcs, backward: Arcs): void {
  for (const [arcs, opposites] of [
    [forward, backward],
    [backward, forward],
  ]) {
    arcs.forEach((leaving, from) =>
      leaving.forEach((arc, to) => builder.clause([not(arc), opposites[to].get(from) ?? FALSE])),
    );
  }
}

/** A node that is its own successor is left out of the circuit. */
function postSubcircuit(builder: Builder, arcs: Arcs): void {
  const entering = arcs.map((): Literal[] => []);
  for (const leaving of arcs) leaving.forEach((arc, to) => entering[to].push(arc));
  for (const literals of entering) {
    builder.clause(literals);
    new AtMostOne(builder.context, packed(literals));
  }
  new SingleCycle(builder.context, arcs);
}

/** The standard predicates read where an array's indices begin, which FlatZinc loses, so these take it as a number. */
export const permutationConstraints: Definitions = {
  inverse_from: constraint(["var int[]", "int", "var int[]", "int"], (builder, left, leftFirst, right, rightFirst) =>
    postInverse(builder, arcsOf(left, rightFirst, right.length), arcsOf(right, leftFirst, left.length)),
  ),
  circuit_from: constraint(["var int[]", "int"], (builder, successors, first) => {
    const arcs = arcsOf(successors, first, successors.length);
    arcs.forEach((leaving, node) => builder.clause([not(leaving.get(node) ?? FALSE)]));
    postSubcircuit(builder, arcs);
  }),
  subcircuit_from: constraint(["var int[]", "int"], (builder, successors, first) =>
    postSubcircuit(builder, arcsOf(successors, first, successors.length)),
  ),
};

/**
 * A permutation has at most one cycle besides its loops. A chain of chosen arcs may not close while a node outside it
 * must be visited, and once it has closed, every other node is a loop. These are the rules *check* and *prevent* of
 * Francis and Stuckey (2014).
 */
class SingleCycle extends Propagator {
  private readonly loops: Literal[];
  /** The first of the trailed words that hold each node's chosen successor and predecessor, loops aside. */
  private readonly successors: number;
  private readonly predecessors: number;
  /** For each node, the first node of the chain on which `propagate` has met it. */
  private readonly heads: Int32Array;

  constructor(
    context: PostingContext,
    private readonly arcs: Arcs,
  ) {
    super(context);
    this.loops = arcs.map((leaving, node) => leaving.get(node) ?? FALSE);
    this.successors = context.words.allocate(arcs.length, NO_NODE);
    this.predecessors = context.words.allocate(arcs.length, NO_NODE);
    this.heads = new Int32Array(arcs.length);
    arcs.forEach((leaving, from) =>
      leaving.forEach((arc, to) => {
        const event = from === to ? not(arc) : arc;
        if (context.isTrue(event)) this.onLiteral(from * arcs.length + to);
        else context.subscribe(event, this, from * arcs.length + to);
      }),
    );
  }

  override onLiteral(arc: number): boolean {
    const { words } = this.context;
    const to = arc % this.arcs.length;
    const from = (arc - to) / this.arcs.length;
    if (from !== to) {
      words.set(this.successors + from, to);
      words.set(this.predecessors + to, from);
    }
    this.context.defer(this.id);
    return true;
  }

  propagate(): boolean {
    const { heads } = this;
    const { values } = this.context.words;
    heads.fill(NO_NODE);
    for (let head = 0; head < heads.length; head++) {
      if (values[this.successors + head] === NO_NODE || values[this.predecessors + head] !== NO_NODE) continue;
      if (!this.keepOpen(head, this.markChain(head))) return false;
    }
    for (let head = 0; head < heads.length; head++) {
      if (values[this.successors + head] === NO_NODE || heads[head] !== NO_NODE) continue;
      return this.leaveOthersOut(head, this.markChain(head));
    }
    return true;
  }

  /** Follows the chosen arcs as far as they lead to new nodes, and gives the last of those. */
  private markChain(head: number): number {
    const { values } = this.context.words;
    for (let node = head; ;) {
      this.heads[node] = head;
      const next = values[this.successors + node];
      if (next === NO_NODE || this.heads[next] !== NO_NODE) return node;
      node = next;
    }
  }

  private keepOpen(head: number, tail: number): boolean {
    const { context, heads, loops } = this;
    const closing = this.arcs[tail].get(head) ?? FALSE;
    if (context.isFalse(closing)) return true;
    for (let node = 0; node < heads.length; node++) {
      if (heads[node] === head || !context.isFalse(loops[node])) continue;
      this.citeChain(head, tail);
      context.because(not(loops[node]));
      return context.imply(not(closing), Reason.Listed, context.endReason());
    }
    return true;
  }

  private leaveOthersOut(head: number, tail: number): boolean {
    const { context, heads, loops } = this;
    const closing = this.arcs[tail].get(head) ?? FALSE;
    // Otherwise two arcs enter one node, and another propagator is about to fail.
    if (!context.isTrue(closing)) return true;
    this.citeChain(head, tail);
    context.because(closing);
    const reason = context.endReason();
    for (let node = 0; node < heads.length; node++) {
      if (heads[node] !== head && !context.imply(loops[node], Reason.Listed, reason)) return false;
    }
    return true;
  }

  private citeChain(head: number, tail: number): void {
    const { context } = this;
    for (let node = head; node !== tail;) {
      const next = context.words.values[this.successors + node];
      context.because(this.arcs[node].get(next) ?? FALSE);
      node = next;
    }
  }
}
