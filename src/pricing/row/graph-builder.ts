// From a row of the structure to its graph: the product of the rules over several cells, with the rest on the moves.
import { FORBIDDEN, type LocalTerm, type Row } from "../../structure/structure.js";
import { IntegerList } from "../../support/arrays.js";
import { commonFactor, rescaled } from "../tariffs.js";
import type { RowGraph } from "./graph.js";
import { PAID, type ProductLayer, productOf, type Rule, unrolled } from "./product.js";
import { TupleTable } from "../../support/tuple-table.js";

/** Counters' values and links' amounts are kept in 32 bits. */
const LARGEST_AMOUNT = 2 ** 30;

/** A row's share of a link. */
export interface Share {
  readonly link: number;
  readonly term: LocalTerm;
}

/**
 * Undefined if it has more than `mostArcs` at some position, or too large a number. It yields the work that it has
 * done.
 */
export function* buildRowGraph(
  row: Row,
  shares: readonly Share[],
  mostArcs: number,
): Generator<number, RowGraph | undefined> {
  const spanning: Rule[] = [];
  const inCell = row.cells.map((): Rule[] => []);
  const add = (rule: Rule): void => void (rule.positions.length > 1 ? spanning : inCell[rule.positions[0]]).push(rule);
  const addTerm = ({ positions, diagram, weight }: LocalTerm, sum: number): void =>
    add({ positions, layers: diagram.layers, weight, sum });
  for (const automaton of row.automata) {
    const rule = yield* unrolled(automaton, mostArcs);
    if (!rule) return undefined;
    add(rule);
  }
  // Sums are numbered with the counters first, and the links after them.
  for (const term of row.terms) addTerm(term, PAID);
  row.counters.forEach(({ terms }, counter) => terms.forEach((term) => addTerm(term, counter)));
  for (const { link, term } of shares) addTerm(term, row.counters.length + link);

  const product = yield* productOf(row.cells, spanning, mostArcs);
  if (!product) return undefined;
  const builder = new GraphBuilder(row);
  for (const [position, layer] of product.constant < Infinity ? product.layers.entries() : []) {
    builder.addLayer(layer, inCell[position]);
    yield 50 * layer.targets.length;
  }
  return builder.finish(product.constant);
}

/** What the rules within a cell say of one of its letters. */
interface Letter {
  cost: number;
  readonly steps: number[];
  readonly entries: number[];
}

class GraphBuilder {
  private readonly firstNode = [0];
  private readonly firstFare = [0];
  private readonly firstBundle = [0];
  private readonly firstLetter = [0];
  private readonly kindOfLetter: number[] = [];
  private readonly firstArc = new IntegerList();
  private readonly arcTargets = new IntegerList();
  private readonly arcFares = new IntegerList();
  private readonly fareBundles: number[] = [];
  private readonly fareCosts: number[] = [];
  private readonly firstMove = [0];
  private readonly steps: number[] = [];
  private readonly moveLetters: number[] = [];
  private readonly moveCosts: number[] = [];
  private readonly firstEntry = [0];
  private readonly entries: number[] = [];
  private readonly kinds = new TupleTable();
  private readonly bundles = new TupleTable();
  private readonly fares = new TupleTable();

  constructor(private readonly row: Row) {}

  addLayer(layer: ProductLayer, rules: readonly Rule[]): void {
    const { classOfLetter, classCount, targets, costs, outputOf } = layer;
    const { kinds, bundles, fares } = this;
    const letters = classOfLetter.map((_, letter) => this.letterOf(rules, letter));
    for (const table of [kinds, bundles, fares]) table.clear();
    const kindWidth = 1 + this.row.counters.length;
    const kindOf = letters.map(({ steps }, letter) => {
      kinds.push(classOfLetter[letter]);
      for (const step of steps) kinds.push(step);
      return kinds.intern();
    });

    const [firstBundle, firstFare] = [this.firstMove.length - 1, this.fareCosts.length];
    const nextLayer = this.firstArc.length + targets.length / classCount;
    for (let first = 0; first < targets.length; first += classCount) {
      this.firstArc.push(this.arcTargets.length);
      for (let kind = 0; kind < kinds.count; kind++) {
        const arc = first + kinds.items[kind * kindWidth];
        if (targets[arc] === FORBIDDEN) continue;
        this.arcTargets.push(nextLayer + targets[arc]);
        const bundle = bundles.push(kind).push(outputOf[arc]).intern();
        this.arcFares.push(firstFare + fares.push(bundle).push(costs[arc]).intern());
      }
    }
    for (let fare = 0; fare < fares.count; fare++) {
      this.fareBundles.push(firstBundle + fares.items[2 * fare]);
      this.fareCosts.push(fares.items[2 * fare + 1]);
    }
    for (let bundle = 0; bundle < bundles.count; bundle++) {
      this.addBundle(layer, letters, kindOf, bundles.items[2 * bundle], bundles.items[2 * bundle + 1]);
    }
    for (const kind of kindOf) this.kindOfLetter.push(kind);
    this.firstNode.push(nextLayer);
    this.firstFare.push(this.fareCosts.length);
    this.firstBundle.push(this.firstMove.length - 1);
    this.firstLetter.push(this.kindOfLetter.length);
  }

  finish(constant: number): RowGraph | undefined {
    const scales = this.row.counters.map((_, counter) => this.normalise(counter));
    if (
      scales.some(({ most }) => most > LARGEST_AMOUNT) ||
      this.entries.some((entry) => Math.abs(entry) > LARGEST_AMOUNT)
    )
      return undefined;
    const tariffs = scales.map(({ base, unit, most }, counter) =>
      rescaled(this.row.counters[counter].tariff, base, unit, 0, most),
    );
    const arcCount = this.arcTargets.length;
    return {
      positionCount: this.firstFare.length - 1,
      constant: tariffs.some((tariff) => tariff.length === 0) ? Infinity : constant,
      tariffs,
      firstNode: new Int32Array([...this.firstNode, this.firstArc.length + 1]),
      firstFare: new Int32Array(this.firstFare),
      firstBundle: new Int32Array(this.firstBundle),
      firstLetter: new Int32Array(this.firstLetter),
      kindOfLetter: new Int32Array(this.kindOfLetter),
      firstArc: new Int32Array([...this.firstArc.toArray(), arcCount, arcCount]),
      arcTargets: this.arcTargets.items.slice(0, arcCount),
      arcFares: this.arcFares.items.slice(0, arcCount),
      fareBundles: new Int32Array(this.fareBundles),
      fareCosts: new Float64Array(this.fareCosts),
      firstMove: new Int32Array(this.firstMove),
      steps: new Int32Array(this.steps),
      moveLetters: new Int32Array(this.moveLetters),
      moveCosts: new Float64Array(this.moveCosts),
      firstEntry: new Int32Array(this.firstEntry),
      entries: new Int32Array(this.entries),
    };
  }

  private letterOf(rules: readonly Rule[], index: number): Letter {
    const letter: Letter = { cost: 0, steps: this.row.counters.map(() => 0), entries: [] };
    for (const { layers, weight, sum } of rules) {
      if (layers[0].targets[index] === FORBIDDEN) letter.cost = Infinity;
      else this.charge(letter, sum, weight * layers[0].values[index]);
    }
    return letter;
  }

  private charge(letter: Letter, sum: number, value: number): void {
    if (sum === PAID) letter.cost += value;
    else if (sum < letter.steps.length) letter.steps[sum] += value;
    else if (value !== 0) letter.entries.push(sum - letter.steps.length, value);
  }

  private addBundle(
    { sums, outputs }: ProductLayer,
    letters: readonly Letter[],
    kindOf: readonly number[],
    kind: number,
    output: number,
  ): void {
    const shared: Letter = { cost: 0, steps: [...letters[kindOf.indexOf(kind)].steps], entries: [] };
    sums.forEach((sum, index) => this.charge(shared, sum, outputs[output * sums.length + index]));
    this.steps.push(...shared.steps);
    letters.forEach(({ cost, entries }, letter) => {
      if (kindOf[letter] !== kind || cost === Infinity) return;
      this.moveLetters.push(this.kindOfLetter.length + letter);
      this.moveCosts.push(cost);
      this.firstEntry.push(this.entries.push(...entries, ...shared.entries));
    });
    this.firstMove.push(this.moveCosts.length);
  }

  /** Makes a counter's least step 0 at each position, and divides its steps by their common factor. */
  private normalise(counter: number): { base: number; unit: number; most: number } {
    const { steps, firstBundle } = this;
    const stride = this.row.counters.length;
    let [base, factor, most] = [0, 0, 0];
    for (let position = 0; position + 1 < firstBundle.length; position++) {
      const [first, end] = [firstBundle[position] * stride + counter, firstBundle[position + 1] * stride];
      let [least, greatest] = [Infinity, -Infinity];
      for (let slot = first; slot < end; slot += stride) {
        least = Math.min(least, steps[slot]);
        greatest = Math.max(greatest, steps[slot]);
      }
      for (let slot = first; slot < end; slot += stride) factor = commonFactor(factor, (steps[slot] -= least));
      base += least;
      most += greatest - least;
    }
    const unit = factor || 1;
    for (let slot = counter; slot < steps.length; slot += stride) steps[slot] /= unit;
    return { base, unit, most: most / unit };
  }
}
