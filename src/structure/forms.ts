// The form of a variable is its value as a function of the cells. This is the arithmetic on forms.
import { contains, type IntegerSet, intersection, type Range, rangeSet, setOfRanges } from "../support/integer-set.js";
import { UNREADABLE } from "./budget.js";
import { AT_LEAST, type Diagrams, Local, NOWHERE, type Operation } from "./diagrams.js";
import type { RowAutomaton } from "./structure.js";
import { type Combination, type Multiple, type Total, Totals } from "./totals.js";

/** Sums up to this size are exact in doubles, with room to add a few. */
export const LARGEST = 2 ** 50;
/** A function of a sum becomes local only within this many positions, and with this many nodes for each. */
export const LONGEST_WINDOW = 14;
const WIDEST_WINDOW = 24;

export type Form = Local | Sum | Lookup | AutomatonCost;

/** A form as a function of some cells of a row, or of one total. */
type Reduced = Local | Lookup | Multiple<Total>;

/** A linear combination of forms. It is flattened only when a function of it is needed. */
export class Sum implements Combination<Form> {
  readonly lower: number;
  readonly upper: number;
  /** No number that arises in flattening it is larger. */
  readonly magnitude: number;
  reduced: Reduced | undefined = undefined;

  constructor(
    readonly parts: readonly Form[],
    readonly weights: readonly number[],
    readonly constant: number,
  ) {
    let [lower, upper, magnitude] = [constant, constant, Math.abs(constant)];
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      const weight = weights[index];
      lower += weight * (weight > 0 ? part.lower : part.upper);
      upper += weight * (weight > 0 ? part.upper : part.lower);
      magnitude += Math.abs(weight) * (part instanceof Sum ? part.magnitude : Math.max(-part.lower, part.upper));
    }
    if (!(magnitude <= LARGEST)) throw UNREADABLE;
    this.lower = lower;
    this.upper = upper;
    this.magnitude = magnitude;
  }
}

/** A table over the values of a total, from its least. */
export class Lookup {
  readonly lower: number;
  readonly upper: number;

  constructor(
    readonly total: Total,
    readonly values: readonly number[],
  ) {
    this.lower = values.reduce((least, value) => Math.min(least, value));
    this.upper = values.reduce((most, value) => Math.max(most, value));
  }
}

/** What an automaton charges for one row. */
export class AutomatonCost {
  constructor(
    readonly row: number,
    readonly rule: Omit<RowAutomaton, "weight">,
    readonly lower: number,
    readonly upper: number,
  ) {}
}

export interface Restriction {
  readonly total: Total;
  readonly allowed: IntegerSet;
}

/** A sum without sums in it. */
export interface FlatSum {
  readonly locals: Combination<Local>;
  readonly others: Map<Lookup | AutomatonCost, number>;
}

export function isConstant(form: Form): boolean {
  return form.lower === form.upper;
}

/** Methods throw `UNREADABLE` where the result has no form. */
export class Forms {
  readonly totals: Totals;
  /** The local functions that must not be 0. */
  readonly rules: Local[] = [];
  /** How often the values of a total were restricted, and the last such restriction. */
  limitCount = 0;
  lastLimit: Restriction | undefined = undefined;
  /** Set when a restriction leaves no roster at all. */
  isContradictory = false;

  /** A row is `rowLength` cells of the diagrams. Within `blockLength` cells, a sum is at once one function. */
  constructor(
    readonly diagrams: Diagrams,
    readonly rowLength: number,
    private readonly blockLength: number,
  ) {
    this.totals = new Totals(diagrams);
  }

  rowOf({ cell }: Local): number {
    return Math.floor(cell / this.rowLength);
  }

  /** Whether all are local functions that lie within one block of `length` cells. */
  areTogether(forms: readonly (Form | Reduced)[], length: number = this.rowLength): forms is Local[] {
    let block = -1;
    for (const form of forms) {
      if (!(form instanceof Local)) return false;
      if (form.cell === NOWHERE) continue;
      if (block < 0) block = Math.floor(form.cell / length);
      if (form.cell < block * length || form.cell + form.node.reach >= (block + 1) * length) return false;
    }
    return true;
  }

  sum(operands: readonly Form[], factors: readonly number[], offset: number = 0): Form {
    if (operands.length === 1 && factors[0] === 1 && offset === 0) return operands[0];
    const parts: Form[] = [];
    const weights: number[] = [];
    let [constant, magnitude] = [offset, Math.abs(offset)];
    for (let index = 0; index < operands.length; index++) {
      if (isConstant(operands[index])) {
        constant += factors[index] * operands[index].lower;
        magnitude += Math.abs(factors[index] * operands[index].lower);
      } else if (factors[index] !== 0) {
        parts.push(operands[index]);
        weights.push(factors[index]);
      }
    }
    if (!(magnitude <= LARGEST)) throw UNREADABLE;
    const sum = new Sum(parts, weights, constant);
    return this.areTogether(parts, this.blockLength) ? this.totals.joined({ parts, weights, constant }) : sum;
  }

  difference(left: Form, right: Form): Form {
    return this.sum([left, right], [1, -1]);
  }

  /** The form of `operation(left, right)`. */
  apply(operation: Operation, leftForm: Form, rightForm: Form = this.diagrams.zero): Form {
    const operands = [this.reduced(leftForm), this.reduced(rightForm)];
    if (this.areTogether(operands)) return this.diagrams.apply(operation, operands[0], operands[1]);
    const [left, right]: Reduced[] = operands;
    const total = totalOf(left) ?? totalOf(right);
    if (total && operands.every((operand) => totalOf(operand) === total || isFixed(operand))) {
      return this.lookup(total, (value) => operation.value(valueAt(left, value), valueAt(right, value)));
    }
    const pair = this.pairOf([left, right]);
    if (pair) return pair.lookup((valueOf) => operation.value(valueOf(left), valueOf(right)));
    const locals = operands.map((operand) => this.localOf(operand));
    if (!this.areTogether(locals)) throw UNREADABLE;
    return this.diagrams.apply(operation, locals[0], locals[1]);
  }

  /** 1 where the form's value is in the set, and 0 elsewhere. */
  test(form: Form, set: IntegerSet): Form {
    if (form instanceof Local) return this.diagrams.apply(this.diagrams.membership(set), form);
    if (covers(set, form)) return this.diagrams.constant(1);
    return this.apply(this.diagrams.membership(set), form);
  }

  /** Whether one form is at least another on every roster. False may mean that it is not known. */
  isAtLeast(left: Form, right: Form): boolean {
    const operands = [left, right];
    const truth = this.areTogether(operands)
      ? this.diagrams.apply(AT_LEAST, operands[0], operands[1])
      : this.test(this.difference(left, right), rangeSet(0, Infinity));
    return truth.lower === 1;
  }

  /** Forbids the rosters on which the form's value is outside the set. */
  restrict(form: Form, set: IntegerSet): void {
    if (covers(set, form)) return;
    const reduced = this.reduced(form);
    if (reduced instanceof Local) {
      const truth = this.diagrams.apply(this.diagrams.membership(set), reduced);
      if (truth.upper === 0) this.isContradictory = true;
      else if (truth.lower === 0) this.rules.push(truth);
      return;
    }
    this.lastLimit = { total: totalOf(reduced)!, allowed: this.preimage(reduced, set) };
    this.limit(this.lastLimit.total, this.lastLimit.allowed);
  }

  limit(total: Total, allowed: IntegerSet): void {
    this.limitCount++;
    total.allowed = intersection(total.allowed, allowed);
    if (total.allowed.length === 0) this.isContradictory = true;
  }

  /** A sum of a table and of that table's total is better kept as one table. */
  simplified(form: Form): Form {
    const reduced = form instanceof Sum ? form.reduced : undefined;
    return reduced instanceof Lookup || (reduced && isFixed(reduced)) ? reduced : form;
  }

  flattened(form: Form): FlatSum {
    const parts: Local[] = [];
    const weights: number[] = [];
    const others = new Map<Lookup | AutomatonCost, number>();
    let constant = 0;
    const sums = [form instanceof Sum ? form : new Sum([form], [1], 0)];
    const factors = [1];
    for (let next = 0; next < sums.length; next++) {
      const sum = sums[next];
      this.diagrams.budget.spend(sum.parts.length);
      constant += factors[next] * sum.constant;
      for (let index = 0; index < sum.parts.length; index++) {
        const part = sum.parts[index];
        const weight = factors[next] * sum.weights[index];
        if (part instanceof Sum) {
          sums.push(part);
          factors.push(weight);
        } else if (!(part instanceof Local)) others.set(part, (others.get(part) ?? 0) + weight);
        else if (part.cell === NOWHERE) constant += weight * part.lower;
        else {
          parts.push(part);
          weights.push(weight);
        }
      }
    }
    for (const [part, weight] of others) if (weight === 0) others.delete(part);
    return { locals: this.totals.normalised({ parts, weights, constant }), others };
  }

  /** The number of positions from a total's first to its last, or `Infinity` if it spans rows. */
  spanOf({ parts }: Total): number {
    if (this.rowOf(parts[0]) !== this.rowOf(parts[parts.length - 1])) return Infinity;
    return parts.reduce((last, { cell, node }) => Math.max(last, cell + node.reach), 0) - parts[0].cell + 1;
  }

  /** A function of a total within a short window, as a local function. */
  windowOf(total: Total, valueOf: (value: number) => number): Local {
    const { diagrams } = this;
    const span = this.spanOf(total);
    if (span > LONGEST_WINDOW && (span === Infinity || total.parts.length > 3)) throw UNREADABLE;
    const values = this.tableOf(total, valueOf);
    const key = `table ${total.lower} ${values.join()}`;
    const operation = diagrams.operation(key, (value) => values[value - total.lower]);
    const local = diagrams.apply(operation, this.totals.joined(total));
    if (total.upper - total.lower > WIDEST_WINDOW && diagrams.sizeOf(local.node) > WIDEST_WINDOW * local.node.depth) {
      throw UNREADABLE;
    }
    return local;
  }

  private reduced(form: Form): Reduced {
    if (form instanceof AutomatonCost) throw UNREADABLE;
    return form instanceof Sum ? (form.reduced ??= this.reduce(form)) : form;
  }

  private reduce(sum: Sum): Reduced {
    const { locals, others } = this.flattened(sum);
    const lookups: Lookup[] = [];
    for (const part of others.keys()) {
      if (part instanceof AutomatonCost) throw UNREADABLE;
      lookups.push(part);
    }
    const linear = this.linear(locals);
    if (lookups.length === 0) return linear;
    const weights = [...others.values()];
    const { total } = lookups[0];
    if (lookups.every((lookup) => lookup.total === total) && (isFixed(linear) || totalOf(linear) === total)) {
      const add = (value: number): number =>
        lookups.reduce((sum, lookup, index) => sum + weights[index] * valueAt(lookup, value), valueAt(linear, value));
      return this.lookup(total, add);
    }
    const pair = this.pairOf([linear, ...lookups]);
    if (pair) {
      return pair.lookup((valueOf) =>
        lookups.reduce((sum, lookup, index) => sum + weights[index] * valueOf(lookup), valueOf(linear)),
      );
    }
    const parts = [...locals.parts, ...lookups.map((lookup) => this.localOf(lookup))];
    const flat = new Sum(parts, [...locals.weights, ...weights], locals.constant);
    return this.linear(this.flattened(flat).locals);
  }

  /** A sum over at most two neighbouring cells is one function, and any other a multiple of a total. */
  private linear(sum: Combination<Local>): Local | Multiple<Total> {
    const { parts } = sum;
    const isTiny = parts.length <= 1 || parts.every(({ cell, node }) => cell + node.reach <= parts[0].cell + 1);
    return isTiny && this.areTogether(parts) ? this.totals.joined(sum) : this.totals.totalOf(sum);
  }

  /**
   * If the operands read just two cells, of different rows, any function of them is a table over one total: the sum
   * that has the cells' letters as its two digits.
   */
  private pairOf(
    operands: readonly Reduced[],
  ): { lookup(job: (valueOf: (operand: Reduced) => number) => number): Local | Lookup } | undefined {
    const letterCounts = new Map<number, number>();
    for (const operand of operands) {
      for (const { cell, node } of totalOf(operand)?.parts ?? [operand as Local]) {
        if (cell !== NOWHERE) letterCounts.set(cell, node.arcs.length);
        if (node.reach > 0 || letterCounts.size > 2) return undefined;
      }
    }
    const cells = [...letterCounts.keys()].sort((left, right) => left - right);
    const digits = cells.map((cell) =>
      this.diagrams.table(cell, [...new Array<number>(letterCounts.get(cell)!).keys()]),
    );
    if (cells.length < 2 || this.areTogether(digits)) return undefined;
    const base = letterCounts.get(cells[0])!;
    const { unit, factor, offset } = this.totals.totalOf(
      this.totals.normalised({ parts: digits, weights: [1, base], constant: 0 }),
    );
    const valueWhere = (code: number, operand: Reduced): number => {
      const letter = (cell: number): number => (cell === cells[0] ? code % base : Math.floor(code / base));
      if (operand instanceof Local)
        return operand.cell === NOWHERE ? operand.lower : valueOnLetter(operand, letter(operand.cell));
      const { parts, weights } = totalOf(operand)!;
      const sum = parts.reduce((own, part, index) => own + weights[index] * valueOnLetter(part, letter(part.cell)), 0);
      return valueAt(operand, sum);
    };
    return {
      lookup: (job) => this.lookup(unit, (value) => job((operand) => valueWhere(factor * value + offset, operand))),
    };
  }

  private localOf(reduced: Reduced): Local {
    return reduced instanceof Local ? reduced : this.windowOf(totalOf(reduced)!, (value) => valueAt(reduced, value));
  }

  private lookup(total: Total, valueOf: (value: number) => number): Local | Lookup {
    const lookup = new Lookup(total, this.tableOf(total, valueOf));
    return isConstant(lookup) ? this.diagrams.constant(lookup.lower) : lookup;
  }

  private tableOf({ lower, upper }: Total, valueOf: (value: number) => number): number[] {
    this.diagrams.budget.spend((upper - lower) / 4);
    const values: number[] = [];
    for (let value = lower; value <= upper; value++) values.push(valueOf(value));
    return values;
  }

  /** The values of the total at which the form's value is in the set. */
  private preimage(reduced: Lookup | Multiple<Total>, set: IntegerSet): IntegerSet {
    const ranges: Range[] = [];
    if (reduced instanceof Lookup) {
      const { values, total } = reduced;
      for (let index = 0; index < values.length; index++) {
        if (contains(set, values[index])) ranges.push([total.lower + index, total.lower + index]);
      }
    } else {
      const { factor, offset } = reduced;
      for (const [low, high] of set) {
        const first = Math.ceil(((factor > 0 ? low : high) - offset) / factor) + 0;
        const last = Math.floor(((factor > 0 ? high : low) - offset) / factor) + 0;
        if (first <= last) ranges.push([first, last]);
      }
    }
    return ranges.length > 1 ? setOfRanges(ranges) : ranges;
  }
}

/** The value of a function of one cell. */
export function valueOnLetter({ node }: Local, letter: number): number {
  return node.arcs[letter].lower;
}

function covers(set: IntegerSet, { lower, upper }: Form): boolean {
  for (const range of set) if (range[0] <= lower && upper <= range[1]) return true;
  return false;
}

function isFixed(reduced: Reduced): reduced is Local {
  return reduced instanceof Local && reduced.cell === NOWHERE;
}

function totalOf(reduced: Reduced): Total | undefined {
  return reduced instanceof Local ? undefined : reduced instanceof Lookup ? reduced.total : reduced.unit;
}

/** The value of a constant or of a function of a total, where that total has `value`. */
function valueAt(reduced: Reduced, value: number): number {
  if (reduced instanceof Local) return reduced.lower;
  if (reduced instanceof Lookup) return reduced.values[value - reduced.total.lower];
  return reduced.factor * value + reduced.offset;
}
