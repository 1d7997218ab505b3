import type { Counter, Link, LinkTerm, LocalTerm, Structure, Tariff } from "../../structure/structure.js";

/** What one cell adds to a count: an amount for each letter, the least of which is 0. */
export interface CountTerm {
  readonly row: number;
  readonly position: number;
  readonly amounts: readonly number[];
}

/**
 * A counter or a link whose terms each read one cell, restated so that it counts the letters that are the exception:
 * those who work a shift, not those who do not. With a limit that can bind, it is a *quota*.
 */
export interface Count {
  /** At most one for each cell. */
  readonly terms: readonly CountTerm[];
  /** The largest amount, and the largest sum. */
  readonly step: number;
  readonly total: number;
  /** The limits on the sum, within `0..total`. */
  readonly least: number;
  readonly most: number;
}

export function isQuota({ least, most, total }: Count): boolean {
  return least > 0 || most < total;
}

/** The counts of the structure that have at least `fewestTerms` terms. */
export function countsOf({ rows, links }: Structure, fewestTerms: number): Count[] {
  const reader = new CountReader();
  const sums = [...rows.flatMap(({ counters }, row) => counters.map((sum) => ({ sum, row })))];
  for (const sum of links) if (sum.terms.length >= fewestTerms) sums.push({ sum, row: -1 });
  return sums.flatMap(({ sum, row }) => (sum.terms.length >= fewestTerms && reader.read(sum, row)) || []);
}

/** Whether the quotas that count cells ask for more, together, than the cells can give. */
export function exceedCapacity(quotas: readonly Count[]): boolean {
  const supplies = new Map<number, readonly number[]>();
  let demand = 0;
  for (const { terms, least, step } of quotas) {
    if (least === 0 || step !== 1) continue;
    demand += least;
    for (const { row, position, amounts } of terms) {
      const supply = supplies.get(keyOf(row, position));
      supplies.set(keyOf(row, position), supply?.map((amount, letter) => amount + amounts[letter]) ?? amounts);
    }
  }
  return [...supplies.values()].reduce((total, supply) => total + Math.max(...supply), 0) < demand;
}

function keyOf(row: number, position: number): number {
  return row * 2 ** 26 + position;
}

class CountReader {
  /** The amounts of a diagram times a weight. Most terms have the same few. */
  private readonly known = new Map<number, Map<number, readonly number[]>>();
  private readonly oriented = [1, -1].map(() => new Map<readonly number[], readonly number[]>());

  read({ terms, tariff }: Counter | Link, ownRow: number): Count | undefined {
    if (tariff.length === 0 || terms.some(({ positions }) => positions.length !== 1)) return undefined;
    const cells = new Map<number, CountTerm>();
    for (const term of terms as readonly (LocalTerm & Partial<LinkTerm>)[]) {
      const [row, position] = [term.row ?? ownRow, term.positions[0]];
      const earlier = cells.get(keyOf(row, position))?.amounts;
      const amounts = earlier
        ? this.valuesOf(term).map((value, letter) => value + earlier[letter])
        : this.valuesOf(term);
      cells.set(keyOf(row, position), { row, position, amounts });
    }
    let lean = 0;
    for (const { amounts } of cells.values()) {
      const [low, high] = [Math.min(...amounts), Math.max(...amounts)];
      for (const amount of amounts) lean += Number(amount === low) - Number(amount === high);
    }
    return this.restate([...cells.values()], tariff, lean >= 0 ? 1 : -1);
  }

  /** The original sum is `offset + sign * sum`. */
  private restate(cells: readonly CountTerm[], tariff: Tariff, sign: number): Count | undefined {
    const cache = this.oriented[sign === 1 ? 0 : 1];
    const terms: CountTerm[] = [];
    let [offset, step, total] = [0, 0, 0];
    for (const { row, position, amounts: values } of cells) {
      const base = sign === 1 ? Math.min(...values) : Math.max(...values);
      const amounts = cache.get(values) ?? values.map((value) => Math.abs(value - base));
      const largest = Math.max(...amounts);
      cache.set(values, amounts);
      [offset, step, total] = [offset + base, Math.max(step, largest), total + largest];
      if (largest > 0) terms.push({ row, position, amounts });
    }
    if (terms.length === 0) return undefined;
    const ends = [tariff[0].first, tariff[tariff.length - 1].last].map((value) => sign * (value - offset));
    const [least, most] = [Math.max(0, Math.min(...ends)), Math.min(total, Math.max(...ends))];
    return { terms, step, total, least, most };
  }

  private valuesOf({ diagram, weight }: LocalTerm): readonly number[] {
    const byWeight = this.known.get(diagram.id) ?? new Map<number, readonly number[]>();
    const values = byWeight.get(weight) ?? diagram.layers[0].values.map((value) => weight * value);
    this.known.set(diagram.id, byWeight.set(weight, values));
    return values;
  }
}
