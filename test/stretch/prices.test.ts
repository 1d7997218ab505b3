import { describe, expect, it } from "vitest";
import { REJECT } from "../../src/constraints/regular/automaton.js";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { createSearch } from "../../src/search/index.js";
import { sequenceRuleOf } from "../../src/stretch/calls.js";
import { chargesOf, satisfies } from "../../src/stretch/definition.js";
import { checkedRules, PREDICATES } from "../../src/stretch/restrictions.js";
import type { Shape } from "../../src/stretch/rules.js";
import { type SequenceAutomaton, sequenceAutomaton } from "../../src/stretch/sequence-automaton.js";
import { contains, setOf } from "../../src/support/integer-set.js";
import { Dice, seeds, times } from "../support/dice.js";
import { checkPropagation } from "../support/harness.js";

const SHAPES = Object.keys(PREDICATES) as Shape[];
const VALUES = [0, 1, 2, 3];

function runs(dice: Dice, count: number) {
  return times(count, () => Array<number>(dice.between(1, 5)).fill(dice.pick(VALUES))).flat();
}

function randomLimits(dice: Dice, longest: number) {
  const val = dice.shuffled(VALUES).slice(0, dice.between(1, 4));
  const lmin = val.map(() => dice.between(0, longest));
  return { val, lmin, lmax: lmin.map((least) => least + dice.pick([0, 0, 1, 2, 3, 1e9])) };
}

/** The arguments behind `x`, in FlatZinc's order. */
function randomPrices(dice: Dice, longest = 5) {
  const { val, lmin, lmax } = randomLimits(dice, longest);
  const [columns, least] = [dice.between(1, longest + 1), dice.pick([-3, 0])];
  const weights = () => val.map(() => dice.between(0, 4));
  if (dice.chance(0.5)) return { val, lmin, lmax, under: weights(), over: weights() };
  return { val, price: val.map(() => times(columns, () => dice.between(least, 4))) };
}

function costOf(shape: Shape, past: number[], x: number[], prices: ReturnType<typeof randomPrices>) {
  const rules = checkedRules("test", shape, x.length, { ...prices, past });
  return chargesOf(x, rules).reduce((sum, { cost }) => sum + cost, 0);
}

/** The least cost of a word with these values at each position. */
function cheapest(automaton: SequenceAutomaton, domains: number[][]) {
  let costs = new Map([[automaton.start, 0]]);
  for (const domain of domains) {
    const later = new Map<number, number>();
    for (const [state, cost] of costs) {
      for (const symbol of domain.map((value) => automaton.symbols.findIndex((set) => contains(set, value)))) {
        const target = automaton.next(state, symbol);
        if (target === REJECT) continue;
        later.set(target, Math.min(later.get(target) ?? Infinity, cost + automaton.cost(state, symbol)));
      }
    }
    costs = later;
  }
  return Math.min(...Array.from(costs, ([state, cost]) => cost + automaton.finalCost(state)));
}

function callText(shape: Shape, past: number[], fixed: object, cost = "") {
  const lists = Object.values(fixed).map((list) => `[${list.flat()}]`);
  const name = PREDICATES[shape] + (cost && "_cost");
  return `constraint ${name}(${shape === "after" ? `[${past}], ` : ""}x, ${lists}${cost && `, ${cost}`});`;
}

function modelText(domains: number[][], costs: string, ...items: string[]) {
  const names = domains.map((_, position) => `x${position}`);
  return [
    ...domains.map((domain, position) => `var {${domain.toSorted()}}: ${names[position]};`),
    `var ${costs}: cost :: output_var;`,
    `array [1..${names.length}] of var int: x :: output_array([1..${names.length}]) = [${names}];`,
    ...items,
  ].join("\n");
}

function randomDomains(dice: Dice, length: number, most = 4) {
  return times(length, () => dice.shuffled(VALUES).slice(0, dice.between(dice.chance(0.3) ? 1 : 2, most)));
}

describe("the definition of prices", () => {
  it.for([
    { past: [], x: [1, 0, 1, 1, 1, 1, 1, 0, 1], costs: [41, 1, 11, 21] },
    { past: [1, 1, 1, 1, 1], x: [1, 0, 1, 1], costs: [30, 0, 0, 1] },
    { past: [1], x: [0, 0, 1, 1, 1], costs: [0, 0, 0, 20] },
  ])("gives $costs as a path, open, a circuit and after $past", ({ past, x, costs }) => {
    const prices = { val: [1], lmin: [3], lmax: [4], under: [10], over: [1] };
    expect(SHAPES.map((shape) => costOf(shape, past, x, prices))).toEqual(costs);
  });

  it("makes the costs of successive periods add up to that of the whole", () => {
    for (const dice of seeds(300).map((seed) => new Dice(seed))) {
      const [whole, prices] = [runs(dice, 5), randomPrices(dice)];
      const cuts = [0, ...times(3, () => dice.between(0, whole.length)).sort((a, b) => a - b), whole.length];
      const periods = cuts
        .slice(1)
        .map((stop, at) => costOf("after", whole.slice(0, cuts[at]), whole.slice(cuts[at], stop), prices));
      expect(periods.reduce((sum, cost) => sum + cost)).toBe(costOf("after", [], whole, prices));
    }
  });
});

describe.for(SHAPES)("the sequence automaton of shape %s", (shape) => {
  it("charges what the definition does", () => {
    for (const dice of seeds(400).map((seed) => new Dice(seed))) {
      const [past, x, prices] = [runs(dice, dice.between(0, 2)), runs(dice, dice.between(1, 4)), randomPrices(dice)];
      const automaton = sequenceAutomaton(checkedRules("test", shape, x.length, { ...prices, past }), x.length);
      expect(
        cheapest(
          automaton,
          x.map((value) => [value]),
        ) + 0,
      ).toBe(costOf(shape, past, x, prices));
    }
  });

  it("accepts what the definition does", () => {
    for (const dice of seeds(600).map((seed) => new Dice(seed))) {
      const [past, x] = [runs(dice, dice.between(0, 2)), runs(dice, dice.between(1, 3))];
      const limits = randomLimits(dice, Math.min(3, x.length));
      const next = limits.val.map(() => setOf(VALUES.filter(() => dice.chance(0.8))));
      const rules = checkedRules("test", shape, x.length, { ...limits, next, past });
      const cost = cheapest(
        sequenceAutomaton(rules, x.length),
        x.map((value) => [value]),
      );
      expect(cost, JSON.stringify({ x, rules })).toBe(satisfies(x, rules) ? 0 : Infinity);
    }
  });
});

it("sequenceRuleOf reads the calls with fixed limits, and no others", () => {
  const calls = [
    "fzn_stretch_path_after_cost([1, 1], x, [1..2], [0, 5], cost)",
    "stretch([1], [1], [2], x)",
    "stretch_path(x, [1], [cost], [2])",
    "stretch_path_reif(x, [1], [1], [2], true)",
    "stretch_path(x, [1], [3], [2])",
  ];
  const model = parseFlatZinc(
    modelText([VALUES, VALUES], "0..9", ...calls.map((call) => `constraint ${call};`), "solve satisfy;"),
  );
  const [priced, hard, ...others] = calls.map((_, constraint) => sequenceRuleOf(model, constraint));
  expect(Array.from([...priced!.sequence, priced!.cost!], (term) => model.terms.name(term))).toEqual([
    "x0",
    "x1",
    "cost",
  ]);
  expect(priced!.rules).toMatchObject({ shape: "after", past: [1, 1] });
  expect([1, 2].map((value) => cheapest(hard!.automaton, [[1], [value]]))).toEqual([0, Infinity]);
  expect(others).toEqual([undefined, undefined, undefined]);
});

describe.for(SHAPES)("the priced propagator on shape %s", (shape) => {
  /** A random call on a sequence too long to enumerate, searched with no failure allowed. */
  function descend(seed: number, search: (least: number, dice: Dice) => [costs: string, order: string]) {
    const dice = new Dice(seed);
    const [past, domains, prices] = [runs(dice, 1), randomDomains(dice, dice.between(1, 40)), randomPrices(dice, 9)];
    // A circuit is exact once a stretch is known to start.
    if (shape === "circuit") domains.splice(dice.between(0, domains.length), 0, [prices.val[0]], [9]);
    const rules = checkedRules("test", shape, domains.length, { ...prices, past });
    const least = cheapest(sequenceAutomaton(rules, domains.length), domains) + 0;
    const [costs, order] = search(least, dice);
    const text = modelText(domains, costs, callText(shape, past, prices, "cost"), `solve :: ${order} satisfy;`);
    const model = parseFlatZinc(text);
    const solver = createSearch(model, { seed });
    expect(solver.run(Infinity), text).toBe("solution");
    expect(solver.statistics().failures, text).toBe(0);
    const [[cost], x] = model.outputs.map(({ terms }) => Array.from(terms, (term) => solver.solution.integer(term)));
    expect(cost, text).toBe(costOf(shape, past, x, prices));
    return { cost, least };
  }

  it("bounds the cost by the cheapest completion", () => {
    for (const seed of seeds(40)) {
      const { cost, least } = descend(seed, () => [
        "-999..9999",
        "int_search([cost], input_order, indomain_min, complete)",
      ]);
      expect(cost).toBe(least);
    }
  });

  it("leaves only values with a completion within the bound", () => {
    for (const seed of seeds(80)) {
      descend(seed, (least, dice) => [
        `-999..${least + dice.pick([0, 1, 3, 8])}`,
        `int_search(x, ${dice.pick(["random_order", "first_fail"])}, indomain_random, complete)`,
      ]);
    }
  });

  it("explains itself beside a hard call, whose starts and ends it shares", () => {
    for (const seed of seeds(25)) {
      const dice = new Dice(seed);
      const [past, domains, prices] = [
        runs(dice, 1),
        randomDomains(dice, dice.between(4, 8), 2),
        randomPrices(dice, 3),
      ];
      const rules = checkedRules("test", shape, domains.length, { ...prices, past });
      const least = cheapest(sequenceAutomaton(rules, domains.length), domains) + dice.pick([0, 0, 2]);
      const calls = dice.shuffled([
        callText(shape, past, prices, "cost"),
        callText(shape, past, randomLimits(dice, 2)),
      ]);
      const text = modelText(domains, `${least}..${least + dice.between(1, 8)}`, ...calls, "solve satisfy;");
      checkPropagation(text, { seed, consistency: "checking" });
    }
  });
});

it("a long sequence under a loose bound still gets its exact cost", () => {
  const prices = { val: [0, 1], lmin: [300, 2], lmax: [400, 3], under: [1, 5], over: [2, 1] };
  const search = "solve :: int_search(x, random_order, indomain_random, complete) satisfy;";
  const text = modelText(
    times(2000, () => [0, 1]),
    "int",
    callText("open", [], prices, "cost"),
    search,
  );
  const model = parseFlatZinc(text);
  const solver = createSearch(model, {});
  expect(solver.run(Infinity)).toBe("solution");
  const [[cost], x] = model.outputs.map(({ terms }) => Array.from(terms, (term) => solver.solution.integer(term)));
  expect(cost).toBe(costOf("open", [], x, prices));
});
