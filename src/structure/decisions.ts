// Which variables are the decisions of each cell.
import { type Term, TermType } from "../model/term-store.js";
import { sizeOf } from "../support/integer-set.js";
import { NO_TERM } from "./builtins.js";
import { Local, NOWHERE } from "./diagrams.js";
import type { Entries, Grid } from "./grid.js";
import { MOST_LETTERS } from "./letters.js";
import { NO_CONSTRAINT, type Network } from "./network.js";
import type { Reader } from "./reader.js";

const NO_CELL = -1;
/** A variable joins a cell only if it has at most this many values: one of an output array, and any other. */
const MOST_LISTED_VALUES = 64;
const MOST_JOINED_VALUES = 16;
/** The most variables of a constraint that ties a variable to a cell, and the most definitions in between. */
const LARGEST_TIE = 8;
const LONGEST_TIE = 3;
/**
 * Even with hand-written windows, a roster's constraints mention variables some 40 times for each value of a decision.
 */
const MOST_MENTIONS_PER_VALUE = 250;
const MENTIONS_OF_SMALL_MODEL = 5000;
/** Twin arrays, flags and slacks, which nothing defines, add up to about one variable for each value. */
const MOST_FREE_VARIABLES_PER_VALUE = 3;
const FREE_VARIABLES_OF_SMALL_MODEL = 100;

/** Cells are numbered row by row, as if all rows were as long as the longest. */
export class CellDecisions {
  readonly positionCount: number;
  readonly byCell: Term[][];
  private readonly owners: Int32Array;

  /**
   * An entry stands for the decisions that it is a function of. If another cell has one of those, or they have too many
   * values, it is a decision itself.
   */
  constructor(
    private readonly network: Network,
    private readonly grid: Grid,
    usesCompanions: boolean,
  ) {
    const { entries, companions } = grid;
    this.positionCount = entries.reduce((most, { length }) => Math.max(most, length), 0);
    this.byCell = Array.from({ length: entries.length * this.positionCount }, () => []);
    this.owners = new Int32Array(network.definers.length).fill(NO_CELL);
    this.forEach(entries, (term, cell) => network.definers[term] === NO_CONSTRAINT && this.add(term, cell));
    this.forEach(entries, (term, cell) => {
      const roots = network.rootsOf(term);
      const isOwn = (root: Term): boolean =>
        this.owners[root] === cell || (this.owners[root] === NO_CELL && this.hasAtMost(MOST_LETTERS, root));
      for (const decision of roots?.length && roots.every(isOwn) ? roots : [term]) this.add(decision, cell);
    });
    for (const companion of usesCompanions ? companions : []) {
      this.forEach(companion, (term, cell) => this.isSymbolic(term) && this.add(term, cell));
    }
  }

  get count(): number {
    return this.byCell.reduce((count, { length }) => count + length, 0);
  }

  /** Whether the decisions have so few values that the model must be about something else. */
  get areTooFew(): boolean {
    const { model, variables, definers } = this.network;
    const values = this.byCell.flat().reduce((sum, term) => sum + sizeOf(model.terms.domain(term)), 0);
    if (variables.length > MENTIONS_OF_SMALL_MODEL + MOST_MENTIONS_PER_VALUE * values) return true;
    const free = definers.filter((definer, term) => definer === NO_CONSTRAINT && this.network.isVariable(term));
    return free.length > FREE_VARIABLES_OF_SMALL_MODEL + MOST_FREE_VARIABLES_PER_VALUE * values;
  }

  /** Adds to the cells those of the variables that seem to belong to one, and says whether there were any. */
  join(variables: readonly Term[], reader: Reader): boolean {
    const listed = new Map<Term, number>();
    for (const companion of this.grid.companions) this.forEach(companion, (term, cell) => listed.set(term, cell));
    const free = variables.filter((term) => this.network.definers[term] === NO_CONSTRAINT);
    const inArrays = free.filter((term) => listed.has(term) && this.hasAtMost(MOST_LISTED_VALUES, term));
    // The others may lack a form only because these do.
    const joining = inArrays.length > 0 ? inArrays : free.filter((term) => this.hasAtMost(MOST_JOINED_VALUES, term));
    const { count } = this;
    for (const term of joining) {
      const cell = listed.get(term) ?? this.nearestCellOf(term, reader);
      if (cell !== NO_CELL) this.add(term, cell);
    }
    return this.count > count;
  }

  /** The cell that the small constraints round a variable read most often. */
  private nearestCellOf(variable: Term, { known }: Reader): number {
    const { network } = this;
    const votes = new Map<number, number>();
    const visit = (term: Term, distance: number): void => {
      for (const constraint of network.mentionsOf(term)) {
        const others = network.variablesOf(constraint);
        if (others.length > LARGEST_TIE || (distance > 0 && network.definers[term] === constraint)) continue;
        const forms = Array.from(others, (other) => known[other]);
        const cells = forms.flatMap((form) => (form instanceof Local && form.cell !== NOWHERE ? [form.cell] : []));
        for (const cell of cells) votes.set(cell, (votes.get(cell) ?? 0) + 1 / cells.length ** 2);
        const result = network.results[constraint];
        const goesOn = cells.length === 0 && result !== NO_TERM && result !== term && distance < LONGEST_TIE;
        if (goesOn) visit(result, distance + 1);
      }
    };
    visit(variable, 0);
    return [...votes].reduce((best, vote) => (vote[1] > best[1] ? vote : best), [NO_CELL, 0])[0];
  }

  /** Whether a variable is compared and looked up, as a shift or a role is, and not bounded or added up. */
  private isSymbolic(term: Term): boolean {
    const { network } = this;
    const isFree = network.model.terms.type(term) === TermType.Integer && network.definers[term] === NO_CONSTRAINT;
    if (!isFree || !this.hasAtMost(MOST_LISTED_VALUES, term)) return false;
    const mentions = network.mentionsOf(term);
    // `count = previous + 1`, under a condition.
    const isStep = (constraint: number): boolean => network.relationOf(constraint)?.offset !== 0;
    const isArithmetic = (constraint: number): boolean => {
      const { stem, suffix, isLinearEquation } = network.builtin(constraint);
      if (stem === "int_lin_eq")
        return network.variablesOf(constraint).length > 2 && (isLinearEquation || isStep(constraint));
      return !suffix && stem.startsWith("int_l");
    };
    return mentions.length > 0 && !mentions.some(isArithmetic);
  }

  private hasAtMost(count: number, term: Term): boolean {
    const { terms } = this.network.model;
    return terms.type(term) !== TermType.Set && sizeOf(terms.domain(term)) <= count;
  }

  private add(term: Term, cell: number): void {
    if (this.owners[term] !== NO_CELL) return;
    this.owners[term] = cell;
    this.byCell[cell].push(term);
  }

  private forEach(entries: Entries, visit: (variable: Term, cell: number) => unknown): void {
    entries.forEach((cells, row) =>
      cells.forEach((terms, position) => {
        for (const term of terms) if (this.network.isVariable(term)) visit(term, row * this.positionCount + position);
      }),
    );
  }
}
