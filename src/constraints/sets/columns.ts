import type { Literal } from "../../engine/literal.js";
import type { SetVariable } from "../../variables/set-variable.js";

/**
 * For each value in rising order, the literals that say which of the sets hold it. A stretch of values that only
 * constants can hold is represented by its first, so a constant costs nothing for its width.
 */
export function columnsOf(sets: readonly SetVariable[]): Literal[][] {
  const values = new Set<number>();
  for (const { members, universe } of sets) {
    for (const member of members) values.add(member);
    for (const [low, high] of universe) values.add(low).add(high + 1);
  }
  return Array.from(Float64Array.from(values).sort(), (value) => sets.map((set) => set.contains(value)));
}
