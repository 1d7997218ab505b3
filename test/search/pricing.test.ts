import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { createSearch } from "../../src/search/index.js";
import { Random } from "../../src/support/random.js";
import { verifySolution } from "../../src/verify/index.js";
import { randomTuning } from "../pricing/random-structure.js";
import { Dice, seeds } from "../support/dice.js";
import { HECTIC, inContext, runSearch } from "../support/search.js";
import { allShifts, spelledRoster } from "../support/spelled-roster.js";
import { ward } from "./rosters.js";

const SIZES = [
  { rows: 2, days: 5, shifts: 2 },
  { rows: 3, days: 3, shifts: 2 },
  { rows: 2, days: 3, shifts: 3 },
  { rows: 1, days: 6, shifts: 3 },
];

/** Leaves nearly all the work to pricing, so that the bounds and proofs are its own. */
const PRICING_FIRST = {
  ...HECTIC,
  proposalConflicts: 200,
  pricingShare: 1e6,
  residualPricingShare: 100,
  satisfyingPricingShare: 100,
  pricingDelay: 0,
};

/** Solves a random roster, with every bound held against brute force. Gives the technique that found the best. */
function check(seed: number, hasResidue: boolean) {
  const dice = new Dice(seed);
  const options = { ...dice.pick(SIZES), ruleCount: dice.between(3, 12), hasResidue };
  const roster = spelledRoster(dice, options);
  let optimum = Infinity;
  for (const shifts of allShifts(options)) optimum = Math.min(optimum, roster.costOf(shifts));

  return inContext(`seed ${seed}\n${roster.text}`, () => {
    const model = parseFlatZinc(roster.text);
    const sign = model.goal.objective?.direction === "maximize" ? -1 : 1;
    const search = createSearch(model, { freeSearch: true, tuning: { ...PRICING_FIRST, planner: randomTuning(dice) } });
    let [cost, finder] = [Infinity, "none"];
    for (let progress; progress !== "exhausted";) {
      progress = search.run(1);
      if (sign * search.statistics().objectiveBound > optimum) expect.fail(`a bound passes the optimum ${optimum}`);
      if (progress !== "solution") continue;
      verifySolution(model, search.solution);
      finder = search.finder;
      cost = model.goal.objective ? sign * search.solution.integer(model.goal.objective.term) + 0 : 0;
      if (!model.goal.objective) break;
    }
    expect(cost).toBe(optimum);
    return finder;
  });
}

describe("against a control without it, pricing", () => {
  const solve = (model: string, pricing: boolean) => runSearch(model, { tuning: { pricing }, mostFailures: 500 });

  it.each(["sum", "at least", "scaled"] as const)("proves the optimum of a cost that is written as %s", (goal) => {
    const model = ward(new Random(3), { rows: 10, days: 21, goal, fair: false });
    const [run, control] = [solve(model, true), solve(model, false)];
    expect([run.exhausted, control.exhausted]).toEqual([true, false]);
    expect(run.statistics.objectiveBound).toBe(run.objectives.at(-1));
  });

  it("gives a better roster and a better bound where there is residue", () => {
    const model = ward(new Random(3), { rows: 10, days: 21, goal: "sum", fair: true });
    const [run, control] = [solve(model, true), solve(model, false)];
    expect(run.statistics.rosterResidue).toBeGreaterThan(0);
    expect(run.statistics.objective).toBeLessThan(control.statistics.objective);
    expect(run.statistics.objectiveBound).toBeGreaterThan(control.statistics.objectiveBound);
  });
});

describe("on random rosters with every kind of rule, no bound passes the optimum, and proven costs equal it", () => {
  it.each([false, true])("with residue: %s", (hasResidue) => {
    const finders = seeds(200).map((seed) => check(seed, hasResidue));
    const priced = finders.filter((finder) => finder.startsWith("pricing"));
    expect(priced.length / finders.length).toBeGreaterThan(0.3);
  });
});
