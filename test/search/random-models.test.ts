import { describe, expect, it } from "vitest";
import type { Statistics } from "../../src/search/index.js";
import { Dice, seeds } from "../support/dice.js";
import type { Draft } from "../support/draft.js";
import { hardDraft } from "../support/hard-draft.js";
import { byAgreement, byBruteForce, type Oracle } from "../support/oracles.js";
import { type Aim, randomDraft, randomModel } from "../support/random-model.js";
import { randomRoster } from "../support/random-roster.js";
import { HECTIC, inContext, type RunOptions, runSearch } from "../support/search.js";

const CONFIGURATIONS: RunOptions[] = [
  {},
  { freeSearch: true },
  { tuning: HECTIC, slice: 0, stretch: "regular" },
  { tuning: HECTIC, freeSearch: true },
];

const MOST_SOLUTIONS = 200;

interface Family {
  readonly name: string;
  readonly count: number;
  readonly create: (dice: Dice) => Draft;
  readonly oracle: Oracle;
}

function roster(...sizes: string[]) {
  return (dice: Dice) => {
    const [rows, days, shifts] = dice.pick(sizes).split("x").map(Number);
    return randomRoster(dice, { rows, days, shifts });
  };
}

const FAMILIES: Family[] = [
  { name: "small models", count: 100, create: (dice) => randomDraft(dice, 2000), oracle: byBruteForce },
  { name: "hard models", count: 15, create: (dice) => hardDraft(dice, 11), oracle: byBruteForce },
  { name: "small rosters", count: 40, create: roster("1x6x3", "2x3x3", "3x3x2", "2x5x2"), oracle: byBruteForce },
  { name: "large hard models", count: 8, create: (dice) => hardDraft(dice, 50), oracle: byAgreement },
  { name: "larger rosters", count: 15, create: roster("3x5x3", "4x4x3", "2x7x4", "3x7x2"), oracle: byAgreement },
];

function checkFamily({ count, create, oracle }: Family, aim: Aim) {
  const totals: Statistics = { failures: 0, backjumps: 0, restarts: 0, reductions: 0 };
  for (const seed of seeds(count)) {
    const problem = randomModel(create(new Dice(aim === "satisfy" ? seed : -seed)), aim);
    const check = oracle(problem);
    for (const configuration of CONFIGURATIONS) {
      const options = { ...configuration, seed, mostSolutions: aim === "satisfy" ? MOST_SOLUTIONS : Infinity };
      inContext(`with ${JSON.stringify(options)}, in\n${problem.text}`, () => {
        const run = runSearch(problem.text, options);
        check(run);
        for (const name of Object.keys(totals)) totals[name] += run.statistics[name];
      });
    }
  }
  for (const [name, total] of Object.entries(totals)) expect(total, `${name} were forced`).toBeGreaterThan(5);
}

describe.each(FAMILIES)("random $name, under every configuration", (family) => {
  it("gives each assignment of the outputs once", () => checkFamily(family, "satisfy"));
  it("improves to the optimum", () => checkFamily(family, "optimise"));
});
