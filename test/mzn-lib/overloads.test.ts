// Every signature of every name, on one sequence seen as integers, enums and Booleans, with and without absent values.
import { expect, it } from "vitest";
import { setOf } from "../../src/support/integer-set.js";
import { truthOf } from "../../src/verify/truths.js";
import { describeEachMiniZinc, solveModel } from "../support/minizinc.js";
import { entrantsWith } from "./batch.js";

interface View {
  /** The name of the sequence. */
  x: string;
  /** How the digits 0 and 1 are written, and the index set of arrays that go by them. */
  values: [string, string];
  indices: string;
  /** The digit 2 is unlisted or absent, except in plain Booleans, where it is 1. */
  isBinary?: boolean;
}

const VIEWS: View[] = [
  { x: "digits", values: ["0", "1"], indices: "0..1" },
  { x: "shifts", values: ["Off", "Day"], indices: "Off..Day" },
  { x: "flags", values: ["false", "true"], indices: "0..1", isBinary: true },
  { x: "some_digits", values: ["0", "1"], indices: "0..1" },
  { x: "some_shifts", values: ["Off", "Day"], indices: "Off..Day" },
  { x: "some_flags", values: ["false", "true"], indices: "0..1" },
];

const DECLARATIONS = `include "stretch_globals.mzn";
enum Shift = {Off, Day, Night};
enum Weekday = {Mon, Tue, Wed};
array[1..3] of var 0..2: digits :: add_to_output;
array[Weekday] of var Shift: shifts = [to_enum(Shift, v + 1) | v in digits];
array[0..2] of var bool: flags = array1d(0..2, [v > 0 | v in digits]);
array[1..3] of var opt 0..1: some_digits;
array[Weekday] of var opt Off..Day: some_shifts;
array[1..3] of var opt bool: some_flags;
constraint forall(t in 1..3, day in [to_enum(Weekday, t)])(
  if digits[t] = 2 then absent(some_digits[t]) /\\ absent(some_shifts[day]) /\\ absent(some_flags[t])
  else occurs(some_digits[t]) /\\ occurs(some_shifts[day]) /\\ occurs(some_flags[t])
    /\\ deopt(some_digits[t]) = digits[t] /\\ deopt(some_shifts[day]) = shifts[day] /\\ deopt(some_flags[t]) = flags[t - 1]
  endif);
var 1..2: least = min(2, digits[1] + 1);`;

const SHAPES = [
  "stretch_path x val",
  "stretch_path_open x val",
  "stretch_circuit x val",
  "stretch_path_after past x val",
];

const SIGNATURES = [
  ...SHAPES.flatMap((start) => [
    `${start} lmin lmax`,
    `${start} lmin lmax next`,
    `${start.replace(" ", "_cost ")} lmin lmax under over cost`,
    `${start.replace(" ", "_cost ")} price cost`,
  ]),
  "stretch_path_after none x val lmin lmax",
  "stretch_path_after gap x val lmin lmax",
  "stretch_path_after_cost none x val price cost",
  "stretch val lmin lmax x",
  "forced_shift_stretch x val lmin lmax next occurs",
  "stretch_path x val chosen lmax",
  "stretch_circuit x val chosen lmax",
  "stretch_path_spans x val shortest longest",
];

const NUMBERS: Record<string, number[]> = {
  lmin: [1, 2],
  lmax: [2, 3],
  under: [1, 1],
  over: [1, 0],
  shortest: [1, 2],
  longest: [1, 2],
};
const PRICE = [1, 0, 0, 1];

/** The call in MiniZinc, and whether it holds of the digits. Every other priced call is written as a function. */
function callOf(signature: string, { x, values, indices, isBinary }: View, listing: string, isFunction: boolean) {
  const [name, ...parameters] = signature.split(" ");
  const rows = listing === "index" ? indices : "1..2";
  const array = (items: unknown[]) => `array1d(${rows}, [${items}])`;
  const texts: Record<string, string> = {
    ...Object.fromEntries(Object.entries(NUMBERS).map(([key, items]) => [key, array(items)])),
    x,
    past: `[${values}]`,
    none: "[]",
    // MiniZinc 2.6 cannot pass `<>` among enums.
    gap: `[${values[1] === "Day" ? "1" : values[1]}, <>]`,
    val: { val: `[${values}]`, parts: `[{${values[0]}}, {${values[1]}}]`, index: "" }[listing]!,
    next: array([`{${values[1]}}`, `{${values}}`]),
    price: `array2d(${rows}, 1..2, [${PRICE}])`,
    cost: isFunction ? "" : "1",
    occurs: array([true, true]),
    chosen: array([1, "least"]),
  };
  const call = `${name}(${parameters.map((key) => texts[key]).filter((text) => text !== "")})`;
  const holds = (digits: number[]) => {
    const known: Record<string, number[]> = {
      ...NUMBERS,
      x: digits.map((digit) => (isBinary ? Math.min(1, digit) : digit)),
      past: [0, 1],
      none: [],
      gap: [1, 2],
      price: PRICE,
      occurs: [1, 1],
      chosen: [1, Math.min(2, digits[0] + 1)],
      val: [0, 1],
    };
    return truthOf(name)!({
      arity: parameters.length,
      integer: () => 1,
      integers: (index) => known[parameters[index]],
      sets: (index) => (parameters[index] === "next" ? [[1], [0, 1]] : [[0], [1]]).map(setOf),
      set: () => [],
    });
  };
  return { text: isFunction && name.endsWith("cost") ? `${call} = 1` : call, holds };
}

const calls = SIGNATURES.flatMap((signature) =>
  VIEWS.flatMap((view) =>
    ["val", "parts", "index"].flatMap((listing) =>
      (signature.endsWith("cost") ? [false, true] : [false]).map((isFunction) =>
        callOf(signature, view, listing, isFunction),
      ),
    ),
  ),
);

describeEachMiniZinc("every overload", (minizinc) => {
  it.for(entrantsWith(minizinc))("means what its definition does with %s", async ([, options]) => {
    const model = `${DECLARATIONS}
      array[1..${calls.length}] of var bool: holds :: add_to_output;
      ${calls.map(({ text }, index) => `constraint holds[${index + 1}] <-> ${text};`).join("\n")}`;
    const flags = [...options.flags!, "-Werror"];
    const { solutions } = await solveModel<{ digits: number[]; holds: boolean[] }>(model, { ...options, flags });
    expect(solutions).toHaveLength(3 ** 3);
    for (const { digits, holds } of solutions) {
      const wrong = calls.filter((call, index) => call.holds(digits) !== holds[index]).map(({ text }) => text);
      expect(wrong, `at ${digits}`).toEqual([]);
    }
  });
});

it("each overload's call is true of some sequences and false of others", () => {
  const sequences = Array.from({ length: 27 }, (_, code) => [9, 3, 1].map((unit) => Math.floor(code / unit) % 3));
  expect(calls.filter(({ holds }) => new Set(sequences.map(holds)).size < 2).map(({ text }) => text)).toEqual([]);
});
