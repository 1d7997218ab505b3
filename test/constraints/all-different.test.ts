import { describe, expect, it } from "vitest";
import { Dice, seeds, times } from "../support/dice.js";
import { Draft } from "../support/draft.js";
import { checkPropagation } from "../support/harness.js";
import { runSearch } from "../support/search.js";

function allDifferent(domains: string[], annotation = "") {
  const declarations = domains.map((domain, index) => `var ${domain}: x${index} :: output_var;`);
  return `${declarations.join("\n")} constraint fzn_all_different_int([${domains.map((_, index) => `x${index}`)}]); solve ${annotation} satisfy;`;
}

describe("all_different", () => {
  it("is bounds consistent where a domain is not small", () => {
    for (const seed of seeds(60)) {
      const draft = new Draft(new Dice(seed), { constants: 0.05, repeats: 0, mostVariables: 9, gaps: 0, extremes: 0 });
      draft.add("fzn_all_different_int", [times(draft.dice.between(3, 6), () => draft.integer(0, 7))]);
      if (draft.assignmentCount() > 4000) continue;
      checkPropagation(
        draft.text(() => true),
        { seed, consistency: "bounds" },
      );
    }
  });

  it("refutes too many pigeons without search", () => {
    for (const domains of [times(30, () => "1..29"), [...times(101, () => "1..100"), "1..1000000000"]]) {
      expect(runSearch(allDifferent(domains))).toMatchObject({ solutions: [], statistics: { nodes: 0 } });
    }
  });

  it("gives a value of a permutation to the only variable that can take it", () => {
    const model = allDifferent(["1..2", "1..2", "1..3"], ":: int_search([x2], input_order, indomain_min, complete)");
    expect(runSearch(model).statistics.failures).toBe(0);
  });

  it("needs no literals for the values of billion-wide domains", () => {
    const { solutions, statistics } = runSearch(allDifferent(times(200, () => "1..1000000000")), { mostSolutions: 1 });
    expect(solutions).toHaveLength(1);
    expect(statistics.boolVariables).toBeLessThan(200 * 200);
  });
});
