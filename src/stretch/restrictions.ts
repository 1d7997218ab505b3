// The restrictions on the family's arguments. mzn-lib/portable/stretch_restrictions.mzn words them the same way.
import { InputError } from "../support/input-error.js";
import { type IntegerSet, intersection, rangeSet } from "../support/integer-set.js";
import type { Shape, StretchRules } from "./rules.js";

/** The fixed arguments of a call, under their MiniZinc names. */
export type StretchArguments = ({ readonly val: readonly number[] } | { readonly parts: readonly IntegerSet[] }) & {
  readonly lmin: readonly number[];
  readonly lmax: readonly number[];
  readonly next?: readonly IntegerSet[];
};

/** The rules of a call on a sequence of `length` values. Throws an `InputError` at a broken restriction. */
export function checkedRules(predicate: string, shape: Shape, length: number, call: StretchArguments): StretchRules {
  const { lmin, lmax, next } = call;
  const listed: Record<string, readonly unknown[]> = "val" in call ? { val: call.val } : { parts: call.parts };
  checkLengths(predicate, length, { ...listed, lmin, lmax, ...(next && { next }) });
  if ("val" in call) checkValues(predicate, call.val);
  else checkParts(predicate, call.parts);

  const parts = "val" in call ? call.val.map((value) => rangeSet(value, value)) : call.parts;
  const classes = parts.map((values, index) => {
    const subject = "val" in call ? `value ${call.val[index]}` : `part ${showSet(values)}`;
    checkLimits(predicate, subject, lmin[index], lmax[index], shape === "open" ? Infinity : length);
    return { values, minimum: lmin[index], maximum: lmax[index], ...(next && { next: next[index] }) };
  });
  return { shape, classes };
}

/** Neither the sequence nor the first of `arrays` is empty, and the others are as long as the first. */
export function checkLengths(predicate: string, length: number, arrays: Record<string, ArrayLike<unknown>>): void {
  const [[listName, list], ...others] = Object.entries(arrays);
  if (length === 0) refuse(predicate, "x is empty");
  if (list.length === 0) refuse(predicate, `${listName} is empty`);
  for (const [name, array] of others) {
    if (array.length !== list.length) {
      refuse(predicate, `${name} has length ${array.length}, but ${listName} has length ${list.length}`);
    }
  }
}

export function checkValues(predicate: string, values: readonly number[]): void {
  const seen = new Set<number>();
  for (const value of values) {
    if (seen.has(value)) refuse(predicate, `value ${value} is listed more than once in val`);
    seen.add(value);
  }
}

function checkParts(predicate: string, parts: readonly IntegerSet[]): void {
  for (const [index, part] of parts.entries()) {
    if (part.length === 0) refuse(predicate, `part number ${index + 1} is empty`);
    for (const earlier of parts.slice(0, index)) {
      const shared = intersection(earlier, part);
      if (shared.length > 0) {
        refuse(predicate, `value ${shared[0][0]} is in two parts, ${showSet(earlier)} and ${showSet(part)}`);
      }
    }
  }
}

function checkLimits(predicate: string, subject: string, lmin: number, lmax: number, length: number): void {
  if (lmin < 0) refuse(predicate, `${subject} has lmin ${lmin}, which is negative`);
  if (lmin > lmax) refuse(predicate, `${subject} has lmin ${lmin}, which exceeds its lmax ${lmax}`);
  if (lmin > length) refuse(predicate, `${subject} has lmin ${lmin}, which exceeds the length ${length} of x`);
}

/** The rows of `pattern`'s table. */
export function checkedRows(width: number, cells: readonly number[]): number[][] {
  if (width < 2) refuse("pattern", `patterns needs at least 2 columns, but has ${width}`);
  if (cells.length % width !== 0) refuse("pattern", `${cells.length} cells do not make whole rows of ${width} columns`);
  const rows = Array.from({ length: cells.length / width }, (_, row) => cells.slice(row * width, (row + 1) * width));
  for (const [index, row] of rows.entries()) {
    const column = row.findIndex((value, at) => value === row[at + 1]);
    if (column >= 0)
      refuse("pattern", `row ${index + 1} has value ${row[column]} twice running, from column ${column + 1}`);
  }
  return rows;
}

function showSet(set: IntegerSet): string {
  return `{${set.map(([low, high]) => (low === high ? low : `${low}..${high}`)).join(",")}}`;
}

function refuse(predicate: string, cause: string): never {
  throw new InputError(`${predicate}: ${cause}`);
}
