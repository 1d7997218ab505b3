import type { IntegerSet } from "../support/integer-set.js";

/** A listed value or part, with the limits on its stretches. */
export interface StretchClass {
  readonly values: IntegerSet;
  readonly minimum: number;
  readonly maximum: number;
  /** The values that may come right after one of its stretches; any, if absent. Only where classes are single values. */
  readonly next?: IntegerSet;
}

/** A closed path, a window whose first and last stretch are exempt from their minimum, or a cycle. */
export type Shape = "path" | "open" | "circuit";

/** What every form of the constraint with fixed limits reduces to. The classes are disjoint; other values are free. */
export interface StretchRules {
  readonly shape: Shape;
  readonly classes: readonly StretchClass[];
}
