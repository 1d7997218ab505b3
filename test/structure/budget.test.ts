import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { ReadingBudget, EXHAUSTED } from "../../src/structure/budget.js";
import { times } from "../support/dice.js";
import { structureOf } from "../support/structure.js";

/** How many steps a job that never ends gets from the budget. */
function stepsOfEndlessJob(budget: ReadingBudget) {
  let steps = 0;
  const result = budget.job(1, () => {
    for (; ; steps++) budget.spend(1);
  });
  expect(result).toBeUndefined();
  return steps;
}

describe("the budget", () => {
  it("gives less and less to jobs that fail, and then ends the reading", () => {
    const budget = new ReadingBudget(1000, false);
    const [first, second, third] = times(3, () => stepsOfEndlessJob(budget));
    expect(second).toBeLessThan(first);
    expect(third).toBeLessThan(second);
    expect(() => times(100, () => stepsOfEndlessJob(budget))).toThrow(EXHAUSTED);
    expect(budget.isExhausted).toBe(true);
  });

  it("does not hold successful jobs against the next", () => {
    const budget = new ReadingBudget(1000, false);
    times(20, () => budget.job(1, () => (budget.spend(10_000), true)));
    expect(stepsOfEndlessJob(budget)).toBe(stepsOfEndlessJob(new ReadingBudget(1000, false)));
  });

  it("ends the reading of a cell whose rules have no small diagram", () => {
    const names = times(60, (index) => `x${index}`);
    const pairs = names.flatMap((own, index) =>
      names.slice(index + 1, index < 30 ? 30 : 60).map((other) => `constraint int_ne(${own}, ${other});`),
    );
    const text = [
      ...names.map((name) => `var 1..40: ${name};`),
      ...pairs,
      `solve :: fzn_roster_grid([${names}], [2, 30], 0, 1) satisfy;`,
    ].join("\n");
    expect(structureOf(parseFlatZinc(text))).toBeUndefined();
  });
});

it("looks for no roster among tasks on a resource, unless the model names one", () => {
  const cells = times(8, (index) => `x${index}`);
  const text = (extra: string, annotation = "") => `${cells.map((cell) => `var 1..3: ${cell};`).join("")}
    array [1..8] of var int: x :: output_array([1..2, 1..4]) = [${cells}];
    ${times(4, (day) => `constraint int_ne(x${day}, x${day + 4});`).join("")} ${extra} solve ${annotation} satisfy;`;
  const resource = "constraint fzn_disjunctive([x0, x1], [1, 1]);";
  const named = `:: fzn_roster_grid([${cells}], [2, 4], 1, 2)`;
  const rows = [text(""), text(resource), text(resource, named)].map((model) => structureOf(parseFlatZinc(model)));
  expect(rows.map(Boolean)).toEqual([true, false, true]);
});
