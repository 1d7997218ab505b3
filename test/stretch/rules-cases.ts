import fc from "fast-check";
import type { Shape, StretchRules } from "../../src/stretch/rules.js";
import { setOf } from "../../src/support/integer-set.js";

export const VALUES = [-3, 1, 2, 5];

/** Rules that meet the restrictions for a sequence of `length`. */
export function rulesFor(length: number, shapes: Shape[] = ["path", "open", "circuit"]): fc.Arbitrary<StretchRules> {
  const limits = fc.record({
    minimum: fc.oneof(fc.nat(2), fc.nat(2), fc.nat(length + 2)),
    slack: fc.constantFrom(0, 1, 2, 3, 4, 1e9),
    next: fc.oneof(fc.subarray(VALUES), fc.subarray(VALUES, { minLength: 3 })),
  });
  const choices = fc.record({
    shape: fc.constantFrom(...shapes),
    order: fc.shuffledSubarray(VALUES, { minLength: VALUES.length }),
    limits: fc.array(limits, { minLength: 1, maxLength: VALUES.length }),
    kind: fc.constantFrom("values", "values with next", "parts"),
  });
  return choices.map(({ shape, order, limits, kind }) => ({
    shape,
    classes: limits.map(({ minimum, slack, next }, index) => {
      const least = shape === "open" ? minimum : Math.min(minimum, length);
      const values = order.slice(index, index + (kind === "parts" && index === limits.length - 1 ? 2 : 1));
      return {
        values: setOf(values),
        minimum: least,
        maximum: least + slack,
        next: kind === "values with next" ? setOf(next) : undefined,
      };
    }),
  }));
}

export const sequenceWithRules = fc
  .array(fc.tuple(fc.constantFrom(...VALUES), fc.integer({ min: 1, max: 4 })), { minLength: 1, maxLength: 5 })
  .map((runs) => runs.flatMap(([value, span]) => Array<number>(span).fill(value)))
  .chain((sequence) => rulesFor(sequence.length).map((rules) => ({ sequence, rules })));
