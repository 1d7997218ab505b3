// Most of a roster's constraints repeat another on other cells. Such a constraint is not read again: its outcome is
// looked up, by a key that holds all that the outcome depends on.
import { isArray } from "../model/constraint-store.js";
import { type Term, TermType } from "../model/term-store.js";
import { Local, NOWHERE } from "./diagrams.js";
import type { Form, Restriction } from "./forms.js";
import type { Network } from "./network.js";
import { TupleTable } from "../support/tuple-table.js";

export const NO_KEY = -1;
const MOST_VARIABLES = 96;
const MOST_ACROSS_ROWS = 4;
const VARIABLE = -1;

/** What reading a constraint gave, on its own cells. */
export interface Precedent {
  readonly origin: number;
  /** The form and the side of the variable that it defined. */
  readonly form: Local | undefined;
  readonly side: number;
  readonly rules: readonly Local[];
  readonly limit: Restriction | undefined;
}

export class Precedents {
  /** By key. */
  readonly outcomes: (Precedent | undefined)[] = [];
  /** The first cell that the constraint of the latest key reads. */
  origin = 0;
  private spansRows = false;
  private readonly keys = new TupleTable();

  constructor(
    private readonly network: Network,
    private readonly known: readonly (Form | undefined)[],
    private readonly sides: Uint8Array,
    private readonly rowLength: number,
  ) {}

  /** `NO_KEY` unless the constraint is short, and all its variables but `unknown` are local functions. */
  keyOf(constraint: number, unknown: Term): number {
    const { network, known, sides, keys } = this;
    const { terms, constraints } = network.model;
    const { variables } = network;
    const first = network.firstVariables[constraint];
    const end = network.firstVariables[constraint + 1];
    if (end - first > MOST_VARIABLES || !this.findOrigin(first, end, unknown)) return NO_KEY;

    keys.push(2 * constraints.nameIndex(constraint) + Number(this.spansRows));
    const firstRow = Math.floor(this.origin / this.rowLength);
    for (let index = first; index < end; index++) {
      const term = variables[index];
      if (term === unknown) keys.push(VARIABLE).push(terms.lower(term)).push(terms.upper(term));
      else {
        const { cell, node } = known[term] as Local;
        keys.push(node.id).push(cell === NOWHERE ? sides[term] : 4 * (cell - this.origin) + sides[term]);
        if (this.spansRows && cell !== NOWHERE) keys.push(Math.floor(cell / this.rowLength) - firstRow);
      }
    }
    for (let index = 0, arity = constraints.arity(constraint); index < arity; index++) {
      const argument = constraints.argument(constraint, index);
      const length = isArray(argument) ? constraints.arrayLength(argument) : 0;
      if (!isArray(argument)) keys.push(network.isVariable(argument) ? VARIABLE : argument);
      else if (length > MOST_VARIABLES) keys.push(argument);
      else keys.push(length);
      for (let item = 0; item < length && length <= MOST_VARIABLES; item++) {
        const term = constraints.arrayTerm(argument, item);
        keys.push(network.isVariable(term) ? VARIABLE : term);
      }
    }
    const key = keys.intern();
    if (key === this.outcomes.length) this.outcomes.push(undefined);
    return key;
  }

  /** The key leaves out the inputs' domains, which matter only beside an integer whose form is not exact. */
  private findOrigin(first: number, end: number, unknown: Term): boolean {
    const { network, known, sides } = this;
    const { terms } = network.model;
    let least = NOWHERE;
    let most = 0;
    let hasInteger = false;
    let side = 0;
    for (let index = first; index < end; index++) {
      const term = network.variables[index];
      if (term === unknown) {
        const lower = terms.lower(term);
        const upper = terms.upper(term);
        if (terms.type(term) === TermType.Set) return false;
        if ((lower | 0) !== lower || (upper | 0) !== upper || (upper - lower > 1 && terms.hasGaps(term))) return false;
        continue;
      }
      const form = known[term];
      if (!(form instanceof Local)) return false;
      hasInteger ||= terms.type(term) !== TermType.Boolean;
      side |= sides[term];
      if (form.cell < least) least = form.cell;
      if (form.cell > most && form.cell !== NOWHERE) most = form.cell;
    }
    this.origin = least;
    this.spansRows = Math.floor(least / this.rowLength) !== Math.floor(most / this.rowLength);
    // A long sum across rows is a cover, which is seldom repeated.
    if (this.spansRows && end - first > MOST_ACROSS_ROWS) return false;
    return least !== NOWHERE && !(hasInteger && side !== 0);
  }
}
