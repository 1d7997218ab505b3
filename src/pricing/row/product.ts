// The product of the rules that span several cells of a row, as a minimal layered automaton.
import { REJECT } from "../../constraints/regular/automaton.js";
import { type Cell, type DiagramLayer, FORBIDDEN, type RowAutomaton } from "../../structure/structure.js";
import { TupleTable } from "../../support/tuple-table.js";

/** The `sum` of a rule whose value the row pays. */
export const PAID = -1;

/** A decision diagram over some cells of the row. Its value is paid, or adds to the counter or link numbered `sum`. */
export interface Rule {
  readonly positions: readonly number[];
  readonly layers: readonly DiagramLayer[];
  readonly weight: number;
  readonly sum: number;
}

/** The arcs at one position. The three lists of arcs go by `node * classCount + class`. */
export interface ProductLayer {
  /** Letters are of one class if no rule tells them apart. */
  readonly classOfLetter: readonly number[];
  readonly classCount: number;
  /** The sums that arcs add to here, and the distinct outputs: what an arc adds to each of them. */
  readonly sums: readonly number[];
  readonly outputs: Float64Array;
  targets: Int32Array;
  costs: Float64Array;
  outputOf: Int32Array;
}

export interface Product {
  readonly layers: readonly ProductLayer[];
  /** What every path pays besides its arcs; `Infinity` if there is no path. */
  readonly constant: number;
}

/** Undefined if it has more than `mostArcs` at some position. It must read one position at least. */
export function* unrolled(
  { automaton, positions, symbols, weight }: RowAutomaton,
  mostArcs: number,
): Generator<number, Rule | undefined> {
  const layers: DiagramLayer[] = [];
  let states = [automaton.start];
  for (const [index, symbolOfLetter] of symbols.entries()) {
    if (states.length * new Set(symbolOfLetter).size > mostArcs) return undefined;
    const isLast = index === symbols.length - 1;
    const nodes = new Map<number, number>();
    const [targets, values]: number[][] = [[], []];
    for (const state of states) {
      for (const symbol of symbolOfLetter) {
        const next = symbol === FORBIDDEN ? REJECT : automaton.next(state, symbol);
        const value =
          next === REJECT ? Infinity : automaton.cost(state, symbol) + (isLast ? automaton.finalCost(next) : 0);
        if (value < Infinity && !nodes.has(next)) nodes.set(next, isLast ? 0 : nodes.size);
        targets.push(value < Infinity ? nodes.get(next)! : FORBIDDEN);
        values.push(value < Infinity ? value : 0);
      }
    }
    layers.push({ targets, values });
    states = [...nodes.keys()];
    yield 30 * targets.length;
  }
  return { positions, layers, weight, sum: PAID };
}

/** A rule that is under way: where it keeps its node in a state before and after a position, or −1. */
interface Reader {
  readonly rule: Rule;
  read: number;
  before: number;
  after: number;
  /** Undefined at a position that the rule skips. */
  layer: DiagramLayer | undefined;
  /** Its place in an output, or `PAID`. */
  output: number;
}

/** The states before and after a position. Each is a tuple with the node of every rule that is under way. */
interface Frontier {
  readonly states: TupleTable;
  readonly stateWidth: number;
  readonly nextStates: TupleTable;
}

/** Undefined if it has more than `mostArcs` at some position. It yields the work that it has done. */
export function* productOf(
  cells: readonly Cell[],
  rules: readonly Rule[],
  mostArcs: number,
): Generator<number, Product | undefined> {
  const starting = cells.map((): Rule[] => []);
  for (const rule of rules) starting[rule.positions[0]].push(rule);
  const layers: ProductLayer[] = [];
  const scratch = new TupleTable();
  let [states, nextStates] = [new TupleTable(), new TupleTable()];
  states.intern();
  let stateWidth = 0;
  let readers: Reader[] = [];
  for (const [position, { letterCount }] of cells.entries()) {
    for (const rule of starting[position])
      readers.push({ rule, read: 0, before: -1, after: -1, layer: undefined, output: PAID });
    const sums: number[] = [];
    let width = 0;
    for (const reader of readers) {
      const { positions, layers: own, sum } = reader.rule;
      reader.layer = positions[reader.read] === position ? own[reader.read++] : undefined;
      reader.before = reader.after;
      reader.after = reader.read < positions.length ? width++ : -1;
      if (sum === PAID || !reader.layer) continue;
      if (!sums.includes(sum)) sums.push(sum);
      reader.output = sums.indexOf(sum);
    }
    const classOfLetter = classesOf(readers, letterCount, scratch);
    if (states.count * scratch.count > mostArcs) return undefined;
    const layer = expand(readers, classOfLetter, sums, { states, stateWidth, nextStates: nextStates.clear() }, scratch);
    layers.push(layer);
    yield layer.targets.length * (50 + 10 * readers.length);
    readers = readers.filter(({ after }) => after >= 0);
    [states, nextStates, stateWidth] = [nextStates, states, width];
  }
  return { layers, constant: minimise(layers, scratch) };
}

function classesOf(readers: readonly Reader[], letterCount: number, table: TupleTable): number[] {
  const layers = readers.flatMap(({ layer }) => layer ?? []);
  table.clear();
  return Array.from({ length: letterCount }, (_, letter) => {
    for (const { targets, values } of layers) {
      for (let arc = letter; arc < targets.length; arc += letterCount) table.push(targets[arc]).push(values[arc]);
    }
    return table.intern();
  });
}

/** Follows each class of letters from each of the `states`, and adds where they lead to `nextStates`. */
function expand(
  readers: readonly Reader[],
  classOfLetter: readonly number[],
  sums: readonly number[],
  { states, stateWidth, nextStates }: Frontier,
  scratch: TupleTable,
): ProductLayer {
  const letterCount = classOfLetter.length;
  const classCount = new Set(classOfLetter).size;
  const targets = new Int32Array(states.count * classCount).fill(FORBIDDEN);
  const costs = new Float64Array(targets.length);
  const outputOf = new Int32Array(targets.length);
  const output = new Float64Array(sums.length);
  scratch.clear();
  for (let letterClass = 0; letterClass < classCount; letterClass++) {
    const letter = classOfLetter.indexOf(letterClass);
    eachState: for (let state = 0; state < states.count; state++) {
      let cost = 0;
      nextStates.discard();
      for (let index = 0; index < sums.length; index++) output[index] = 0;
      for (let index = 0; index < readers.length; index++) {
        const reader = readers[index];
        let node = reader.before < 0 ? 0 : states.items[state * stateWidth + reader.before] | 0;
        if (reader.layer) {
          const value = reader.rule.weight * reader.layer.values[node * letterCount + letter];
          node = reader.layer.targets[node * letterCount + letter];
          if (node === FORBIDDEN) continue eachState;
          if (reader.output === PAID) cost += value;
          else output[reader.output] += value;
        }
        if (reader.after >= 0) nextStates.push(node);
      }
      const arc = state * classCount + letterClass;
      targets[arc] = nextStates.intern();
      costs[arc] = cost;
      for (let index = 0; index < sums.length; index++) scratch.push(output[index]);
      outputOf[arc] = scratch.intern();
    }
  }
  const outputs = scratch.items.slice(0, scratch.count * sums.length);
  return { classOfLetter, classCount, sums, outputs, targets, costs, outputOf };
}

/**
 * Goes backwards, drops the nodes without a future and merges those with the same. Each node's least cost is pushed
 * onto the arcs into it first, so that futures that differ by a constant merge too. Gives the first node's.
 */
function minimise(layers: readonly ProductLayer[], table: TupleTable): number {
  let merged = [0];
  let pushed = [0];
  for (const layer of layers.toReversed()) {
    const { targets, costs, outputOf, classCount } = layer;
    table.clear();
    const [ownMerged, ownPushed]: number[][] = [[], []];
    for (let first = 0; first < targets.length; first += classCount) {
      let least = Infinity;
      for (let arc = first; arc < first + classCount; arc++) {
        costs[arc] += targets[arc] === FORBIDDEN ? Infinity : pushed[targets[arc]];
        least = Math.min(least, costs[arc]);
      }
      for (let arc = first; arc < first + classCount && least < Infinity; arc++) {
        if (costs[arc] === Infinity) table.push(FORBIDDEN).push(0).push(0);
        else
          table
            .push(merged[targets[arc]])
            .push(costs[arc] - least)
            .push(outputOf[arc]);
      }
      ownMerged.push(least < Infinity ? table.intern() : FORBIDDEN);
      ownPushed.push(least);
    }
    if (table.count === 0) return Infinity;
    const arcCount = table.count * classCount;
    for (let arc = 0; arc < arcCount; arc++) {
      targets[arc] = table.items[3 * arc];
      costs[arc] = table.items[3 * arc + 1];
      outputOf[arc] = table.items[3 * arc + 2];
    }
    layer.targets = targets.subarray(0, arcCount);
    [merged, pushed] = [ownMerged, ownPushed];
  }
  return pushed[0];
}
