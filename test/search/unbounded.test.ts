import { describe, expect, it } from "vitest";
import { solveFlatZinc } from "../../src/library/solve.js";
import { runSearch } from "../support/search.js";

const model = (items: string) => `var int: x :: output_var; var int: y :: output_var; var bool: b; ${items}`;

describe.each([false, true])("an objective without a declared bound, with free search %s", (freeSearch) => {
  it.each([
    "solve maximize x;",
    "solve minimize x;",
    "constraint int_lt(x, y); solve maximize x;",
    "constraint int_lin_eq([1000, -1], [x, y], 0); solve maximize x;",
    "constraint int_lin_eq([1000, -1], [x, y], 7); solve minimize y;",
    "constraint int_le(0, x); constraint int_times(x, x, y); solve maximize x;",
    "solve :: int_search([x], input_order, indomain_max, complete) maximize x;",
  ])("is unbounded under: %s", (items) => {
    const { unbounded, statistics } = runSearch(model(items), { freeSearch });
    expect(unbounded).toBe(true);
    expect(statistics).not.toHaveProperty("objectiveBound");
  });

  const either = "constraint int_le_reif(x, 10, b); constraint bool_clause([b], []);";
  it.each([
    `${either} solve maximize x;`,
    `${either} solve :: int_search([y, x], input_order, indomain_max, complete) maximize x;`,
    "constraint int_le(x, 10); constraint int_lt(x, y); solve maximize x;",
  ])("has its optimum proven under: %s", (items) => {
    const { exhausted, statistics } = runSearch(model(items), { freeSearch });
    expect([exhausted, statistics.objective, statistics.objectiveBound]).toEqual([true, 10, 10]);
  });
});

it("takes a declared bound at the end of the range at its word", () => {
  const { exhausted, objectives } = runSearch(`var 0..${Number.MAX_SAFE_INTEGER}: x; solve maximize x;`);
  expect([exhausted, objectives.at(-1)]).toEqual([true, Number.MAX_SAFE_INTEGER]);
});

it("is the library's status", async () => {
  const solving = solveFlatZinc(model("solve maximize x;"));
  for await (const { objective } of solving) expect(objective).toBeGreaterThanOrEqual(0);
  expect(solving.status).toBe("UNBOUNDED");
});
