import { describe, expect, it } from "vitest";
import { Proposals } from "../../src/search/proposals.js";
import { Scheduler } from "../../src/search/scheduler.js";
import { Random } from "../../src/support/random.js";
import { verifySolution } from "../../src/verify/index.js";
import { inContext, runSearch } from "../support/search.js";
import { range, ward } from "./rosters.js";
import { finish, setUp } from "./support.js";

const SCALE = Number(process.env.TEST_SCALE ?? 1);

/** The rows of six days that a ward allows, and one that it does not. Letters are the shifts themselves. */
const ROWS = ["001122", "112200", "220011", "000111", "111222", "222000", "110011", "012012"];
const lettersOf = (rows: string[]) => rows.map((row) => Array.from(row, Number));

/** The least cost of a model with its first variables fixed. */
function leastCost(text: string, rows: string[], sign: number) {
  const pins = Array.from(rows.join(""), (value, index) => `constraint int_eq(v${index}, ${value});`);
  const { objectives } = runSearch(text.replace("solve", `${pins.join("\n")} solve`));
  return objectives.length > 0 ? sign * objectives.at(-1)! : Infinity;
}

describe("a proposal", () => {
  it.each(["sum", "at least", "scaled"] as const)("is completed at least cost, with the cost written as %s", (goal) => {
    const random = new Random(1);
    const verdicts = new Set<string>();
    for (const round of range(4 * SCALE)) {
      const text = ward(random, { rows: 3, days: 6, goal, fair: round % 2 === 0 });
      const { problem, incumbent } = setUp(text);
      const proposals = new Proposals(problem, incumbent);
      for (let attempt = 0; attempt < 8; attempt++) {
        const rows = range(3).map(() => ROWS[random.below(ROWS.length)]);
        const [cost, before] = [leastCost(text, rows, incumbent.sign), incumbent.cost];
        const expected = [undefined, cost, cost - 7][cost < Infinity ? attempt % 3 : 0];
        inContext(`${rows} in\n${text}`, () => {
          const task = proposals.propose(lettersOf(rows), expected);
          let step = task.next();
          for (; !step.done; step = task.next()) {
            if (step.value === "solution") verifySolution(problem.model, problem.bindings.assignment);
          }
          expect([step.value, incumbent.cost]).toEqual(cost < before ? ["accepted", cost] : ["refuted", before]);
          if (cost < before) expect(incumbent.letters()?.map((row) => row.join(""))).toEqual(rows);
          expect(problem.engine.trail.level).toBe(0);
          verdicts.add(step.value);
        });
      }
    }
    expect(verdicts).toEqual(new Set(["accepted", "refuted"]));
  });

  it("is left open, not refuted, when the rest of the model is too hard", () => {
    const pigeons = range(7).map((index) => `p${index}`);
    const differences = pigeons.flatMap((own, index) =>
      pigeons.slice(0, index).map((other) => `constraint int_ne(${own}, ${other});`),
    );
    const text =
      pigeons.map((pigeon) => `var 1..6: ${pigeon};`).join("") +
      ward(new Random(2), { rows: 3, days: 6 }).replace("solve", `${differences.join("")} solve`);
    const verdict = (proposalConflicts: number) => {
      const { problem, incumbent } = setUp(text, { proposalConflicts });
      return finish(new Proposals(problem, incumbent).propose(lettersOf(ROWS.slice(0, 3))));
    };
    expect([verdict(2), verdict(Infinity)]).toEqual(["open", "refuted"]);
  });

  it("that fails is repaired where it is broken", () => {
    const { problem, incumbent } = setUp(ward(new Random(3), { rows: 8, days: 6 }));
    const proposals = new Proposals(problem, incumbent);
    expect(proposals.repair.share()).toBe(0);
    expect(finish(proposals.propose(lettersOf(ROWS)))).toBe("refuted");
    finish(new Scheduler(problem, incumbent, [proposals.repair]).runSlice());
    expect(
      incumbent
        .letters()
        ?.map((row) => row.join(""))
        .slice(0, 7),
    ).toEqual(ROWS.slice(0, 7));
    expect(proposals.repair.share()).toBe(0);
  });
});

it("keeps the best bound, which proves the cost once it reaches it", () => {
  const { incumbent } = setUp("var 0..99: cost; solve minimize cost;");
  incumbent.improve(10);
  for (const bound of [7.2, 3]) incumbent.raiseBound(bound);
  expect([incumbent.bound, incumbent.isProven]).toEqual([8, false]);
  incumbent.raiseBound(Infinity);
  expect([incumbent.bound, incumbent.isProven]).toEqual([10, true]);
});
