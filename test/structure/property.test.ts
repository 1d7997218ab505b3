import { describe, expect, it } from "vitest";
import { describeStructure } from "../../src/structure/index.js";
import { Dice, seeds, times } from "../support/dice.js";
import { type RosterOptions, type SpelledRoster, spelledRoster } from "../support/spelled-roster.js";
import { costWhere, isExcluded, readRoster } from "../support/structure.js";

function sizeOf(dice: Dice): RosterOptions {
  return {
    rows: dice.between(1, 4),
    days: dice.between(3, 9),
    shifts: dice.between(2, 4),
    ruleCount: dice.between(3, 14),
  };
}

/** A random walk that stays among the allowed rosters, with every step that it tries. A fixed cell keeps its shift. */
function rostersNear(dice: Dice, { planted, costOf, variables }: SpelledRoster, { rows, days, shifts }: RosterOptions) {
  const fixed = [...variables.values()].filter(({ lower, upper }) => lower === upper);
  let current = planted;
  return times(60, (step) => {
    const next = current.map((row) => [...row]);
    times(step % 3, () => (next[dice.between(0, rows - 1)][dice.between(0, days - 1)] = dice.between(0, shifts - 1)));
    if (costOf(next) < Infinity) current = next;
    return next;
  }).filter((all) => fixed.every(({ value, lower }) => value(all) === lower));
}

/** Checks one roster, and says how it was read. */
function check(seed: number, options: Partial<RosterOptions>) {
  const dice = new Dice(seed);
  const size = { ...sizeOf(dice), ...options };
  const roster = spelledRoster(dice, size);
  const { model, structure } = readRoster(roster.text);
  if (!structure) return roster.costOf(roster.planted) < Infinity ? "missed" : "infeasible";
  const isExact = structure.residue.length === 0;
  // A role or a row that can take its best value need not be in the grid. Letters then stand for several rosters.
  const cells = structure.rows.flatMap((row) => row.cells);
  const hasRoles = model.outputs.some(({ name }) => name === "role");
  const isWhole = hasRoles
    ? cells.flatMap(({ decisions }) => decisions).length === 2 * size.rows * size.days
    : structure.array !== undefined;
  for (const shifts of rostersNear(dice, roster, size)) {
    const cost = costWhere(model, structure, (name) => roster.variables.get(name)!.value(shifts));
    const expected = roster.costOf(shifts);
    if (isExact && isWhole && !isExcluded(model, cost) ? cost === expected : cost <= expected) continue;
    const found = describeStructure(model, structure).join("\n");
    expect.fail(`seed ${seed}: ${JSON.stringify(shifts)} costs ${expected}, not ${cost}\n${found}\n${roster.text}`);
  }
  return isExact ? "exact" : "relaxed";
}

function shareOf(outcomes: string[], ...wanted: string[]) {
  return outcomes.filter((outcome) => wanted.includes(outcome)).length / outcomes.length;
}

describe("on random rosters in many spellings", () => {
  it("the structure's cost is the model's, with no residue, if the array is named", () => {
    const outcomes = seeds(300).map((seed) => check(seed, { isAnnotated: true }));
    expect(shareOf(outcomes, "exact", "infeasible")).toBeGreaterThan(0.99);
  });

  it("it is nearly always so if the grid has to be found", () => {
    const outcomes = seeds(300).map((seed) => check(seed, { isAnnotated: false }));
    expect(shareOf(outcomes, "exact", "infeasible")).toBeGreaterThan(0.9);
  });

  it("with residue it is never more than the model's", () => {
    const outcomes = seeds(300).map((seed) => check(seed, { hasResidue: true }));
    expect(shareOf(outcomes, "relaxed")).toBeGreaterThan(0.5);
  });
});
