// What every call with fixed limits or prices reduces to.
import type { IntegerSet } from "../support/integer-set.js";

/**
 * How a sequence ends. A `path` is closed and a `circuit` is joined. The first and the last stretch of an `open` path
 * are cut: they may go on outside it. A path `after` a past continues it, and its last stretch is cut.
 */
export type Shape = "path" | "open" | "circuit" | "after";

/** The classes are disjoint, and other values are free. Either all have a price and no limits, or none has a price. */
export interface StretchRules {
  readonly shape: Shape;
  readonly classes: readonly StretchClass[];
  /** The values before the sequence, if the shape is `after`. */
  readonly past?: readonly number[];
}

/** A listed value or part, with the limits on its stretches or their price. */
export interface StretchClass {
  readonly values: IntegerSet;
  readonly minimum: number;
  readonly maximum: number;
  /** The values that may come right after one of its stretches; any, if absent. */
  readonly next?: IntegerSet;
  readonly price?: Price;
}

/** What a stretch pays, as a piecewise linear function of its span. The first piece is from 1; the last never falls. */
export type Price = readonly PricePiece[];

/** Up to the next piece, a span pays `cost + slope * (span - from)`. */
export interface PricePiece {
  readonly from: number;
  readonly cost: number;
  readonly slope: number;
}

export const FREE: Price = [{ from: 1, cost: 0, slope: 0 }];

/** `under` for each position that a span lacks of `minimum`, and `over` for each one past `maximum`. */
export function linearPrice(minimum: number, maximum: number, under: number, over: number): Price {
  const pieces: PricePiece[] = [];
  const firstFree = under > 0 ? Math.max(1, minimum) : 1;
  if (firstFree > 1) pieces.push({ from: 1, cost: under * (minimum - 1), slope: -under });
  if (over === 0 || maximum > firstFree) pieces.push({ from: firstFree, cost: 0, slope: 0 });
  if (over > 0) pieces.push({ from: Math.max(1, maximum), cost: maximum === 0 ? over : 0, slope: over });
  return pieces;
}

/** Span `s` pays column `s`, and longer spans pay the last. Columns in a straight line make one piece. */
export function tablePrice(columns: readonly number[]): Price {
  let last = columns.length - 1;
  while (last > 0 && columns[last - 1] === columns[last]) last--;
  const pieces: PricePiece[] = [];
  for (let column = 0; column < last; column++) {
    if (pieces.length > 0 && priceOf(pieces, column + 1) === columns[column]) continue;
    pieces.push({ from: column + 1, cost: columns[column], slope: columns[column + 1] - columns[column] });
  }
  return [...pieces, { from: last + 1, cost: columns[last], slope: 0 }];
}

/** Hard limits as a price: a span outside them pays `Infinity`. */
export function limitsPrice({ minimum, maximum }: StretchClass): Price {
  const firstAllowed = Math.max(1, minimum);
  return [
    ...(firstAllowed > 1 ? [{ from: 1, cost: Infinity, slope: 0 }] : []),
    ...(maximum >= firstAllowed ? [{ from: firstAllowed, cost: 0, slope: 0 }] : []),
    { from: maximum + 1, cost: Infinity, slope: 0 },
  ];
}

/** Without a last piece that makes no difference to spans up to `longest`, whole or cut. */
export function priceUpTo(price: Price, longest: number): Price {
  const [before, last] = price.slice(-2);
  const isIdle = last && last.from > longest && before.slope === 0 && last.cost >= before.cost;
  return isIdle ? price.slice(0, -1) : price;
}

export function priceOf(price: Price, span: number): number {
  let index = price.length - 1;
  while (price[index].from > span) index--;
  return price[index].cost + price[index].slope * (span - price[index].from);
}

/** What a cut stretch pays: the least price of its own span or a longer one, up to `longest`. */
export function cutPriceOf(price: Price, span: number, longest: number = Infinity): number {
  let least = Infinity;
  for (let index = price.length - 1, last = longest; last >= span; index--) {
    const { from, cost, slope } = price[index];
    if (from > last) continue;
    least = Math.min(least, cost + slope * ((slope < 0 ? last : Math.max(from, span)) - from));
    last = from - 1;
  }
  return least;
}
