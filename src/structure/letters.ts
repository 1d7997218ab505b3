// The letters of the cells. Until they are known, each decision has a layer of the diagrams to itself, so that the
// rules within a cell cut its joint values down before they are listed: forty one-hot Booleans make 41 letters.
import type { Term, TermStore } from "../model/term-store.js";
import { type IntegerSet, membersOf, sizeOf } from "../support/integer-set.js";
import { UNREADABLE } from "./budget.js";
import { type Diagrams, Local, MINIMUM, NOWHERE } from "./diagrams.js";
import type { Cell } from "./structure.js";
import { TupleTable } from "../support/tuple-table.js";

export const MOST_LETTERS = 256;

/** The letters of cells that are alike. */
interface Alphabet {
  readonly id: number;
  /** For each letter, the index of each decision's value in its domain. */
  readonly choices: readonly (readonly number[])[];
  readonly values: readonly number[];
}

/** Cell `c` has the layers from `c * slotCount`, one for each decision. */
export class Alphabets {
  readonly slotCount: number;
  private readonly decisionForms: Local[][];
  private readonly alphabets: Alphabet[] = [];
  private readonly kinds = new TupleTable();
  private readonly distinctAlphabets: Alphabet[] = [];
  private readonly translations = new TupleTable();
  private readonly tables: Local[] = [];

  /** `decisions` has the cells of all rows in turn. */
  constructor(
    terms: TermStore,
    private readonly diagrams: Diagrams,
    private readonly decisions: readonly (readonly Term[])[],
  ) {
    this.slotCount = decisions.reduce((most, { length }) => Math.max(most, length), 1);
    if (decisions.length * this.slotCount >= NOWHERE) throw UNREADABLE;
    const tables = new Map<string, Local>();
    const tableOf = (domain: IntegerSet): Local => {
      if (sizeOf(domain) > MOST_LETTERS || domain.length === 0) throw UNREADABLE;
      const key = domain.reduce((text, [low, high]) => `${text} ${low} ${high}`, "");
      return tables.get(key) ?? tables.set(key, diagrams.table(0, membersOf(domain))).get(key)!;
    };
    this.decisionForms = decisions.map((own, cell) =>
      own.map((term, slot) => tableOf(terms.domain(term)).moved(cell * this.slotCount + slot)),
    );
  }

  forEachDecision(visit: (term: Term, form: Local) => void): void {
    this.decisions.forEach((own, cell) => own.forEach((term, slot) => visit(term, this.decisionForms[cell][slot])));
  }

  /** Lists each cell's letters, given the rules within the cells. */
  list(rules: readonly Local[]): Cell[] {
    const { diagrams, slotCount } = this;
    const allowed = this.decisions.map(() => diagrams.constant(1));
    for (const rule of rules) {
      const cell = Math.floor(rule.cell / slotCount);
      const both = diagrams.budget.job(slotCount, () => diagrams.apply(MINIMUM, allowed[cell], rule));
      if (!both) throw UNREADABLE;
      allowed[cell] = both;
    }
    return this.decisions.map((decisions, cell) => {
      const rule = allowed[cell].moved(-cell * slotCount);
      for (const { node } of this.decisionForms[cell]) this.kinds.push(node.id);
      const id = this.kinds.push(rule.cell).push(rule.node.id).intern();
      const alphabet = (this.distinctAlphabets[id] ??= this.alphabetOf(id, this.decisionForms[cell], rule));
      this.alphabets.push(alphabet);
      return { decisions, letterCount: alphabet.choices.length, values: alphabet.values };
    });
  }

  /** A function of one cell's decisions as a function of its letter. */
  readonly translate = (form: Local): Local => {
    if (form.cell === NOWHERE) return form;
    const cell = Math.floor(form.cell / this.slotCount);
    const slot = form.cell - cell * this.slotCount;
    const { id, choices } = this.alphabets[cell];
    const translation = this.translations.push(id).push(slot).push(form.node.id).intern();
    const table = (this.tables[translation] ??= this.diagrams.table(
      0,
      choices.map((choice) => valueOf(new Local(slot, form.node), choice)),
    ));
    return table.node === form.node && cell === form.cell ? form : table.moved(cell);
  };

  private alphabetOf(id: number, decisions: readonly Local[], rule: Local): Alphabet {
    const choices: number[][] = [];
    const extend = (choice: number[], rest: Local): void => {
      if (rest.upper === 0) return;
      this.diagrams.budget.spend(1);
      const slot = choice.length;
      if (slot === decisions.length && choices.push(choice) > MOST_LETTERS) throw UNREADABLE;
      decisions.at(slot)?.node.arcs.forEach((_, index) => extend([...choice, index], rest.given(slot, index)));
    };
    extend([], rule);
    if (choices.length === 0) throw UNREADABLE;
    const values = choices.flatMap((choice) => choice.map((index, slot) => decisions[slot].node.arcs[index].lower));
    return { id, choices, values };
  }
}

function valueOf(form: Local, choice: readonly number[]): number {
  while (form.cell !== NOWHERE) form = form.given(form.cell, choice[form.cell]);
  return form.lower;
}
