// Arithmetic on tariffs, for counters and links alike.
import type { Tariff, TariffPiece } from "../structure/structure.js";

/** The least of `tariff(value) - price * value` over `low..high`; `Infinity` if all of those are forbidden. */
export function leastNetCost(tariff: Tariff, price: number, low: number, high: number): number {
  let least = Infinity;
  for (let index = 0; index < tariff.length; index++) {
    const { first, last, cost, slope } = tariff[index];
    if (last < low || first > high) continue;
    const value = slope >= price ? Math.max(first, low) : Math.min(last, high);
    least = Math.min(least, cost + slope * (value - first) - price * value);
  }
  return least;
}

export function costAt(tariff: Tariff, value: number): number {
  return leastNetCost(tariff, 0, value, value);
}

/** Of the values in `low..high` with the least `tariff(value) - price * value`, the nearest to `near`. */
export function cheapestValue(tariff: Tariff, price: number, near: number, low: number, high: number): number {
  let best = near;
  let least = Infinity;
  for (let index = 0; index < tariff.length; index++) {
    const { first, last, cost, slope } = tariff[index];
    if (last < low || first > high) continue;
    const aim = slope === price ? near : slope > price ? first : last;
    const value = Math.max(first, low, Math.min(last, high, aim));
    const net = cost + slope * (value - first) - price * value;
    if (net < least || (net === least && Math.abs(value - near) < Math.abs(best - near))) {
      best = value;
      least = net;
    }
  }
  return best;
}

/** The tariff of `count` in `low..high`, where the original's value is `base + unit * count`. */
export function rescaled(tariff: Tariff, base: number, unit: number, low: number, high: number): Tariff {
  return tariff.flatMap((piece): TariffPiece[] => {
    const first = Math.max(low, Math.ceil((piece.first - base) / unit)) + 0;
    const last = Math.min(high, Math.floor((piece.last - base) / unit)) + 0;
    const cost = piece.cost + piece.slope * (base + unit * first - piece.first);
    return first <= last ? [{ first, last, cost, slope: piece.slope * unit }] : [];
  });
}

/** The greatest convex function below a tariff: its corners, and the slope between each two. */
export interface Envelope {
  readonly corners: readonly number[];
  readonly costs: readonly number[];
  readonly slopes: readonly number[];
}

export function envelopeOf(tariff: Tariff): Envelope {
  const corners: number[] = [];
  const costs: number[] = [];
  const slopes: number[] = [];
  const slopeTo = (value: number, cost: number): number => (cost - costs.at(-1)!) / (value - corners.at(-1)!);
  for (const piece of tariff) {
    for (const value of new Set([piece.first, piece.last])) {
      const cost = piece.cost + piece.slope * (value - piece.first);
      while (slopes.length > 0 && slopeTo(value, cost) <= slopes.at(-1)!) {
        for (const list of [corners, costs, slopes]) list.pop();
      }
      if (corners.length > 0) slopes.push(slopeTo(value, cost));
      corners.push(value);
      costs.push(cost);
    }
  }
  return { corners, costs, slopes };
}

export function commonFactor(left: number, right: number): number {
  while (right !== 0) {
    const rest = left % right;
    left = right;
    right = rest;
  }
  return Math.abs(left);
}

/** A number that divides every cost of the tariff. */
export function factorOf(tariff: Tariff): number {
  return tariff.reduce(
    (factor, { first, last, cost, slope }) => commonFactor(commonFactor(factor, cost), first < last ? slope : 0),
    0,
  );
}
