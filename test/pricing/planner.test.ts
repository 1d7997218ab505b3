import { describe, expect, it } from "vitest";
import { Planner } from "../../src/pricing/planner.js";
import { PRICING_TUNING, type PricingTuning } from "../../src/pricing/tuning.js";
import { rosterCost, type Structure } from "../../src/structure/index.js";
import { Random } from "../../src/support/random.js";
import { Dice, seeds } from "../support/dice.js";
import { allowedLetters, product, randomStructure, randomTuning } from "./random-structure.js";

type Letters = readonly ArrayLike<number>[];

/** An arbitrary further cost, or ban, that the structure knows nothing of. */
function residualCost(letters: Letters) {
  const hash = letters.flatMap((row) => Array.from(row)).reduce((sum, letter) => (sum * 31 + letter + 7) % 1009, 0);
  return [0, 1, 4, Infinity][hash % 4];
}

/** Runs a planner against a judge that may leave proposals open. Every bound must stay at or below `optimum`. */
function plan(
  structure: Structure,
  tuning: PricingTuning,
  costOf: (letters: Letters) => number,
  optimum: number,
  isLazy = () => false,
) {
  const result = { cost: Infinity, bound: -Infinity, highest: -Infinity, letters: undefined as Letters | undefined };
  const planner = new Planner<never>(
    structure,
    {
      cost: () => result.cost,
      letters: () => result.letters,
      // eslint-disable-next-line require-yield
      *propose(letters, cost) {
        if (cost !== rosterCost(structure, letters)) throw new Error(`a roster does not cost ${cost}`);
        if (isLazy()) return false;
        if (costOf(letters) < result.cost) Object.assign(result, { cost: costOf(letters), letters });
        return true;
      },
      proposalWork: () => 1000,
      raiseBound(bound) {
        result.bound = Math.max(result.bound, Math.min(bound, result.cost));
        if (!(result.bound <= optimum)) throw new Error(`the bound ${bound} passes the optimum ${optimum}`);
      },
      isLate: () => true,
    },
    { tuning, random: new Random(1), proves: true, isExact: structure.residue.length === 0 },
  );
  for (let step = 0; step < 3000 && planner.state === "working" && result.bound < result.cost; step++) {
    for (const signal of planner.work()) void signal;
    if (planner.tree?.hasWork === false) break;
  }
  return { ...result, planner };
}

function outcomeOf(seed: number, hasResidue: boolean, laziness = 0) {
  const dice = new Dice(seed);
  const [rowCount, length] = dice.pick([
    [2, 4],
    [3, 3],
    [4, 2],
    [2, 3],
  ]);
  const structure = { ...randomStructure(dice, rowCount, length), residue: hasResidue ? [0] : [] };
  const costOf = (letters: Letters) => rosterCost(structure, letters) + (hasResidue ? residualCost(letters) : 0);
  const optimum = product(structure.rows.map(allowedLetters)).reduce(
    (least, letters) => Math.min(least, costOf(letters)),
    Infinity,
  );
  try {
    const { cost, bound, planner } = plan(structure, randomTuning(dice), costOf, optimum, () => dice.chance(laziness));
    if (bound < cost) return "open";
    expect(cost).toBe(optimum);
    return optimum === Infinity ? "refuted" : (planner.tree?.nodes ?? 0) > 1 ? "branched" : "root";
  } catch (error) {
    throw new Error(`seed ${seed}`, { cause: error });
  }
}

function sharesOf(outcomes: string[]) {
  const share = (wanted: string) => outcomes.filter((outcome) => outcome === wanted).length / outcomes.length;
  return { open: share("open"), refuted: share("refuted"), branched: share("branched"), root: share("root") };
}

describe("on random structures, no bound passes the optimum, and proven costs equal it", () => {
  it.each([false, true])("with residue: %s", (hasResidue) => {
    const shares = sharesOf(seeds(500).map((seed) => outcomeOf(seed, hasResidue)));
    expect(shares.open).toBeLessThan(0.03);
    expect(Math.min(shares.refuted, shares.branched, shares.root)).toBeGreaterThan(0.01);
  });

  it("also if the judge leaves proposals open", () => {
    const shares = sharesOf(seeds(300).map((seed) => outcomeOf(seed, seed % 2 === 0, 0.6)));
    expect(shares.open).toBeGreaterThan(0.03);
  });
});

it("retires, with no bound, where a row's graph would be too large", () => {
  const structure = randomStructure(new Dice(3), 3, 6);
  const { planner, bound } = plan(
    structure,
    { ...PRICING_TUNING, mostArcs: { position: 1, row: 1e6, all: 1e6 } },
    () => 0,
    Infinity,
  );
  expect([planner.state, bound]).toEqual(["retired", -Infinity]);
});
