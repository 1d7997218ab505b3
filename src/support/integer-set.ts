/** A closed interval. */
export type Range = readonly [low: number, high: number];

/** Ascending, non-empty ranges with a gap between neighbours, so equal sets are equal lists. Ends may be infinite. */
export type IntegerSet = readonly Range[];

export function rangeSet(low: number, high: number): IntegerSet {
  return low <= high ? [[low, high]] : [];
}

export function setOf(values: Iterable<number>): IntegerSet {
  return setOfRanges(Array.from(values, (value): Range => [value, value]));
}

/** The union of non-empty ranges in any order. */
export function setOfRanges(ranges: readonly Range[]): IntegerSet {
  const merged: [number, number][] = [];
  for (const [low, high] of ranges.toSorted((left, right) => left[0] - right[0])) {
    const last = merged.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

export function contains(set: IntegerSet, value: number): boolean {
  let first = 0;
  let last = set.length - 1;
  while (first <= last) {
    const middle = (first + last) >> 1;
    if (value < set[middle][0]) last = middle - 1;
    else if (value > set[middle][1]) first = middle + 1;
    else return true;
  }
  return false;
}

export function sizeOf(set: IntegerSet): number {
  let size = 0;
  for (let index = 0; index < set.length; index++) size += set[index][1] - set[index][0] + 1;
  return size;
}

/** The members in ascending order. The caller has checked that they are few enough to list. */
export function membersOf(set: IntegerSet): number[] {
  const members: number[] = [];
  for (const [low, high] of set) for (let value = low; value <= high; value++) members.push(value);
  return members;
}

export function union(left: IntegerSet, right: IntegerSet): IntegerSet {
  return setOfRanges([...left, ...right]);
}

export function intersection(left: IntegerSet, right: IntegerSet): IntegerSet {
  const common: Range[] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const low = Math.max(left[i][0], right[j][0]);
    const high = Math.min(left[i][1], right[j][1]);
    if (low <= high) common.push([low, high]);
    if (left[i][1] < right[j][1]) i++;
    else j++;
  }
  return common;
}

/** Every integer outside `set`. */
export function complement(set: IntegerSet): IntegerSet {
  const gaps: Range[] = [];
  let next = -Infinity;
  for (const [low, high] of set) {
    if (low > next) gaps.push([next, low - 1]);
    next = high + 1;
  }
  if (next < Infinity) gaps.push([next, Infinity]);
  return gaps;
}

export function difference(left: IntegerSet, right: IntegerSet): IntegerSet {
  return intersection(left, complement(right));
}
