// Arrays: growing typed ones for the hot loops, giving their items a type, and grouping plain ones.

type NumberArray = Int8Array | Uint8Array | Int32Array | Float64Array;

/** A copy of `array` with room for at least `length` entries. Doubling keeps repeated growth linear. */
export function grown<Numbers extends NumberArray>(array: Numbers, length: number): Numbers {
  const create = array.constructor as new (length: number) => Numbers;
  const copy = new create(Math.max(length, 2 * array.length));
  copy.set(array);
  return copy;
}

/** The methods of a typed array that would lose the type of its items. */
interface TypedItems<Item extends number> {
  [index: number]: Item;
  [Symbol.iterator](): ArrayIterator<Item>;
  map<Result extends number>(change: (item: Item, index: number) => Result): Packed<Result>;
  forEach(visit: (item: Item, index: number) => void): void;
  some(test: (item: Item, index: number) => boolean): boolean;
  every(test: (item: Item, index: number) => boolean): boolean;
  findIndex(test: (item: Item, index: number) => boolean): number;
  filter(test: (item: Item, index: number) => boolean): Packed<Item>;
  subarray(start?: number, end?: number): Packed<Item>;
  slice(start?: number, end?: number): Packed<Item>;
}

/** An `Int32Array` of one kind of number, such as literals. */
export type Packed<Item extends number> = TypedItems<Item> & Int32Array;

export function packed<Item extends number>(items: ArrayLike<Item>): Packed<Item> {
  return new Int32Array(items) as Packed<Item>;
}

export function filled<Item extends number>(length: number, item: Item): Packed<Item> {
  return (item === 0 ? new Int32Array(length) : new Int32Array(length).fill(item)) as Packed<Item>;
}

/** A growable list of 32-bit integers. `items` is replaced on growth, so do not hold it across a `push`. */
export class IntegerList<Item extends number = number> {
  items: Packed<Item>;
  length = 0;

  constructor(capacity: number = 16) {
    this.items = new Int32Array(capacity) as Packed<Item>;
  }

  push(item: Item): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  pop(): Item {
    return this.items[--this.length];
  }

  /** Ascending. Short lists, the usual case, are sorted without allocating a view. */
  sort(): void {
    const { items, length } = this;
    if (length > 16) {
      items.subarray(0, length).sort();
      return;
    }
    for (let index = 1; index < length; index++) {
      const item = items[index];
      let slot = index;
      for (; slot > 0 && items[slot - 1] > item; slot--) items[slot] = items[slot - 1];
      items[slot] = item;
    }
  }

  toArray(): Item[] {
    return Array.from<Item>(this.items.subarray(0, this.length));
  }
}

/** The items in groups of equal key, in order of first appearance. Node 20 has no `Map.groupBy`. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
