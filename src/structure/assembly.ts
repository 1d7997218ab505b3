// Turns what the reader found into a `Structure`: its rules, its totals with their limits, and the form of the cost.
import { groupBy } from "../support/arrays.js";
import { contains, type IntegerSet } from "../support/integer-set.js";
import { UNREADABLE } from "./budget.js";
import { type Diagrams, Local, MINIMUM, type Node, nodesOf, NOWHERE, type Operation } from "./diagrams.js";
import { AutomatonCost, type Form, type Forms, LONGEST_WINDOW, valueOnLetter } from "./forms.js";
import {
  type Cell,
  type Counter,
  type Diagram,
  type DiagramLayer,
  FORBIDDEN,
  type Link,
  type LinkTerm,
  type LocalTerm,
  type Row,
  type RowAutomaton,
  type Structure,
  type Tariff,
  type TariffPiece,
} from "./structure.js";
import type { Total } from "./totals.js";

/** Rules on the same cells become one, if they reach no further than this. */
const LONGEST_MERGED_REACH = 2;
/** A sum over more of a row than this share is a counter, however short the row. */
const LARGEST_WINDOW_SHARE = 2 / 3;
/** Sliding windows overlap, so their states multiply. A longer one is a local term only with two nodes a layer. */
const LONGEST_WIDE_WINDOW = 8;
const TERMS_PER_PAUSE = 4096;

interface OpenRow extends Row {
  readonly terms: LocalTerm[];
  readonly automata: RowAutomaton[];
  readonly counters: Counter[];
}

/** A diagram, with the distance of each layer from the first. */
interface Layout {
  readonly diagram: Diagram;
  readonly distances: readonly number[];
  /** The positions of the layers, by the position of the first. */
  readonly positions: (readonly number[])[];
}

export function* assemble(
  forms: Forms,
  cells: readonly (readonly Cell[])[],
  automatonCosts: readonly AutomatonCost[],
  cost: Form,
): Generator<void, Pick<Structure, "rows" | "links" | "constant">> {
  return yield* new Assembly(forms, cells).assemble(automatonCosts, cost);
}

class Assembly {
  private readonly diagrams: Diagrams;
  private readonly rows: OpenRow[];
  private readonly links: Link[] = [];
  private constant = 0;
  private readonly layouts = new Map<Node, Layout>();
  private readonly distinctDiagrams = new Map<string, Diagram>();

  constructor(
    private readonly forms: Forms,
    cells: readonly (readonly Cell[])[],
  ) {
    this.diagrams = forms.diagrams;
    this.rows = cells.map((own) => ({ cells: own, terms: [], automata: [], counters: [] }));
  }

  *assemble(
    automatonCosts: readonly AutomatonCost[],
    cost: Form,
  ): Generator<void, Pick<Structure, "rows" | "links" | "constant">> {
    const { forms, rows, links } = this;
    const { locals, others } = forms.flattened(cost);
    this.constant = locals.constant;
    yield;
    for (let index = 0; index < locals.parts.length; index++) {
      this.addTerm(locals.parts[index], locals.weights[index]);
      if (index % TERMS_PER_PAUSE === 0) yield;
    }
    for (const charge of automatonCosts) {
      const weight = others.get(charge) ?? 0;
      rows[charge.row].automata.push({ ...charge.rule, weight });
    }
    for (const [part, weight] of others) {
      if (part instanceof AutomatonCost) continue;
      const costs = (part.total.costs ??= part.values.map(() => 0));
      part.values.forEach((value, index) => (costs[index] += weight * value));
    }
    let effort = 0;
    for (const total of forms.totals.all) {
      this.addTotal(total);
      if ((effort += total.parts.length) < TERMS_PER_PAUSE) continue;
      effort = 0;
      yield;
    }
    yield* this.addRules();
    return { rows, links, constant: this.constant + 0 };
  }

  private addTotal(total: Total): void {
    const { forms, diagrams } = this;
    const { parts, weights, lower, upper, allowed, costs } = total;
    const tariff = tariffOf(allowed, costs, lower);
    const { first, last, cost, slope } = tariff[0];
    if (tariff.length === 1 && slope === 0 && (first === lower ? last === upper || last === lower : first === upper)) {
      this.constant += cost;
      if (first === last) this.pin(total, first === lower);
      return;
    }
    const row = this.rows[forms.rowOf(parts[0])];
    const span = forms.spanOf(total);
    const valueOf = (value: number): number => (contains(allowed, value) ? (costs?.[value - lower] ?? 0) : Infinity);
    if (span <= Math.min(LONGEST_WINDOW, LARGEST_WINDOW_SHARE * row.cells.length)) {
      const window = diagrams.budget.job(parts.length, () => forms.windowOf(total, valueOf));
      if (window && (span <= LONGEST_WIDE_WINDOW || isNarrow(window.node))) return this.addTerm(window, 1);
    }
    if (span < Infinity) {
      row.counters.push({ terms: parts.map((part, index) => this.termOf(part, weights[index])), tariff });
    } else if (parts.length === 2 && parts.every(({ node }) => node.reach === 0) && !isConvex(tariff)) {
      this.addPair(total, valueOf);
    } else {
      this.addLink(parts, weights, tariff);
    }
  }

  private addLink(parts: readonly Local[], weights: readonly number[], tariff: Tariff): void {
    const terms = parts.map((part, index): LinkTerm => {
      const { positions, diagram, weight } = this.termOf(part, weights[index]);
      return { positions, diagram, weight, row: this.forms.rowOf(part) };
    });
    this.links.push({ terms, tariff });
  }

  /**
   * A rule on two cells of different rows, such as "never on the same shift", as links with convex tariffs, which
   * prices can steer. Each charges for the first cell's having one of some letters while the second has one of others.
   */
  private addPair({ parts: [first, second], weights }: Total, valueOf: (value: number) => number): void {
    const { diagrams } = this;
    const [own, others] = [first, second].map((part, index) =>
      part.node.arcs.map((_, letter) => weights[index] * valueOnLetter(part, letter)),
    );
    const matrix = own.map((value) => others.map((other) => valueOf(value + other)));
    const least = matrix.map((costs) => Math.min(...costs));
    this.addTerm(diagrams.table(first.cell, least), 1);
    const extras = matrix.map((costs, letter) =>
      costs.map((cost) => (least[letter] < Infinity ? cost - least[letter] : 0)),
    );
    for (const alike of groupBy([...extras.keys()], (letter) => extras[letter].join())) {
      const costs = extras[alike[0]];
      const hasFirst = diagrams.table(
        first.cell,
        own.map((_, letter) => Number(alike.includes(letter))),
      );
      for (const cost of new Set(costs.filter((extra) => extra > 0))) {
        const hasSecond = diagrams.table(
          second.cell,
          costs.map((extra) => Number(extra === cost)),
        );
        if (hasFirst.cell === NOWHERE) {
          this.addTerm(
            diagrams.table(
              second.cell,
              costs.map((extra) => (extra === cost ? cost : 0)),
            ),
            1,
          );
        } else {
          const both = cost < Infinity ? [{ first: 2, last: 2, cost, slope: 0 }] : [];
          this.addLink([hasFirst, hasSecond], [1, 1], [{ first: 0, last: 1, cost: 0, slope: 0 }, ...both]);
        }
      }
    }
  }

  /** A total that must have its least or its greatest value is a rule on each of its parts. */
  private pin({ parts, weights }: Total, isLeast: boolean): void {
    parts.forEach((part, index) => {
      const value = weights[index] > 0 === isLeast ? part.lower : part.upper;
      this.forms.restrict(part, [[value, value]]);
    });
  }

  private *addRules(): Generator<void> {
    const { diagrams } = this;
    const forbidding: Operation = diagrams.operation("forbid", (truth) => (truth === 0 ? Infinity : 0));
    const byCell: (Local[] | undefined)[] = new Array<undefined>(this.rows.length * this.forms.rowLength).fill(
      undefined,
    );
    for (const [count, rule] of this.forms.rules.entries()) {
      const { cell, node } = rule;
      const kept = (byCell[cell] ??= []);
      const index = kept.findIndex((other) =>
        node.reach <= LONGEST_MERGED_REACH ? other.node.reach === node.reach : other.node === node,
      );
      if (index < 0) kept.push(rule);
      else kept[index] = diagrams.apply(MINIMUM, kept[index], rule);
      if (count % TERMS_PER_PAUSE === 0) yield;
    }
    for (const [cell, kept] of byCell.entries()) {
      for (const rule of kept ?? []) this.addTerm(diagrams.apply(forbidding, rule), 1);
      if (cell % TERMS_PER_PAUSE === 0) yield;
    }
  }

  private addTerm(local: Local, weight: number): void {
    if (local.lower === Infinity) throw UNREADABLE;
    if (local.cell === NOWHERE) this.constant += weight * local.lower;
    else this.rows[this.forms.rowOf(local)].terms.push(this.termOf(local, weight));
  }

  private termOf({ cell, node }: Local, weight: number): LocalTerm {
    let layout = this.layouts.get(node);
    if (!layout) {
      const { layers, distances } = layersOf(node);
      const key = JSON.stringify(layers);
      if (!this.distinctDiagrams.has(key)) this.distinctDiagrams.set(key, { id: this.distinctDiagrams.size, layers });
      this.layouts.set(node, (layout = { diagram: this.distinctDiagrams.get(key)!, distances, positions: [] }));
    }
    const first = cell % this.forms.rowLength;
    const positions = (layout.positions[first] ??= layout.distances.map((distance) => first + distance));
    return { positions, diagram: layout.diagram, weight };
  }
}

function isConvex(tariff: Tariff): boolean {
  if (tariff.some(({ first }, index) => index > 0 && first !== tariff[index - 1].last + 1)) return false;
  const slopes = tariff.flatMap(({ first, last, cost, slope }, index) => {
    const within = first < last ? [slope] : [];
    return index + 1 < tariff.length ? [...within, tariff[index + 1].cost - cost - slope * (last - first)] : within;
  });
  return slopes.every((slope, index) => index === 0 || slopes[index - 1] <= slope);
}

function isNarrow(root: Node): boolean {
  return [...nodesOf(root)].filter(({ arcs }) => arcs.length > 0).length <= 2 * root.depth;
}

/** The same function with its values on the arcs, each as early as it is certain. `Infinity` is forbidden. */
function layersOf(root: Node): { layers: DiagramLayer[]; distances: number[] } {
  const keyOf = ({ cell, node }: Local): string => `${cell} ${node.id}`;
  const distances: number[] = [];
  const levels: { rests: Local[]; letterCount: number }[] = [];
  for (let rests = [new Local(0, root)]; rests.some(({ cell }) => cell !== NOWHERE);) {
    const first = rests.reduce((least, rest) => (rest.cell < least.cell ? rest : least));
    const letterCount = first.node.arcs.length;
    distances.push(first.cell);
    levels.push({ rests, letterCount });
    const next = rests.flatMap((rest) => first.node.arcs.map((_, letter) => rest.given(first.cell, letter)));
    rests = [...new Map(next.filter(({ lower }) => lower < Infinity).map((rest) => [keyOf(rest), rest])).values()];
  }
  // From the last layer back, so that nodes which differ only by a constant become one.
  const layers: DiagramLayer[] = [];
  let below: Map<string, number> | undefined;
  for (let level = levels.length - 1; level >= 0; level--) {
    const layer = { targets: [] as number[], values: [] as number[] };
    const indices = new Map<string, number>();
    const distinct = new Map<string, number>();
    for (const rest of levels[level].rests) {
      const arcs = Array.from({ length: levels[level].letterCount }, (_, letter) =>
        rest.given(distances[level], letter),
      );
      const targets = arcs.map((arc) => (arc.lower === Infinity ? FORBIDDEN : (below?.get(keyOf(arc)) ?? 0)));
      const values = arcs.map(({ lower }) => (lower === Infinity ? 0 : lower - (level > 0 ? rest.lower : 0)));
      const key = `${targets.join()} ${values.join()}`;
      if (!distinct.has(key)) {
        distinct.set(key, distinct.size);
        layer.targets.push(...targets);
        layer.values.push(...values);
      }
      indices.set(keyOf(rest), distinct.get(key)!);
    }
    layers[level] = layer;
    below = indices;
  }
  return { layers, distances };
}

/** `costs` start at the value `lower`. */
function tariffOf(allowed: IntegerSet, costs: readonly number[] | undefined, lower: number): Tariff {
  if (!costs) return allowed.map(([first, last]) => ({ first, last, cost: 0, slope: 0 }));
  const pieces: TariffPiece[] = [];
  for (const [low, high] of allowed) {
    for (let first = low; first <= high;) {
      const cost = costs[first - lower];
      const slope = first < high ? costs[first + 1 - lower] - cost : 0;
      let last = first;
      while (last < high && costs[last + 1 - lower] - costs[last - lower] === slope) last++;
      pieces.push({ first, last, cost: cost + 0, slope });
      first = last + 1;
    }
  }
  return pieces;
}
