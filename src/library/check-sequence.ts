import { chargesOf, violationsOf } from "../stretch/definition.js";
import { checkedRules, PREDICATES } from "../stretch/restrictions.js";
import { InputError } from "../support/input-error.js";
import { type IntegerSet, setOf } from "../support/integer-set.js";

type Integers = readonly number[];

/** All the values of one call are integers, or all are names. */
type Item = number | string;

type Listing<Value> = ({ readonly val: readonly Value[] } | { readonly parts: readonly (readonly Value[])[] }) & {
  /** As in `stretch_path`, `stretch_path_open`, `stretch_circuit` or `stretch_path_after`. */
  readonly shape?: "path" | "open" | "circuit" | "after";
  /** The values before the sequence. With them the shape is `after`, and without them `path` by default. */
  readonly past?: readonly Value[];
};

/** The arguments of a stretch constraint, under their MiniZinc names. */
export type StretchLimits<Value extends Item = number> = Listing<Value> & {
  readonly lmin: Integers;
  /** May hold `Infinity`. */
  readonly lmax: Integers;
  /** For each value or part, the values that may come right after one of its stretches. */
  readonly next?: readonly (readonly Value[])[];
};

/** The arguments of a priced form: limits with their weights, or a table with a row for each value or part. */
export type StretchPrices<Value extends Item = number> = Listing<Value> &
  (
    | { readonly lmin: Integers; readonly lmax: Integers; readonly under: Integers; readonly over: Integers }
    | { readonly price: readonly Integers[] }
  );

interface Stretch<Value> {
  /** The index of the stretch's first element, from 0; negative if that is in the past. */
  readonly position: number;
  readonly span: number;
  /** The stretch's first element. */
  readonly value: Value;
}

type BrokenLimit = { readonly kind: "too-short" | "too-long"; readonly limit: number };

export type Violation<Value extends Item = number> = Stretch<Value> &
  (BrokenLimit | { readonly kind: "forbidden-successor"; readonly successor: Value });

/** A stretch that pays something: for a limit that it breaks, or by a table. */
export type Charge<Value extends Item = number> = Stretch<Value> & { readonly cost: number } & (
    BrokenLimit | { readonly kind: "priced" }
  );

/** The stretches that pay a price, in order of position. The sequence's cost is the sum of theirs. */
export function checkSequence(sequence: Integers, prices: StretchPrices): Charge[];
export function checkSequence(sequence: readonly string[], prices: StretchPrices<string>): Charge<string>[];
/** Every way in which `sequence` breaks the limits, in order of position. Throws `InputError` on invalid limits. */
export function checkSequence(sequence: readonly string[], limits: StretchLimits<string>): Violation<string>[];
export function checkSequence(sequence: Integers, limits: StretchLimits): Violation[];
export function checkSequence(
  sequence: readonly Item[],
  given: StretchLimits<Item> | StretchPrices<Item>,
): (Violation<Item> | Charge<Item>)[] {
  type Fields = Partial<Record<"lmin" | "lmax" | "under" | "over", Integers> & { price: Integers[]; next: Item[][] }>;
  const { past, shape = past ? "after" : "path" } = given;
  const { lmin, lmax, under, over, price, next } = given as Fields;
  const isPriced = [under, over, price].some((field) => field !== undefined);
  if (!Object.hasOwn(PREDICATES, shape)) throw new InputError('shape must be "path", "open", "circuit" or "after"');
  if (past && shape !== "after") throw new InputError(`past goes with the shape "after", not "${shape}"`);
  if (isPriced && next) throw new InputError("next has no price: check it in a call without prices");
  if (price && (lmin ?? lmax ?? under ?? over)) throw new InputError("price takes the place of limits and weights");

  const codes = new Codes("parts" in given ? given.parts?.[0]?.[0] : given.val?.[0]);
  const sets = (name: string, lists: readonly (readonly Item[])[]): IntegerSet[] =>
    arrayOf(name, lists, "arrays").map((list) => setOf(codes.of(`each of ${name}`, list)));
  const listing = "parts" in given ? { parts: sets("parts", given.parts) } : { val: codes.of("val", given.val) };
  const values = codes.of("the sequence", sequence);
  const finite = (limit: number): number => (limit === Infinity ? Number.MAX_SAFE_INTEGER : limit);
  const rules = checkedRules(PREDICATES[shape] + (isPriced ? "_cost" : ""), shape, values.length, {
    ...listing,
    ...(price
      ? { price: arrayOf("price", price, "arrays").map((row) => integers("each of price", row)) }
      : { lmin: integers("lmin", lmin), lmax: integers("lmax", arrayOf("lmax", lmax, "integers").map(finite)) }),
    ...(isPriced && !price && { under: integers("under", under), over: integers("over", over) }),
    past: past && codes.of("past", past),
    next: next && sets("next", next),
    nameOf: (code) => String(codes.itemOf(code)),
  });

  if (!isPriced) {
    return violationsOf(values, rules).map(({ classIndex: _classIndex, ...violation }) => ({
      ...violation,
      value: codes.itemOf(violation.value),
      ...("successor" in violation && { successor: codes.itemOf(violation.successor) }),
    }));
  }
  return chargesOf(values, rules).map(({ position, span, value, classIndex, cost }) => {
    const stretch = { position, span, value: codes.itemOf(value) };
    if (!lmin || !lmax) return { ...stretch, kind: "priced", cost };
    if (span < lmin[classIndex]) return { ...stretch, kind: "too-short", limit: lmin[classIndex], cost };
    return { ...stretch, kind: "too-long", limit: lmax[classIndex], cost };
  });
}

/** The rules know only integers. An integer is its own code, and names get codes that are not adjacent. */
class Codes {
  private readonly names: string[] | undefined;
  private readonly byName = new Map<string, number>();

  /** The first listed value decides which kind all must be. */
  constructor(example: Item | undefined) {
    this.names = typeof example === "string" ? [] : undefined;
  }

  of(name: string, items: readonly Item[]): Integers {
    const { names, byName } = this;
    if (!names) return integers(name, items);
    return arrayOf(name, items, "names").map((item, index) => {
      if (typeof item !== "string") throw misfit(name, "names", item, index);
      if (!byName.has(item)) byName.set(item, 2 * (names.push(item) - 1));
      return byName.get(item)!;
    });
  }

  itemOf(code: number): Item {
    return this.names ? this.names[code / 2] : code;
  }
}

/** A typed array will do too. */
function arrayOf<Element>(name: string, items: readonly Element[] | undefined, kind: string): Element[] {
  if (typeof items?.findIndex !== "function") throw new InputError(`${name} must be an array of ${kind}`);
  return Array.from(items);
}

function integers(name: string, items: readonly Item[] | undefined): Integers {
  return arrayOf(name, items, "integers").map((item, index) => {
    if (!Number.isSafeInteger(item)) throw misfit(name, "integers", item, index);
    return item as number;
  });
}

function misfit(name: string, kind: string, item: unknown, index: number): InputError {
  return new InputError(`${name} must hold ${kind}, but has the ${typeof item} ${String(item)} at index ${index}`);
}
