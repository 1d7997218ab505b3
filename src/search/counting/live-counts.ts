import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL, variableOf } from "../../engine/literal.js";
import type { Structure } from "../../structure/structure.js";
import { IntegerList } from "../../support/arrays.js";
import { decisionVariable } from "../decisions.js";
import type { Problem } from "../problem.js";
import type { Count } from "./counts.js";

/** The two trailed numbers of a count, and of each of its terms. */
const enum Side {
  Low,
  High,
  Count,
}

/**
 * The structure's cells during search: which letters are still possible, and so how low and how high each count can
 * still come out. It reads the trail when asked, so it costs nothing while no brancher uses it. Cells are numbered
 * row by row.
 */
export class LiveCounts {
  /** For each row, and one past the last. */
  readonly firstCell: number[] = [0];
  /** The terms of the counts, sorted by cell: each cell's first, and each term's count and amounts. */
  readonly firstTerm: Int32Array;
  readonly countOfTerm: Int32Array;
  readonly amountsOfTerm: (readonly number[])[];
  /** After `listPossible`. */
  readonly possible = new IntegerList();
  private readonly engine: Engine;
  /** For each cell, letter and decision, the literal that gives the decision its value. */
  private readonly literals = new IntegerList<Literal>();
  private readonly firstLiteral = new IntegerList();
  private readonly decisionCounts = new IntegerList();
  /** For each Boolean variable, its cell plus one, or 0. */
  private readonly owners: Int32Array;
  private readonly countSides: number;
  private readonly termSides: number;
  private readonly trailCursor: number;
  private readonly visits: Int32Array;
  private visit = 0;

  /** At the root. */
  constructor(
    problem: Problem,
    { rows }: Structure,
    readonly counts: readonly Count[],
  ) {
    const { engine } = problem;
    this.engine = engine;
    for (const { cells } of rows) {
      for (const { decisions, values } of cells) {
        const variables = decisions.map((term) => decisionVariable(problem, term));
        this.firstLiteral.push(this.literals.length);
        this.decisionCounts.push(decisions.length);
        values.forEach((value, index) => this.literals.push(variables[index % variables.length].equals(value)));
      }
      this.firstCell.push(this.firstLiteral.length);
    }
    const cellCount = this.firstLiteral.length;
    this.firstLiteral.push(this.literals.length);
    this.visits = new Int32Array(cellCount);
    this.owners = new Int32Array(engine.variableCount);
    for (let cell = 0; cell < cellCount; cell++) {
      for (let slot = this.firstLiteral.items[cell]; slot < this.firstLiteral.items[cell + 1]; slot++)
        this.owners[variableOf(this.literals.items[slot])] = cell + 1;
    }

    this.firstTerm = new Int32Array(cellCount + 1);
    for (const { terms } of counts)
      for (const { row, position } of terms) this.firstTerm[this.firstCell[row] + position]++;
    for (let cell = 1; cell <= cellCount; cell++) this.firstTerm[cell] += this.firstTerm[cell - 1];
    this.countOfTerm = new Int32Array(this.firstTerm[cellCount]);
    this.amountsOfTerm = new Array<readonly number[]>(this.countOfTerm.length);
    counts.forEach(({ terms }, count) => {
      for (const { row, position, amounts } of terms) {
        const term = --this.firstTerm[this.firstCell[row] + position];
        this.countOfTerm[term] = count;
        this.amountsOfTerm[term] = amounts;
      }
    });

    this.countSides = engine.numbers.allocate(Side.Count * counts.length);
    this.termSides = engine.numbers.allocate(Side.Count * this.countOfTerm.length);
    this.trailCursor = engine.words.allocate(1);
    engine.words.set(this.trailCursor, engine.trail.length);
    for (let cell = 0; cell < cellCount; cell++) this.recount(cell);
  }

  /** Takes in the assignments since the last call. */
  update(): void {
    const { owners, visits } = this;
    const { trail, words } = this.engine;
    const visit = ++this.visit;
    for (let index = words.values[this.trailCursor]; index < trail.length; index++) {
      const variable = variableOf(trail.literals[index]);
      const cell = variable < owners.length ? owners[variable] - 1 : -1;
      if (cell < 0 || visits[cell] === visit) continue;
      visits[cell] = visit;
      this.recount(cell);
    }
    words.set(this.trailCursor, trail.length);
  }

  low(count: number): number {
    return this.engine.numbers.values[this.countSides + Side.Count * count + Side.Low];
  }

  high(count: number): number {
    return this.engine.numbers.values[this.countSides + Side.Count * count + Side.High];
  }

  /** Fills `possible` with the cell's letters. A cell without decisions gets none. */
  listPossible(cell: number): void {
    const { engine, possible } = this;
    const { items } = this.literals;
    const size = this.decisionCounts.items[cell];
    const stop = this.firstLiteral.items[cell + 1];
    possible.length = 0;
    for (let first = this.firstLiteral.items[cell], letter = 0; first < stop; first += size, letter++) {
      let slot = first;
      while (slot < first + size && !engine.isFalse(items[slot])) slot++;
      if (slot === first + size) possible.push(letter);
    }
  }

  /** An unassigned literal that the letter needs, or `NO_LITERAL`. */
  stepTowards(cell: number, letter: number): Literal {
    const size = this.decisionCounts.items[cell];
    const first = this.firstLiteral.items[cell] + letter * size;
    for (let slot = first; slot < first + size; slot++) {
      if (this.engine.isUnassigned(this.literals.items[slot])) return this.literals.items[slot];
    }
    return NO_LITERAL;
  }

  private recount(cell: number): void {
    this.listPossible(cell);
    const { items, length } = this.possible;
    for (let term = this.firstTerm[cell]; term < this.firstTerm[cell + 1] && length > 0; term++) {
      const amounts = this.amountsOfTerm[term];
      let low = amounts[items[0]];
      let high = low;
      for (let index = 1; index < length; index++) {
        low = Math.min(low, amounts[items[index]]);
        high = Math.max(high, amounts[items[index]]);
      }
      this.move(term, Side.Low, low);
      this.move(term, Side.High, high);
    }
  }

  private move(term: number, side: Side, amount: number): void {
    const { numbers } = this.engine;
    const own = this.termSides + Side.Count * term + side;
    if (numbers.values[own] === amount) return;
    const sum = this.countSides + Side.Count * this.countOfTerm[term] + side;
    numbers.set(sum, numbers.values[sum] + amount - numbers.values[own]);
    numbers.set(own, amount);
  }
}
