import { FALSE, type Literal, not } from "../../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator, Reason } from "../../engine/propagator.js";
import type { Packed } from "../../support/arrays.js";
import { type Automaton, REJECT } from "./automaton.js";

/**
 * The three ways in which a literal needs an edge. A detail is a node's or a letter's index times 4, plus one of these.
 */
const enum Need {
  Exit,
  Entry,
  Letter,
}

const enum Event {
  NodeFalse,
  NodeTrue,
  LetterFalse,
}

/** The automaton's transitions, sorted by one of their three parts. */
class EdgeLists {
  /** The edges of key `k` are at `first[k]` up to `first[k + 1]`. */
  readonly first: Int32Array;
  readonly edges: Int32Array;

  constructor(keyOfEdge: Int32Array, keys: number) {
    this.first = new Int32Array(keys + 1);
    for (const key of keyOfEdge) this.first[key + 1]++;
    for (let key = 0; key < keys; key++) this.first[key + 1] += this.first[key];
    const free = this.first.slice();
    this.edges = new Int32Array(keyOfEdge.length);
    keyOfEdge.forEach((key, edge) => (this.edges[free[key]++] = edge));
  }
}

/**
 * Pesant's domain-consistent filtering of the unrolled automaton (CP 2004), with a literal for each node so that
 * explanations are local and learnt clauses can speak of states.
 *
 * An edge is alive while its source, its letter and its target are not false. Each node watches one alive edge out and
 * one in, each letter watches one of its edges, and whichever finds no other is false. As with watched literals,
 * backtracking leaves the watches valid, so nothing is trailed.
 */
export class Regular extends Propagator {
  private readonly states: number;
  private readonly symbols: number;
  private readonly length: number;
  private readonly sources: Int32Array;
  private readonly labels: Int32Array;
  private readonly targets: Int32Array;
  /**
   * By `Need`: the edges that can meet it, and for each node or letter the place in them of the one that it watches.
   */
  private readonly lists: readonly EdgeLists[];
  private readonly watches: readonly Int32Array[];

  /** `nodes` comes from `unroll`. The caller sees to it that exactly one letter holds at each position. */
  constructor(
    context: PostingContext,
    automaton: Automaton,
    private readonly letters: Packed<Literal>,
    private readonly nodes: Packed<Literal>,
  ) {
    super(context);
    const { transitions } = automaton;
    const states = (this.states = automaton.accepting.length);
    const symbols = (this.symbols = automaton.symbols.length);
    this.length = letters.length / symbols;
    const entries = transitions.map((_, entry) => entry).filter((entry) => transitions[entry] !== REJECT);
    this.sources = entries.map((entry) => Math.floor(entry / symbols));
    this.labels = entries.map((entry) => entry % symbols);
    this.targets = entries.map((entry) => transitions[entry]);
    this.lists = [
      new EdgeLists(this.sources, states),
      new EdgeLists(this.targets, states),
      new EdgeLists(this.labels, symbols),
    ];
    this.watches = [nodes, nodes, letters].map(({ length }) => new Int32Array(length).fill(-1));

    letters.forEach((letter, index) => context.subscribe(not(letter), this, 4 * index + Event.LetterFalse));
    nodes.forEach((node, index) => {
      context.subscribe(not(node), this, 4 * index + Event.NodeFalse);
      context.subscribe(node, this, 4 * index + Event.NodeTrue);
    });
  }

  /** Runs once, and places the watches. */
  propagate(): boolean {
    for (let layer = 0; layer < this.length; layer++) {
      for (let state = 0; state < this.states; state++) {
        if (!this.rewatch(Need.Exit, layer, state) || !this.rewatch(Need.Entry, layer, state)) return false;
      }
      for (let symbol = 0; symbol < this.symbols; symbol++) if (!this.rewatch(Need.Letter, layer, symbol)) return false;
    }
    return true;
  }

  override onLiteral(detail: number): boolean {
    const index = detail >> 2;
    const event = detail & 3;
    const width = event === Event.LetterFalse ? this.symbols : this.states;
    const layer = (index / width) | 0;
    const key = index - layer * width;
    if (event === Event.LetterFalse) return this.dropEdges(Need.Letter, layer, key);
    if (event === Event.NodeTrue) return this.excludeOthers(layer, key);
    return (
      (layer === this.length || this.dropEdges(Need.Exit, layer, key)) &&
      (layer === 0 || this.dropEdges(Need.Entry, layer - 1, key))
    );
  }

  /** For each edge that could have met the need, the part of it that was false first. */
  override explain(_literal: Literal, detail: number, explanation: ExplanationContext): void {
    const { nodes, states } = this;
    const need: Need = detail & 3;
    const width = need === Need.Letter ? this.symbols : states;
    const layer = ((detail >> 2) / width) | 0;
    const key = (detail >> 2) - layer * width;
    const { first, edges } = this.lists[need];
    for (let place = first[key]; place < first[key + 1]; place++) {
      const edge = edges[place];
      const letter = this.letters[layer * this.symbols + this.labels[edge]];
      const left = need === Need.Exit ? letter : nodes[layer * states + this.sources[edge]];
      const right = need === Need.Entry ? letter : nodes[(layer + 1) * states + this.targets[edge]];
      if (left === FALSE || right === FALSE) continue;
      explanation.because(explanation.earlier(not(left), not(right)));
    }
  }

  /** The edges of `key` that leave `layer` have died: whoever watches one of them must move on. */
  private dropEdges(need: Need, layer: number, key: number): boolean {
    const { first, edges } = this.lists[need];
    for (let place = first[key]; place < first[key + 1]; place++) {
      const edge = edges[place];
      if (need !== Need.Exit && !this.release(Need.Exit, layer, this.sources[edge], edge)) return false;
      if (need !== Need.Entry && !this.release(Need.Entry, layer, this.targets[edge], edge)) return false;
      if (need !== Need.Letter && !this.release(Need.Letter, layer, this.labels[edge], edge)) return false;
    }
    return true;
  }

  private release(need: Need, layer: number, key: number, edge: number): boolean {
    const place = this.watches[need][layer * (need === Need.Letter ? this.symbols : this.states) + key];
    return place < 0 || this.lists[need].edges[place] !== edge || this.rewatch(need, layer, key);
  }

  /** Watches the next alive edge that leaves `layer`, or else makes the node or letter that needs one false. */
  private rewatch(need: Need, layer: number, key: number): boolean {
    const { context, nodes, letters, states, symbols } = this;
    const index = layer * (need === Need.Letter ? symbols : states) + key;
    const literal = need === Need.Letter ? letters[index] : nodes[need === Need.Exit ? index : index + states];
    if (context.isFalse(literal)) return true;
    const { first, edges } = this.lists[need];
    const watches = this.watches[need];
    const start = first[key];
    const stop = first[key + 1];
    let place = watches[index];
    for (let tried = start; tried < stop; tried++) {
      if (++place < start || place >= stop) place = start;
      const edge = edges[place];
      if (context.isFalse(nodes[layer * states + this.sources[edge]])) continue;
      if (context.isFalse(nodes[(layer + 1) * states + this.targets[edge]])) continue;
      if (context.isFalse(letters[layer * symbols + this.labels[edge]])) continue;
      watches[index] = place;
      return true;
    }
    return context.imply(not(literal), this.id, 4 * index + need);
  }

  private excludeOthers(layer: number, state: number): boolean {
    const { context, nodes, states } = this;
    const taken = nodes[layer * states + state];
    for (let other = 0; other < states; other++) {
      if (other !== state && !context.imply(not(nodes[layer * states + other]), Reason.Literal, taken)) return false;
    }
    return true;
  }
}
