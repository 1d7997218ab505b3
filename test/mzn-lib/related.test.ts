// The Catalog's related constraints, against their definitions on every short sequence.
import { expect, it } from "vitest";
import { compileModel, describeEachMiniZinc, describeInstalled, solveModel } from "../support/minizinc.js";
import { entrantsWith } from "./batch.js";

const total = (spans: number[]) => spans.reduce((sum, span) => sum + span, 0);
const extremes = (spans: number[]) => (spans.length > 0 ? [Math.min(...spans), Math.max(...spans)] : [0, 0]);
const bits = (flags: boolean[]) => flags.map(Number).join("");
const runsOf = (flags: boolean[], run = /1+/g) => Array.from(bits(flags).matchAll(run), ([{ length }]) => length);

function group(member: boolean[]) {
  const groups = runsOf(member);
  return [groups.length, ...extremes(groups), ...extremes(runsOf(member, /0+/g)), total(groups)];
}

function skippingGroup(member: boolean[]) {
  const groups = runsOf(member, /11+/g);
  return [groups.length, ...extremes(groups), total(runsOf(member))];
}

function changes(x: number[], relation: (left: number, right: number) => boolean) {
  const pairs = x.slice(1).map((right, at) => relation(x[at], right));
  const periods = [runsOf(pairs), runsOf(pairs, /0+/g)];
  const sizes = periods.flatMap((spans) => extremes(spans.map((span) => span + 1)));
  return [...periods.map(({ length }) => length), ...sizes, ...periods.map(total)];
}

const among = (x: number[], ...values: number[]) => x.map((value) => values.includes(value));

function slides(flags: boolean[], width: number, least: number, most: number) {
  const counts = flags.slice(width - 1).map((_, first) => total(flags.slice(first, first + width).map(Number)));
  return counts.every((count) => least <= count && count <= most);
}

/** `#` stands for the arguments that the sequence determines. `shifts` is `x` as an enum; in `some`, 2 is absent. */
const MEASURES: [call: string, measure: (x: number[]) => number[]][] = [
  ["group(#, x, {0, 2})", (x) => group(among(x, 0, 2))],
  ["group(#, shifts, {Day})", (x) => group(among(x, 1))],
  ["group(#, some, {0, 2})", (x) => group(among(x, 0))],
  ["group(#, [v = 1 | v in x], {true})", (x) => group(among(x, 1))],
  ["group(#, [x[1] | i in 1..0], {1})", () => group([])],
  ["group_skip_isolated_item(#, shifts, {Off, Night})", (x) => skippingGroup(among(x, 0, 2))],
  ["group_skip_isolated_item(#, some, {1})", (x) => skippingGroup(among(x, 1))],
  ['change_continuity(#, x, "=")', (x) => changes(x, (left, right) => left === right)],
  ['change_continuity(#, shifts, "!=")', (x) => changes(x, (left, right) => left !== right)],
  ['change_continuity(#, x, "<")', (x) => changes(x, (left, right) => left < right)],
  ['change_continuity(#, shifts, "<=")', (x) => changes(x, (left, right) => left <= right)],
  ['change_continuity(#, [v = 1 | v in x], ">")', (x) => changes(x, (left, right) => left === 1 && right !== 1)],
  ['change_continuity(#, x, ">=")', (x) => changes(x, (left, right) => left >= right)],
  ['change_continuity(#, [x[1]], "=")', () => changes([0], () => true)],
];

const shortestInner = (zero: boolean[]) => Math.min(zero.length, ...runsOf(zero, /(?<=0)1+(?=0)/g));

const RULES: [call: string, holds: (x: number[]) => boolean][] = [
  ["min_size_full_zero_stretch(1, x)", (x) => 1 >= shortestInner(among(x, 0))],
  ["min_size_full_zero_stretch(x[1] + 2, some)", (x) => x[0] + 2 >= shortestInner(among(x, 0))],
  [
    "sliding_distribution(3, x, [0, 1], [1, 0], [2, 1])",
    (x) => slides(among(x, 0), 3, 1, 2) && slides(among(x, 1), 3, 0, 1),
  ],
  ["sliding_distribution(2, shifts, [{Day, Night}], [1], [1])", (x) => slides(among(x, 1, 2), 2, 1, 1)],
  [
    "sliding_distribution(2, shifts, array1d(Day..Day, [0]), array1d(Day..Day, [1]))",
    (x) => slides(among(x, 1), 2, 0, 1),
  ],
  ["sliding_distribution(4, some, [{1, 2}], [2], [9])", (x) => slides(among(x, 1), 4, 2, 9)],
  ["sliding_distribution(3, [v = 1 | v in x], [1], [1])", (x) => slides(among(x, 1), 3, 1, 1)],
  ["sliding_distribution(5, x, [1], [5], [5])", () => true],
  ...MEASURES.map(([call, measure]): [string, (x: number[]) => boolean] => {
    const wanted = String(measure([0, 1, 1, 2]));
    return [call.replace("#", wanted), (x) => String(measure(x)) === wanted];
  }),
];

const resultsOf = (index: number) => MEASURES[index][1]([0]).map((_, at) => `m${index}[${at + 1}]`);

const MODEL = `include "stretch_globals.mzn";
enum Shift = {Off, Day, Night};
array[1..4] of var 0..2: x :: add_to_output;
array[0..3] of var Shift: shifts = array1d(0..3, [to_enum(Shift, v + 1) | v in x]);
array[1..4] of var opt 0..1: some;
constraint forall(t in 1..4)(if x[t] = 2 then absent(some[t]) else occurs(some[t]) /\\ deopt(some[t]) = x[t] endif);
array[1..${RULES.length}] of var bool: holds :: add_to_output;
${RULES.map(([call], index) => `constraint holds[${index + 1}] <-> ${call};`).join("\n")}
${MEASURES.map(
  ([call], index) => `array[1..${resultsOf(index).length}] of var -1..9: m${index} :: add_to_output;
  constraint ${call.replace("#", String(resultsOf(index)))};`,
).join("\n")}`;

describeEachMiniZinc("the related constraints", (minizinc) => {
  it.for(entrantsWith(minizinc))("mean what their definitions do with %s", async ([, options]) => {
    const { solutions } = await solveModel(MODEL, { ...options, flags: [...options.flags!, "-Werror"] });
    expect(solutions).toHaveLength(3 ** 4);
    for (const { x, holds, ...results } of solutions) {
      MEASURES.forEach(([call, measure], index) => expect(results[`m${index}`], `${call} at ${x}`).toEqual(measure(x)));
      RULES.forEach(([call, rule], index) => expect(holds[index], `${call} at ${x}`).toBe(rule(x)));
    }
  });
});

describeInstalled("the related constraints", () => {
  it.for(["ts-stretch", "gecode"] as const)("give the Catalog's figures with %s", async (solver) => {
    const model = `include "stretch_globals.mzn"; array[int] of int: s = [2, 8, 1, 7, 4, 5, 1, 1, 1];
      constraint group(2, 1, 2, 2, 4, 3, s, {0, 2, 4, 6, 8}) /\\ group_skip_isolated_item(1, 2, 2, 3, s, {0, 2, 4, 6, 8});
      constraint change_continuity(3, 2, 2, 4, 2, 4, 6, 4, [1, 3, 1, 8, 8, 4, 7, 7, 7, 7, 2], "!=");
      array[1..4] of var 0..4: x; var 0..4: minsize; constraint min_size_full_zero_stretch(minsize, x);`;
    expect((await solveModel(model, { solver, flags: ["-a"] })).solutions).toHaveLength(1137);
  });

  it.for(["ts-stretch", "gecode"] as const)("do not grow with a window's width with %s", async (solver) => {
    const sizeOf = async (width: number) => {
      const model = `include "globals.mzn"; include "sliding_distribution.mzn"; array[1..400] of var 0..2: x; var bool: b;
        constraint sliding_sum(1, ${width}, ${width}, x) /\\ sliding_distribution(${width}, x, [1], [1], [2]);
        constraint b <-> sliding_distribution(${width}, x, [2], [1], [2]);`;
      return (await compileModel(model, { solver })).length;
    };
    expect(await sizeOf(100)).toBeLessThanOrEqual(await sizeOf(4));
  });
});
