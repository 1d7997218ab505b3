// The stretch family and `regular`, as automata along a row.
import { REJECT } from "../constraints/regular/automaton.js";
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { sequenceRuleOf } from "../stretch/calls.js";
import type { StretchRules } from "../stretch/rules.js";
import type { SequenceAutomaton } from "../stretch/sequence-automaton.js";
import { contains, membersOf, rangeSet } from "../support/integer-set.js";
import { UNREADABLE } from "./budget.js";
import { Local, type Node, NOWHERE } from "./diagrams.js";
import { AutomatonCost, type Form, type Forms } from "./forms.js";
import { FORBIDDEN } from "./structure.js";

export interface SequenceCall {
  readonly sequence: Int32Array;
  readonly automaton: SequenceAutomaton;
  readonly cost?: Term;
  /** Absent for `regular`. */
  readonly rules?: StretchRules;
}

export function sequenceCallOf(model: Model, constraint: number): SequenceCall | undefined {
  return /^(fzn_)?regular(_set)?$/.test(model.constraints.name(constraint))
    ? regularCallOf(model, constraint)
    : sequenceRuleOf(model, constraint);
}

/** MiniZinc's states count from 1, and its state 0 rejects. */
function regularCallOf({ terms, constraints }: Model, constraint: number): SequenceCall {
  const [word, , alphabet, table, first, finals] = [0, 1, 2, 3, 4, 5].map((index) =>
    constraints.argument(constraint, index),
  );
  const values = membersOf(
    terms.type(alphabet) === TermType.Set ? terms.domain(alphabet) : rangeSet(1, terms.lower(alphabet)),
  );
  const targets = Array.from(constraints.arrayTerms(table), (target) => terms.lower(target));
  const accepting = terms.domain(finals);
  const automaton: SequenceAutomaton = {
    symbols: values.map((value) => rangeSet(value, value)),
    start: terms.lower(first),
    key: JSON.stringify([values, targets, terms.lower(first), accepting]),
    next: (state, symbol) => targets[(state - 1) * values.length + symbol] || REJECT,
    cost: () => 0,
    finalCost: (state) => (contains(accepting, state) ? 0 : Infinity),
  };
  return { sequence: constraints.arrayTerms(word), automaton };
}

export class SequenceReader {
  /** Every automaton that was laid along a row. */
  readonly automatonCosts: AutomatonCost[] = [];
  private readonly symbolLists = new Map<string, readonly number[]>();
  private readonly ranges = new Map<string, readonly [lower: number, upper: number]>();

  constructor(
    private readonly forms: Forms,
    private readonly letterCounts: readonly (readonly number[])[],
  ) {}

  /** Imposes the call's rule on `items`, the forms of its sequence, and gives the form of its cost. */
  read(constraint: number, call: SequenceCall, items: readonly Form[]): Form {
    if (!this.forms.areTogether(items)) throw UNREADABLE;
    const cells = items.filter(({ cell }) => cell !== NOWHERE);
    const descends = cells.length > 1 && cells[0].cell > cells[1].cell;
    const ordered = descends && call.rules && isSymmetric(call.rules) ? items.toReversed() : items;
    return this.laidAlong(constraint, call, ordered, ordered !== items) ?? this.unrolled(call.automaton, items);
  }

  /**
   * Each item reads one cell, later than the one before. A constant stands on any free position in between, whatever
   * its letter; those that find no room at either end become part of the automaton.
   */
  private laidAlong(
    constraint: number,
    call: SequenceCall,
    items: readonly Local[],
    isReversed: boolean,
  ): Form | undefined {
    const { forms } = this;
    const firstVariable = items.findIndex(({ cell }) => cell !== NOWHERE);
    if (firstVariable < 0) return undefined;
    const row = forms.rowOf(items[firstVariable]);
    const letterCounts = this.letterCounts[row];
    const positionOf = ({ cell }: Local): number => cell - row * forms.rowLength;
    const first = Math.max(0, firstVariable - positionOf(items[firstVariable]));
    const positions: number[] = [];
    let next = positionOf(items[firstVariable]) - (firstVariable - first);
    for (const item of items.slice(first)) {
      if (item.cell !== NOWHERE && (positionOf(item) < next || item.node.reach > 0)) return undefined;
      if (item.cell !== NOWHERE) next = positionOf(item);
      if (next < letterCounts.length) positions.push(next);
      next++;
    }
    const symbolsOf = (from: number, to?: number): number[] =>
      items.slice(from, to).map(({ lower }) => symbolOf(call.automaton, lower));
    const isWhole = positions.length === items.length;
    const automaton = isWhole
      ? call.automaton
      : framed(call.automaton, symbolsOf(0, first), symbolsOf(first + positions.length));
    const lists = new Map<Node, readonly number[]>();
    const symbols = positions.map((position, index) => {
      const { node } = items[first + index];
      const list = lists.get(node);
      if (list?.length === letterCounts[position]) return list;
      lists.set(node, this.symbolListOf(automaton, node, letterCounts[position]));
      return lists.get(node)!;
    });
    const stretch = isWhole && call.rules ? { constraint, rules: call.rules } : undefined;
    const [lower, upper] = call.cost === undefined ? [0, 0] : this.rangeOf(automaton, symbols);
    const placeOf = (index: number): number => positions[(isReversed ? items.length - 1 - index : index) - first] ?? -1;
    const priced =
      call.cost === undefined ? undefined : { constraint, places: items.map((_, index) => placeOf(index)) };
    const charge = new AutomatonCost(row, { automaton, positions, symbols, stretch, priced }, lower, upper);
    this.automatonCosts.push(charge);
    return charge;
  }

  private symbolListOf(automaton: SequenceAutomaton, node: Node, letterCount: number): readonly number[] {
    const list = Array.from({ length: letterCount }, (_, letter) =>
      symbolOf(automaton, node.arcs.length > 0 ? node.arcs[letter].lower : node.lower),
    );
    const key = list.join();
    if (!this.symbolLists.has(key)) this.symbolLists.set(key, list);
    return this.symbolLists.get(key)!;
  }

  /** The least and the greatest cost of a word over the symbols that occur at all. */
  private rangeOf(automaton: SequenceAutomaton, lists: readonly (readonly number[])[]): readonly [number, number] {
    const symbols = [...new Set([...new Set(lists)].flat())].filter((symbol) => symbol !== FORBIDDEN).sort();
    const key = `${lists.length} ${symbols.join()} ${automaton.key}`;
    let range = this.ranges.get(key);
    if (!range) this.ranges.set(key, (range = costRangeOf(automaton, symbols, lists.length, this.forms)));
    return range;
  }

  /** In any other order, or with a cell read twice, the rule is a local function if that stays small. */
  private unrolled(automaton: SequenceAutomaton, items: readonly Local[]): Form {
    const { forms } = this;
    const { diagrams } = forms;
    const next = (state: number, value: number): number => step(automaton, state, symbolOf(automaton, value));
    const cost = (state: number, value: number): number =>
      next(state, value) === REJECT ? 0 : automaton.cost(state, symbolOf(automaton, value));
    const end = (state: number): number => (state === REJECT ? Infinity : automaton.finalCost(state));
    const [nextOf, costOf, accepts, endOf] = [
      next,
      cost,
      (state: number): number => Number(end(state) < Infinity),
      (state: number): number => (end(state) < Infinity ? end(state) : 0),
    ].map((value, index) => diagrams.operation(`automaton ${index} ${automaton.key}`, value));
    let state = diagrams.constant(automaton.start);
    const costs = items.map((item) => {
      const paid = diagrams.apply(costOf, state, item);
      state = diagrams.apply(nextOf, state, item);
      return paid;
    });
    costs.push(diagrams.apply(endOf, state));
    forms.restrict(diagrams.apply(accepts, state), rangeSet(1, 1));
    return forms.sum(
      costs,
      costs.map(() => 1),
    );
  }
}

function isSymmetric({ shape, classes }: StretchRules): boolean {
  return shape !== "after" && classes.every(({ next }) => !next);
}

function symbolOf({ symbols }: SequenceAutomaton, value: number): number {
  const symbol = symbols.findIndex((values) => contains(values, value));
  return symbol < 0 ? FORBIDDEN : symbol;
}

function step(automaton: SequenceAutomaton, state: number, symbol: number): number {
  return state === REJECT || symbol === FORBIDDEN ? REJECT : automaton.next(state, symbol);
}

/** The state after a word, and what the word costs on the way. */
export function runOf(automaton: SequenceAutomaton, from: number, word: readonly number[]): [number, number] {
  let [state, cost] = [from, 0];
  for (const symbol of word) {
    const next = step(automaton, state, symbol);
    if (next === REJECT) return [from, Infinity];
    cost += automaton.cost(state, symbol);
    state = next;
  }
  return [state, cost];
}

/** Reads a word as if the fixed symbols stood before and after it. It charges for both at the end. */
function framed(automaton: SequenceAutomaton, before: number[], after: number[]): SequenceAutomaton {
  const [start, paid] = runOf(automaton, automaton.start, before);
  return {
    symbols: automaton.symbols,
    start,
    key: JSON.stringify([start, paid, after, automaton.key]),
    next: (state, symbol) => automaton.next(state, symbol),
    cost: (state, symbol) => automaton.cost(state, symbol),
    finalCost: (state) => {
      const [last, cost] = runOf(automaton, state, after);
      return paid + cost + automaton.finalCost(last);
    },
  };
}

function costRangeOf(automaton: SequenceAutomaton, symbols: number[], length: number, forms: Forms): [number, number] {
  const arcs = new Map<number, { target: number; cost: number }[]>();
  const arcsOf = (state: number): { target: number; cost: number }[] =>
    symbols
      .filter((symbol) => automaton.next(state, symbol) !== REJECT)
      .map((symbol) => ({ target: automaton.next(state, symbol), cost: automaton.cost(state, symbol) }));
  let layer = new Map<number, [number, number]>([[automaton.start, [0, 0]]]);
  for (let position = 0; position < length; position++) {
    const next = new Map<number, [number, number]>();
    forms.diagrams.budget.spend(layer.size / 8);
    for (const [state, costs] of layer) {
      if (!arcs.has(state)) arcs.set(state, arcsOf(state));
      for (const { target, cost } of arcs.get(state)!) {
        const range = next.get(target);
        if (!range) next.set(target, [costs[0] + cost, costs[1] + cost]);
        else [range[0], range[1]] = [Math.min(range[0], costs[0] + cost), Math.max(range[1], costs[1] + cost)];
      }
    }
    layer = next;
  }
  let [lower, upper] = [Infinity, -Infinity];
  for (const [state, costs] of layer) {
    const cost = automaton.finalCost(state);
    if (cost < Infinity) [lower, upper] = [Math.min(lower, costs[0] + cost), Math.max(upper, costs[1] + cost)];
  }
  if (lower > upper) throw UNREADABLE;
  return [lower, upper];
}
