import { describe, expect, it } from "vitest";
import { runSearch } from "../support/search.js";

const solve = (text: string) => runSearch(`${text} solve satisfy;`).solutions.sort();

describe("sets", () => {
  it("are ordered as their ascending lists of members", () => {
    const names = ["a", "b", "c", "d", "e", "f", "g", "h"];
    const declarations = names.map((name) => `var set of 1..3: ${name} :: output_var;`);
    const order = names.slice(1).map((name, index) => `constraint set_lt(${names[index]}, ${name});`);
    expect(solve([...declarations, ...order].join("\n"))).toEqual(["{} {1} {1,2} {1,2,3} {1,3} {2} {2,3} {3}"]);
  });

  it.each([
    ["set_subset(s, 2..1000000000)", ["{2}", "{}"]],
    ["set_intersect({1, 2}, 2..1000000000, s)", ["{2}"]],
    ["set_diff(s, 2..1000000000, {1})", ["{1,2}", "{1}"]],
    ["set_union(s, 2..1000000000, 1..1000000000)", ["{1,2}", "{1}"]],
    ["set_eq(s, 1..1000000000)", []],
    ["set_lt(1..1000000000, s)", ["{2}"]],
  ])("cost nothing for the width of a constant in %s", (constraint, expected) => {
    expect(solve(`var set of 1..2: s :: output_var; constraint ${constraint};`)).toEqual(expected);
  });

  it("take the possible members of a `var set of int` from the constraints", () => {
    const model = `
      var set of 1..2: s; var 1..2: i;
      var set of int: t; var set of int: u :: output_var; var set of int: none;
      constraint array_var_set_element(i, [t, none], u);
      constraint set_subset(none, {});
      constraint set_symdiff(s, {2, 7}, t);`;
    expect(solve(model)).toEqual(["{1,2,7}", "{1,7}", "{2,7}", "{7}", "{}"]);
  });

  it("refuse by name a `var set of int` that nothing bounds", () => {
    expect(() => solve("var set of int: free; constraint set_card(free, 2);")).toThrow(/free: .*unboundedly many/);
  });
});
