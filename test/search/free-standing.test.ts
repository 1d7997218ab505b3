import { expect, it } from "vitest";
import { Dice, seeds, times } from "../support/dice.js";
import { runSearch } from "../support/search.js";

const VALUES = [-3, 1, 2, 5];
const FIRST = { mostSolutions: 1, firstSolutionOnly: true };
const APART = { ...FIRST, tuning: { leastFreeStandingLength: 1 } };
const POSTED = { ...FIRST, tuning: { leastFreeStandingLength: Infinity } };

function randomPath(dice: Dice) {
  const length = dice.between(1, 40);
  const subset = (chance: number) => `{${VALUES.filter(() => dice.chance(chance))}}`;
  const domains = times(length, () => (dice.chance(0.3) ? subset(0.7) : `{${VALUES}}`));
  const order = dice.shuffled(VALUES);
  const count = dice.pick([1, 2, 3, 4, 4, 4]);
  const parts = times(
    count,
    (index) => `{${order.slice(index, index + (index === count - 1 ? dice.between(1, 2) : 1))}}`,
  );
  const lmin = times(count, () => dice.between(0, Math.min(length, 7)));
  const lmax = lmin.map((least) => least + dice.pick([0, 1, 2, 5, 1000]));
  const next = dice.chance(0.5) ? times(count, () => subset(0.6)) : [];
  const items = times(length, (index) => (dice.chance(0.03) ? dice.pick(VALUES) : `x${index}`));
  return `${domains.map((domain, index) => `var ${domain}: x${index};`).join("")}
    array[1..${length}] of var int: x :: output_array([1..${length}]) = [${items}];
    constraint fzn_stretch_path${dice.pick(["", "_open"])}(x, [${parts}], [${lmin}], [${lmax}], [${next}]);`;
}

it("gives the solution that the annotation would find first, or proves that there is none", () => {
  const outcomes = new Map<string, number>();
  for (const seed of seeds(300)) {
    const model = `${randomPath(new Dice(seed))} solve :: int_search(x, input_order, indomain_min, complete) satisfy;`;
    const [apart, posted] = [APART, POSTED].map((options) => runSearch(model, options));
    expect([apart.solutions, apart.exhausted], model).toEqual([posted.solutions, posted.exhausted]);
    const outcome = `${apart.solutions.length} ${apart.statistics.boolVariables < posted.statistics.boolVariables}`;
    outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
  }
  expect(Math.min(outcomes.get("0 true")!, outcomes.get("1 true")!)).toBeGreaterThan(15);
});

const PATH = `var 1..3: a; var 1..3: b; var 1..3: c; var 1..3: d; var 1..3: y :: output_var;
  array[1..4] of var int: x :: output_array([1..4]) = [a, b, c, d];
  constraint stretch_path(x, [1, 2, 3], [2, 2, 2], [2, 2, 2]);`;

it.each([
  ["constraint int_ne(y, 1); solve minimize y;", true],
  ["constraint int_lt(c, a); solve satisfy;", false],
  ["constraint stretch_path(x, [1], [4], [4]); solve satisfy;", false],
  ["solve maximize a;", false],
  ["solve :: int_search(x, input_order, indomain_max, complete) satisfy;", false],
  ["solve :: int_search([d, c], input_order, indomain_min, complete) satisfy;", false],
  ["solve :: warm_start([a], [3]) satisfy;", false],
])("with %s is solved by itself: %s", (items, isApart) => {
  const lines: string[] = [];
  const mostSolutions = items.includes("satisfy") ? 1 : Infinity;
  const apart = runSearch(PATH + items, { ...APART, mostSolutions, log: (line) => lines.push(line) });
  const posted = runSearch(PATH + items, { ...POSTED, mostSolutions });
  expect(lines.includes("sequences solved by themselves: 1")).toBe(isApart);
  expect(isApart ? apart.objectives.at(-1) : apart.solutions).toEqual(isApart ? 2 : posted.solutions);
});

it("is posted when every solution is wanted", () => {
  expect(runSearch(`${PATH} solve satisfy;`, { tuning: APART.tuning }).solutions).toHaveLength(6 * 3);
});
