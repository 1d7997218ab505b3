import { describe, expect, test } from "vitest";
import { Compiler } from "../../src/compile/compiler.js";
import { Engine, Outcome } from "../../src/engine/engine.js";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { Builder } from "../../src/variables/builder.js";
import { bruteForce, variablesOf } from "../support/brute-force.js";
import { Dice, seeds, times } from "../support/dice.js";
import { checkPropagation } from "../support/harness.js";
import { HECTIC, inContext, outputsOf, runSearch } from "../support/search.js";

const WIDE = "0..1000000000000";
/** Makes small domains count as wide. */
const EAGER = { unwatchedRises: 0, creepingRises: 2, mergedRises: 1, shavingPatience: 1, crawlLength: 1 };

function model(domain: string, constraints: string, goal = "satisfy") {
  const named = (names: string[]) => names.filter((name) => new RegExp(`\\b${name}\\b`).test(constraints));
  return [
    ...named(["x", "y", "z", "w"]).map((name) => `var ${domain}: ${name} :: output_var;`),
    ...named(["a", "b", "c"]).map((name) => `var bool: ${name} :: output_var;`),
    ...named(["i"]).map((name) => `var 1..2: ${name} :: output_var;`),
    ...constraints.split(";").map((constraint) => `constraint ${constraint};`),
    `solve ${goal};`,
  ].join("\n");
}

const branching = (choice: string) => `:: int_search([x, y], input_order, ${choice}, complete) satisfy`;
const goals = ["satisfy", ...["min", "max", "split", "median", "random"].map((name) => branching(`indomain_${name}`))];

describe("a contradictory cycle", () => {
  const cycles = {
    "of inequalities": "int_lt(x, y); int_le(y, z); int_le(z, x)",
    "through an equation": "int_lin_eq([1, -1], [x, y], 3); int_le(x, y)",
    "with a common factor": "int_lin_eq([2, -2], [x, y], 1)",
    "through a sum": "int_lin_le([1, 5, -1], [x, i, y], 0); int_lin_le([1, -1], [y, x], 4)",
    "through a maximum": "int_max(x, y, z); int_lt(x, z); int_lt(y, z)",
    "through two extremes": "int_max(x, y, z); int_min(x, y, w); int_lt(z, w)",
    "through a magnitude": "int_abs(x, y); int_lt(y, x)",
    "through an element": "array_var_int_element(i, [x, y], z); int_lt(z, x); int_lt(z, y)",
  };

  test.each(Object.entries(cycles))("%s is refuted at the root, at any width", (_, constraints) => {
    for (const domain of ["0..100000", WIDE, "int"]) {
      const { solutions, statistics } = runSearch(model(domain, constraints));
      expect(solutions).toEqual([]);
      expect(statistics.nodes).toBe(0);
      expect(statistics.propagations).toBeLessThan(2000);
    }
  });

  const hidden = {
    "reified differences": "int_lt_reif(x, y, a); int_lt_reif(y, x, b); bool_eq(a, b); int_ne(x, y)",
    "a disequality": "int_ne(x, y); int_le(x, y); int_le(y, x)",
    "a maximum that is neither operand": "int_max(x, y, z); int_ne(z, x); int_ne(z, y)",
    "a distance": "int_lin_eq([1, -1, -1], [x, y, z], 0); int_abs(z, w); int_le(1, w); int_le(x, y); int_le(y, x)",
    "a product": "int_le(0, x); int_times(x, i, y); int_lt(y, x)",
    all_different: "fzn_all_different_int([x, y, z]); int_le(x, y); int_le(y, z); int_lin_le([1, -1], [z, x], 1)",
  };

  test.each(Object.entries(hidden))("behind %s is refuted by every branching", (_, constraints) => {
    for (const goal of goals) {
      const { solutions, statistics } = runSearch(model("-1000000000000..1000000000000", constraints, goal));
      expect(solutions, goal).toEqual([]);
      expect(statistics.failures, goal).toBeLessThan(1000);
    }
  });
});

test("a bound jumps to where its creeping ends", () => {
  const constraints = "int_max(x, 12345, y); int_lt(x, y)";
  const { solutions, statistics } = runSearch(model(WIDE, constraints, branching("indomain_max")), {
    mostSolutions: 1,
  });
  expect(solutions[0]).toMatch(/12344\D+12345/);
  expect(statistics.propagations).toBeLessThan(2000);
});

test("branching finds the least solution beyond a long run of failing values", () => {
  const constraints = "int_ne(x, y); int_eq_reif(x, y, a); int_le_reif(777000000001, x, b); bool_clause([a, b], [])";
  const { solutions, statistics } = runSearch(model(WIDE, constraints, branching("indomain_min")), {
    mostSolutions: 1,
  });
  expect(solutions[0]).toContain("777000000001");
  expect(statistics.failures).toBeLessThan(200);
});

test("creeping that is no cycle of differences pauses, and keeps the trail short", () => {
  const parsed = parseFlatZinc(model(WIDE, "int_lin_le_reif([2, -3], [x, y], -1, a); int_lin_le([3, -2], [y, x], -1)"));
  const engine = new Engine();
  const compiler = new Compiler(parsed, new Builder(engine));
  Array.from(compiler.postEarly());
  expect(engine.propagate()).toBe(Outcome.Fixpoint);
  const [x, , a] = variablesOf(parsed);
  engine.decide(compiler.bindings.literal(a));
  for (let slice = 0; slice < 300; slice++) expect(engine.propagate()).toBe(Outcome.Interrupted);
  expect(compiler.bindings.integer(x).lower()).toBeGreaterThan(10_000);
  expect(engine.variableCount).toBeLessThan(2000);
});

describe("random cycles", () => {
  function randomCycles(dice: Dice) {
    const integer = () => dice.pick(["x", "y", "z"]);
    const pair = () => dice.shuffled(["x", "y", "z"]).slice(0, 2).join();
    const [condition, small] = [() => dice.pick(["a", "b", "true"]), () => dice.between(-2, 1)];
    const makers = [
      () => `int_lin_le_imp([1, -1], [${pair()}], ${small()}, ${condition()})`,
      () => `int_lin_le_reif([1, -1], [${pair()}], ${small()}, ${condition()})`,
      () => `int_lin_eq_reif([1, -1], [${pair()}], ${small()}, ${condition()})`,
      () => `int_lin_le_imp([${dice.pick(["2, -2", "2, -3", "3, -2"])}, 1], [${pair()}, i], 1, ${condition()})`,
      () => `int_lin_le_imp([1, -1, 1], [${dice.shuffled(["x", "y", "z"])}], ${small()}, ${condition()})`,
      () => `${dice.pick(["int_max", "int_min"])}(${integer()}, ${dice.pick([integer(), small()])}, ${integer()})`,
      () => `int_abs(${pair()})`,
      () => `int_times(${dice.pick(["i", integer()])}, ${integer()}, ${integer()})`,
      () => `array_var_int_element(i, [${pair()}], ${integer()})`,
    ];
    const constraints = times(dice.between(3, 5), (index) => dice.pick(index < 2 ? makers.slice(0, 5) : makers)());
    return `${constraints.join(";")}; int_le(-9, x); int_le(-9, y)`;
  }

  test("are explained soundly", () => {
    for (const seed of seeds(120)) {
      const dice = new Dice(seed);
      checkPropagation(model(dice.pick(["-4..4", "0..8"]), randomCycles(dice)), { seed, consistency: "checking" });
    }
  });

  test("keep their solutions, and the order that the annotation gives them", () => {
    for (const seed of seeds(60)) {
      const dice = new Dice(seed);
      const constraints = `${randomCycles(dice)}; int_le(-9, z)`;
      const flatZinc = model("-5..6", constraints, dice.chance(0.7) ? branching("indomain_min") : "satisfy");
      const parsed = parseFlatZinc(flatZinc);
      inContext(flatZinc, () => {
        const { solutions } = runSearch(flatZinc, { tuning: { ...HECTIC, ...EAGER }, seed });
        const expected = bruteForce(parsed).map((solution) => outputsOf(parsed, solution));
        expect(solutions.toSorted()).toEqual(expected.toSorted());
        const leading = (solution: string) => solution.match(/-?\d+/g)!.slice(0, 2).join();
        if (flatZinc.includes("int_search")) expect(solutions.map(leading)).toEqual(expected.map(leading));
      });
    }
  });
});
