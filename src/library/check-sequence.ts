import { violationsOf } from "../stretch/definition.js";
import { checkedRules } from "../stretch/restrictions.js";
import { InputError } from "../support/input-error.js";
import { setOf } from "../support/integer-set.js";

type Integers = readonly number[];

/** The arguments of a stretch constraint, under their MiniZinc names. */
export type StretchLimits = ({ readonly val: Integers } | { readonly parts: readonly Integers[] }) & {
  readonly lmin: Integers;
  /** May hold `Infinity`. */
  readonly lmax: Integers;
  /** For each value or part, the values that may come right after one of its stretches. */
  readonly next?: readonly Integers[];
  /** As in `stretch_path` (the default), `stretch_path_open` or `stretch_circuit`. */
  readonly shape?: "path" | "open" | "circuit";
};

export type Violation = {
  /** The index of the stretch's first element, from 0. */
  readonly position: number;
  readonly span: number;
  /** The stretch's first element. */
  readonly value: number;
} & (
  | { readonly kind: "too-short" | "too-long"; readonly limit: number }
  | { readonly kind: "forbidden-successor"; readonly successor: number }
);

const predicates = { path: "stretch_path", open: "stretch_path_open", circuit: "stretch_circuit" };

/** Every way in which `sequence` breaks the limits, in order of position. Throws `InputError` on invalid limits. */
export function checkSequence(sequence: Integers, limits: StretchLimits): Violation[] {
  const { shape = "path" } = limits;
  if (!Object.hasOwn(predicates, shape)) throw new InputError('shape must be "path", "open" or "circuit"');
  const rules = checkedRules(predicates[shape], shape, integers("the sequence", sequence).length, {
    ...("parts" in limits
      ? { parts: limits.parts.map((part) => setOf(integers("each of parts", part))) }
      : { val: integers("val", limits.val) }),
    lmin: integers("lmin", limits.lmin),
    lmax: integers(
      "lmax",
      limits.lmax?.map((limit) => (limit === Infinity ? Number.MAX_SAFE_INTEGER : limit)),
    ),
    next: limits.next?.map((values) => setOf(integers("each of next", values))),
  });
  return violationsOf(sequence, rules).map(({ classIndex: _classIndex, ...violation }) => violation);
}

function integers(name: string, values: Integers): Integers {
  if (typeof values?.findIndex !== "function") throw new InputError(`${name} must be an array of integers`);
  const index = values.findIndex((value) => !Number.isSafeInteger(value));
  if (index >= 0)
    throw new InputError(
      `${name} must hold integers, but has the ${typeof values[index]} ${values[index]} at index ${index}`,
    );
  return values;
}
