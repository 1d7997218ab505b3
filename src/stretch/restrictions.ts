// The restrictions on the family's arguments. mzn-lib/portable/stretch_restrictions.mzn words them the same way.
import { InputError } from "../support/input-error.js";
import { type IntegerSet, intersection, rangeSet } from "../support/integer-set.js";
import {
  linearPrice,
  type Price,
  priceOf,
  priceUpTo,
  type Shape,
  type StretchClass,
  type StretchRules,
  tablePrice,
} from "./rules.js";

/** The predicate of each shape. Its priced form has `_cost` behind. */
export const PREDICATES: Readonly<Record<Shape, string>> = {
  path: "stretch_path",
  open: "stretch_path_open",
  circuit: "stretch_circuit",
  after: "stretch_path_after",
};

/** The cheapest completion is found in doubles, as sums of a few costs, which must be exact. */
export const LARGEST_COST = 2 ** 50;

type Integers = readonly number[];

/** The fixed arguments of a call, under their MiniZinc names. It has limits, limits with weights, or a table. */
export type StretchArguments = ({ readonly val: Integers } | { readonly parts: readonly IntegerSet[] }) & {
  readonly past?: Integers;
  readonly lmin?: Integers;
  readonly lmax?: Integers;
  readonly next?: readonly IntegerSet[];
  readonly under?: Integers;
  readonly over?: Integers;
  readonly price?: readonly Integers[];
  /** For messages: the user's name of a value. */
  readonly nameOf?: (value: number) => string;
};

/** The rules of a call on a sequence of `length` values. Throws an `InputError` at a broken restriction. */
export function checkedRules(predicate: string, shape: Shape, length: number, call: StretchArguments): StretchRules {
  const { past = [], lmin = [], lmax = [], next, under, over, price, nameOf = String } = call;
  const isCut = shape === "open" || shape === "after";
  const listed: Record<string, readonly unknown[]> = "val" in call ? { val: call.val } : { parts: call.parts };
  const limits = { lmin, lmax, ...(next && { next }), ...(under && over && { under, over }) };
  checkLengths(predicate, isCut ? Infinity : length, { ...listed, ...(price ? { price } : limits) });
  if ("val" in call) checkValues(predicate, call.val, nameOf);
  else checkParts(predicate, call.parts, nameOf);

  const parts = "val" in call ? call.val.map((value) => rangeSet(value, value)) : call.parts;
  const classes = parts.map((values, k): StretchClass => {
    const subject = "val" in call ? `value ${nameOf(call.val[k])}` : `part ${showSet(values, nameOf)}`;
    const check = (holds: boolean, fault: string): void => {
      if (!holds) refuse(predicate, `${subject} has ${fault}`);
    };
    const priced = (unlimited: Price): StretchClass => {
      const longest = Math.max(1, past.length + length);
      const price = priceUpTo(unlimited, longest);
      const dearest = Math.max(priceOf(price, longest), ...price.map(({ cost }) => Math.abs(cost)));
      check(dearest * length <= LARGEST_COST, `a price of ${dearest}, which is too large for ${length} positions`);
      return { values, minimum: 0, maximum: Infinity, price };
    };
    if (price) {
      if (price[k].length === 0) refuse(predicate, "price has no columns");
      return priced(tablePrice(price[k]));
    }
    // The Catalog allows a negative lmin on a circuit, and JaCoP one above the length.
    check(lmin[k] >= 0 || (shape === "circuit" && !under), `lmin ${lmin[k]}, which is negative`);
    check(lmin[k] <= lmax[k], `lmin ${lmin[k]}, which exceeds its lmax ${lmax[k]}`);
    if (under && over) {
      check(under[k] >= 0, `under ${under[k]}, which is negative`);
      check(over[k] >= 0, `over ${over[k]}, which is negative`);
      return priced(linearPrice(lmin[k], lmax[k], under[k], over[k]));
    }
    const fits = lmin[k] <= length || isCut;
    check(fits || predicate === "stretch", `lmin ${lmin[k]}, which exceeds the length ${length} of x`);
    const [minimum, maximum] = fits ? [Math.max(0, lmin[k]), Math.max(0, lmax[k])] : [0, 0];
    return { values, minimum, maximum, ...(next && { next: next[k] }) };
  });
  return { shape, classes, ...(shape === "after" && { past }) };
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

export function checkValues(predicate: string, values: Integers, nameOf: (value: number) => string = String): void {
  const seen = new Set<number>();
  for (const value of values) {
    if (seen.has(value)) refuse(predicate, `value ${nameOf(value)} is listed more than once in val`);
    seen.add(value);
  }
}

function checkParts(predicate: string, parts: readonly IntegerSet[], nameOf: (value: number) => string): void {
  for (const [index, part] of parts.entries()) {
    if (part.length === 0) refuse(predicate, `part number ${index + 1} is empty`);
    for (const earlier of parts.slice(0, index)) {
      const shared = intersection(earlier, part);
      if (shared.length === 0) continue;
      const both = `${showSet(earlier, nameOf)} and ${showSet(part, nameOf)}`;
      refuse(predicate, `value ${nameOf(shared[0][0])} is in two parts, ${both}`);
    }
  }
}

/** The rows of a price table, which FlatZinc gives one after another. */
export function checkedPriceRows(predicate: string, rows: number, cells: Integers): number[][] {
  if (rows > 0 && cells.length % rows !== 0) refuse(predicate, `${cells.length} prices do not make ${rows} equal rows`);
  return rowsOf(cells, rows);
}

/** The rows of `pattern`'s table. */
export function checkedRows(width: number, cells: Integers): number[][] {
  if (width < 2) refuse("pattern", `patterns needs at least 2 columns, but has ${width}`);
  if (cells.length % width !== 0) refuse("pattern", `${cells.length} cells do not make whole rows of ${width} columns`);
  const rows = rowsOf(cells, cells.length / width);
  for (const [index, row] of rows.entries()) {
    const column = row.findIndex((value, at) => value === row[at + 1]);
    if (column >= 0)
      refuse("pattern", `row ${index + 1} has value ${row[column]} twice running, from column ${column + 1}`);
  }
  return rows;
}

function rowsOf(cells: Integers, rows: number): number[][] {
  const width = cells.length / rows;
  return Array.from({ length: rows }, (_, row) => cells.slice(row * width, (row + 1) * width));
}

function showSet(set: IntegerSet, nameOf: (value: number) => string): string {
  return `{${set.map(([low, high]) => (low === high ? nameOf(low) : `${nameOf(low)}..${nameOf(high)}`)).join(",")}}`;
}

function refuse(predicate: string, cause: string): never {
  throw new InputError(`${predicate}: ${cause}`);
}
