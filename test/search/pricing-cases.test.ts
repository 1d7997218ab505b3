import { describe, expect, it } from "vitest";
import { Proposals } from "../../src/search/proposals.js";
import { Cases } from "../../src/search/techniques/pricing-cases.js";
import { Dice, seeds, times } from "../support/dice.js";
import { inContext } from "../support/search.js";
import { randomTuning } from "../pricing/random-structure.js";
import { finish, setUp } from "./support.js";

const [ROWS, DAYS] = [3, 4];
const SPELLINGS = ["array", "pairs", "inequalities"] as const;

/** People who are on or off each day, with cover, requests, and prices and limits on the greatest and least load. */
function fairRoster(dice: Dice) {
  const cell = (row: number, day: number) => `x${row}_${day}`;
  const cells = times(ROWS * DAYS, (index) => cell(Math.floor(index / DAYS), index % DAYS));
  const hours = times(ROWS, () => times(DAYS, () => dice.pick([0, 1, 1, 1, 2, 3])));
  const requests = cells.map(() => dice.between(-4, 4));
  const cover = times(DAYS, () => dice.between(0, 2));
  const spelling = dice.pick(SPELLINGS);
  // An inequality only stands for the extremum while the cost pushes against it.
  const [mostPrice, leastPrice] = times(2, () => dice.between(spelling === "inequalities" ? 0 : -2, 5));
  const widestSpread = dice.pick([0, 1, 2, 12, 12]);

  const loads = times(ROWS, (row) => `load${row}`);
  const extremum = (name: string, word: "max" | "min") =>
    ({
      array: [`array_int_${word}imum(${name}, [${loads}])`],
      pairs: [`int_${word}(load0, load1, ${name}Pair)`, `int_${word}(${name}Pair, load2, ${name})`],
      inequalities: loads.map((load) => (word === "max" ? `int_le(${load}, ${name})` : `int_le(${name}, ${load})`)),
    })[spelling];
  const constraints = [
    ...hours.map((own, row) => `int_lin_eq([${own}, -1], [${times(DAYS, (day) => cell(row, day))}, load${row}], 0)`),
    ...cover.map((need, day) => `int_lin_le([-1, -1, -1], [${times(ROWS, (row) => cell(row, day))}], ${-need})`),
    ...extremum("most", "max"),
    ...extremum("least", "min"),
    `int_lin_le([1, -1], [most, least], ${widestSpread})`,
    `int_lin_eq([${requests}, ${mostPrice}, ${-leastPrice}, -1], [${cells}, most, least, cost], 0)`,
  ];
  const integers = [...loads, "most", "least", ...(spelling === "pairs" ? ["mostPair", "leastPair"] : [])];
  const text = [
    ...cells.map((name) => `var 0..1: ${name};`),
    ...integers.map((name) => `var 0..12: ${name};`),
    "var -200..200: cost;",
    `array [1..${cells.length}] of var int: x :: output_array([1..${ROWS}, 1..${DAYS}]) = [${cells}];`,
    ...constraints.map((constraint) => `constraint ${constraint};`),
    "solve minimize cost;",
  ].join("\n");

  const costOf = (bits: number) => {
    const works = (row: number, day: number) => (bits >> (row * DAYS + day)) & 1;
    const sum = (values: number[]) => values.reduce((total, value) => total + value);
    const own = hours.map((row, index) => sum(row.map((value, day) => value * works(index, day))));
    const [most, least] = [Math.max(...own), Math.min(...own)];
    const isCovered = cover.every((need, day) => sum(times(ROWS, (row) => works(row, day))) >= need);
    if (!isCovered || most - least > widestSpread) return Infinity;
    return sum(requests.map((price, index) => price * ((bits >> index) & 1))) + mostPrice * most - leastPrice * least;
  };
  return { text, optimum: Math.min(...times(2 ** cells.length, costOf)) + 0 };
}

/** Lets the cases work alone, and holds every bound against brute force. True if they split and proved the optimum. */
function check(seed: number) {
  const dice = new Dice(seed);
  const { text, optimum } = fairRoster(dice);
  return inContext(`seed ${seed}\n${text}`, () => {
    const { problem, incumbent } = setUp(text, { planner: randomTuning(dice) });
    if (!problem.structure || problem.engine.refuted) return false;
    const cases = new Cases(problem, problem.structure, incumbent, new Proposals(problem, incumbent), true);
    const splits = cases.isSplitting;
    for (let slice = 0; slice < 200 && cases.hasWork && !incumbent.isProven; slice++) {
      finish(cases.advance());
      problem.learning.returnToRoot();
      if (incumbent.bound > optimum) expect.fail(`the bound ${incumbent.bound} passes the optimum ${optimum}`);
    }
    if (incumbent.isProven) expect(incumbent.cost + 0).toBe(optimum);
    return splits && incumbent.isProven;
  });
}

describe("cases of the greatest and the least load", () => {
  it("give no bound past the optimum, and mostly prove it", () => {
    const proofs = seeds(60).map(check);
    expect(proofs.filter(Boolean).length / proofs.length).toBeGreaterThan(0.5);
  });
});
