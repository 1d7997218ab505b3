import { expect, it } from "vitest";
import { findWayOut, type Judge, shrink } from "../../src/explain/minimise.js";
import { finish } from "../../src/explain/pace.js";
import { Dice, seeds, times } from "../support/dice.js";

/** A set is unsatisfiable if it holds one of the clashes. Like the full search, it may not say which. */
function judgeOf(clashes: number[][], dice: Dice, leastPatience = 1): Judge {
  return function* (chosen, patience) {
    yield "paused";
    if (patience < leastPatience) return "undecided";
    const clash = clashes.find((rules) => rules.every((rule) => chosen.includes(rule)));
    return !clash ? "satisfiable" : dice.chance(0.3) ? chosen : chosen.filter((rule) => clash.includes(rule));
  };
}

const subsetsOf = (items: number[]): number[][] =>
  items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]] as number[][]);

it.each(seeds(40))("finds a minimal conflict and a smallest way out, seed %i", async (seed) => {
  const dice = new Dice(seed);
  const all = times(60, (index) => index);
  const involved = dice.shuffled(all).slice(0, 10);
  const clashes = times(dice.between(1, 8), () => dice.shuffled(involved).slice(0, dice.between(2, 4)));
  const holds = (rules: readonly number[]) => !clashes.some((clash) => clash.every((rule) => rules.includes(rule)));
  const judge = judgeOf(clashes, dice);

  const { conflict, minimal } = await finish(shrink(judge, all, { mostPatience: Infinity }), undefined);
  expect([minimal, holds(conflict)]).toEqual([true, false]);
  for (const rule of conflict) expect(holds(conflict.filter((other) => other !== rule))).toBe(true);

  let wayOut: readonly number[] = [];
  await finish(
    findWayOut(judge, all, conflict, Infinity, (rules) => (wayOut = rules)),
    undefined,
  );
  const mends = (rules: readonly number[]) => holds(all.filter((rule) => !rules.includes(rule)));
  expect(mends(wayOut)).toBe(true);
  expect(wayOut.length).toBe(Math.min(...subsetsOf(involved).flatMap((rules) => (mends(rules) ? rules.length : []))));
});

it("calls a conflict minimal only when every trial was decided", async () => {
  const judge = judgeOf([[1, 2]], new Dice(1), 4);
  expect(await finish(shrink(judge, [0, 1, 2], { mostPatience: 2 }), undefined)).toEqual({
    conflict: [0, 1, 2],
    minimal: false,
  });
  expect(await finish(shrink(judge, [0, 1, 2], { mostPatience: 4 }), undefined)).toEqual({
    conflict: [1, 2],
    minimal: true,
  });
});
