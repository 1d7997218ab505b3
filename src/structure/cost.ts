// What a roster costs, read straight from the definition of its structure. `Infinity` means forbidden.
import type { Assignment } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import { contains } from "../support/integer-set.js";
import { runOf } from "./sequences.js";
import {
  FORBIDDEN,
  type Link,
  type LocalTerm,
  type Row,
  type RowAutomaton,
  type Structure,
  type Tariff,
} from "./structure.js";

/** The letter at each position of a row. */
type RowLetters = ArrayLike<number>;

export function rosterCost({ rows, links, constant }: Structure, letters: readonly RowLetters[]): number {
  let cost = constant;
  for (const [index, row] of rows.entries()) cost += rowCost(row, letters[index]);
  for (const link of links) cost += tariffCost(link.tariff, linkLoad(link, rows, letters));
  return cost;
}

/** The row's own terms, automata and counters, without the links. */
export function rowCost(row: Row, letters: RowLetters): number {
  let cost = 0;
  for (const term of row.terms) cost += termValue(term, row, letters);
  for (const automaton of row.automata) cost += automatonCost(automaton, letters);
  for (const { terms, tariff } of row.counters) {
    const count = terms.reduce((sum, term) => sum + termValue(term, row, letters), 0);
    cost += tariffCost(tariff, count);
  }
  return cost;
}

export function linkLoad({ terms }: Link, rows: readonly Row[], letters: readonly RowLetters[]): number {
  return terms.reduce((load, term) => load + termValue(term, rows[term.row], letters[term.row]), 0);
}

/** With the term's weight. */
export function termValue({ positions, diagram, weight }: LocalTerm, { cells }: Row, letters: RowLetters): number {
  let [node, value] = [0, 0];
  for (let layer = 0; layer < positions.length; layer++) {
    const arc = node * cells[positions[layer]].letterCount + letters[positions[layer]];
    node = diagram.layers[layer].targets[arc];
    if (node === FORBIDDEN) return Infinity;
    value += diagram.layers[layer].values[arc];
  }
  return weight * value;
}

export function tariffCost(tariff: Tariff, value: number): number {
  const piece = tariff.find(({ first, last }) => first <= value && value <= last);
  return piece ? piece.cost + piece.slope * (value - piece.first) : Infinity;
}

function automatonCost({ automaton, weight, positions, symbols }: RowAutomaton, letters: RowLetters): number {
  const word = positions.map((position, index) => symbols[index][letters[position]]);
  const [state, paid] = runOf(automaton, automaton.start, word);
  const cost = paid + automaton.finalCost(state);
  return cost === Infinity ? cost : weight * cost;
}

/** The roster of a solution. A cell whose decisions have values that make no letter gets −1. */
export function lettersOf({ rows, memberships }: Structure, assignment: Assignment): Int32Array[] {
  const valueOf = (decision: Term): number => {
    const membership = memberships?.get(decision);
    return membership
      ? Number(contains(assignment.set(membership.set), membership.member))
      : assignment.integer(decision);
  };
  return rows.map(({ cells }) =>
    Int32Array.from(cells, ({ decisions, letterCount, values }) => {
      const own = decisions.map(valueOf);
      for (let letter = 0; letter < letterCount; letter++) {
        if (own.every((value, index) => value === values[letter * own.length + index])) return letter;
      }
      return -1;
    }),
  );
}
