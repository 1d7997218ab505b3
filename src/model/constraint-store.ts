import { IntegerList } from "../support/arrays.js";
import type { Position } from "../support/input-error.js";
import type { Term } from "./term-store.js";

/** A term, or a negative handle from `ConstraintStore.addArray`. */
export type Argument = number;

export function isArray(argument: Argument): boolean {
  return argument < 0;
}

/** The constraints of a model and the arrays that they mention, packed because there may be millions. */
export class ConstraintStore {
  count = 0;
  /** Each distinct constraint name once; `nameIndex` points into it. */
  readonly names: string[] = [];
  private readonly nameIndices = new Map<string, number>();
  /** For each constraint: its name's index, line, column and arity, then its arguments. */
  private readonly records = new IntegerList();
  private readonly offsets = new IntegerList();
  /** For each array: its length, then its terms. */
  private readonly arrays = new IntegerList();

  /** Copies the first `length` terms. Any number of constraints may use the handle. */
  addArray(terms: ArrayLike<Term>, length: number = terms.length): Argument {
    const handle = ~this.arrays.length;
    this.arrays.push(length);
    for (let index = 0; index < length; index++) this.arrays.push(terms[index]);
    return handle;
  }

  add(name: string, callArguments: readonly Argument[], line: number = 0, column: number = 0): void {
    let nameIndex = this.nameIndices.get(name);
    if (nameIndex === undefined) {
      nameIndex = this.names.push(name) - 1;
      this.nameIndices.set(name, nameIndex);
    }
    this.offsets.push(this.records.length);
    this.records.push(nameIndex);
    this.records.push(line);
    this.records.push(column);
    this.records.push(callArguments.length);
    for (const argument of callArguments) this.records.push(argument);
    this.count++;
  }

  nameIndex(constraint: number): number {
    return this.field(constraint, 0);
  }

  name(constraint: number): string {
    return this.names[this.nameIndex(constraint)];
  }

  position(constraint: number): Position {
    return { line: this.field(constraint, 1), column: this.field(constraint, 2) };
  }

  arity(constraint: number): number {
    return this.field(constraint, 3);
  }

  argument(constraint: number, index: number): Argument {
    return this.field(constraint, 4 + index);
  }

  arrayLength(array: Argument): number {
    return this.arrays.items[~array];
  }

  /** `index` counts from 0. */
  arrayTerm(array: Argument, index: number): Term {
    return this.arrays.items[~array + 1 + index];
  }

  /** A view that must not be written to. */
  arrayTerms(array: Argument): Int32Array {
    return this.arrays.items.subarray(~array + 1, ~array + 1 + this.arrayLength(array));
  }

  private field(constraint: number, index: number): number {
    return this.records.items[this.offsets.items[constraint] + index];
  }
}
