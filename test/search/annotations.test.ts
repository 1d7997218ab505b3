import { describe, expect, it } from "vitest";
import { times } from "../support/dice.js";
import { runSearch } from "../support/search.js";

/** Unsatisfiable, and only after some hundred conflicts. */
function pigeonhole(annotation: string) {
  const pigeons = times(8, (index) => `p${index}`);
  return [
    ...pigeons.map((pigeon) => `var 1..7: ${pigeon};`),
    ...pigeons.flatMap((left, index) =>
      pigeons.slice(0, index).map((right) => `constraint int_ne(${left}, ${right});`),
    ),
    `solve :: int_search([${pigeons}], input_order, indomain_min, complete) ${annotation} satisfy;`,
  ].join("\n");
}

describe("restart annotations", () => {
  const luby = (size: number): number[] => (size === 1 ? [1] : [...luby(size / 2), ...luby(size / 2), size]);

  it.each([
    ["restart_constant(20)", () => 20],
    ["restart_linear(10)", (run: number) => 10 * (run + 1)],
    ["restart_geometric(2.0, 8)", (run: number) => 8 * 2 ** run],
    ["restart_luby(10)", (run: number) => 10 * luby(256)[run]],
  ])("%s gives each run its share of conflicts", (annotation, share) => {
    const { restarts, failures } = runSearch(pigeonhole(`:: ${annotation}`)).statistics;
    const total = (runs: number) => times(runs, share).reduce((sum, conflicts) => sum + conflicts, 0);
    expect(restarts).toBeGreaterThan(3);
    expect(failures).toBeGreaterThanOrEqual(total(restarts));
    // A run ends at a fixpoint, which a few more conflicts may put off.
    expect(failures).toBeLessThanOrEqual(total(restarts + 1) + 2 * (restarts + 1));
  });

  it.each(["", ":: restart_none"])("does not restart under '%s'", (annotation) => {
    expect(runSearch(pigeonhole(annotation)).statistics.restarts).toBe(0);
  });
});

describe.each([false, true])("warm_start, with free search %s", (freeSearch) => {
  const first = (annotation: string, goal = "satisfy") => {
    const model = `
      var 1..9: x :: output_var; var 0..1000000000: y :: output_var;
      var bool: b :: output_var; var set of 1..3: s :: output_var;
      constraint int_lt(x, y);
      solve :: ${annotation} ${goal};`;
    return runSearch(model, { freeSearch, mostSolutions: 1 }).solutions[0];
  };
  const all = "warm_start_array([warm_start([x, y], [4, 777777]), warm_start([b], [true]), warm_start([s], [{1, 3}])])";

  it("starts from the given values", () => {
    expect(first(all)).toBe("4 777777 1 {1,3}");
    expect(first(all, "minimize y")).toBe("4 777777 1 {1,3}");
    expect(first(`seq_search([${all}, int_search([x], input_order, indomain_max, complete)])`)).toBe(
      "4 777777 1 {1,3}",
    );
  });

  it("keeps the values that are possible", () => {
    expect(first("warm_start([x, y], [20, 777777])")).toMatch(/^\d 777777 /);
    expect(first("warm_start([x, y], [4, 2])")).toMatch(/^4 /);
  });
});

describe("relax_and_reconstruct", () => {
  const names = times(30, (index) => `x${index}`);
  /** The annotated search alone fills the variables from the last to the first. */
  const run = (annotation: string) =>
    runSearch(`
      ${names.map((name) => `var 0..1: ${name} :: output_var;`).join("\n")}
      var 0..30: total;
      constraint int_lin_eq([${names.map(() => 1)}, -1], [${names}, total], 0);
      solve :: int_search([${names}], input_order, indomain_min, complete) :: restart_constant(10) ${annotation}
      maximize total;`);
  const isSorted = (solution: string) => !solution.includes("1 0");

  it("searches round the incumbent, and still proves the optimum", () => {
    const relaxed = run(`:: relax_and_reconstruct([${names}], 80)`);
    expect(run("").solutions.every(isSorted)).toBe(true);
    expect(relaxed.solutions.every(isSorted)).toBe(false);
    expect([relaxed.objectives.at(-1), relaxed.exhausted]).toEqual([30, true]);
  });

  it("starts from the solution that it is given", () => {
    const given = names.map((_, index) => index % 2);
    expect(run(`:: relax_and_reconstruct([${names}], 80, [${given}])`).solutions[0]).toBe(given.join(" "));
  });
});
