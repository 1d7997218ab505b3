import { describe, expect, it } from "vitest";
import { explainConflict, explainCost } from "../../src/explain/index.js";
import { fractionOf } from "../../src/flatzinc/decimals/fraction.js";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { solveFlatZinc } from "../../src/library/solve.js";
import type { Model } from "../../src/model/model.js";
import { createSearch } from "../../src/search/index.js";
import { driverOf, instanceOf, keysOf } from "../explain/support.js";
import { Dice, seeds, times } from "../support/dice.js";
import { compileModel, describeEachMiniZinc, describeInstalled, runModel, solveModel } from "../support/minizinc.js";

async function solutionsOf(flatZinc: string) {
  const found = [];
  for await (const solution of solveFlatZinc(flatZinc)) found.push(solution);
  return found;
}

/** The values that some outputs take together, each as one word. */
function projection(model: Model, names: string[]) {
  const outputs = names.map((name) => model.outputs.find((output) => output.name === name)!);
  const search = createSearch({ ...model, outputs }, {});
  const found = [];
  while (search.run(Infinity) === "solution")
    found.push(outputs.map(({ terms }) => search.solution.integer(terms[0])).join(""));
  return found.sort();
}

const PAIRS = times(25, (index) => [1 + Math.floor(index / 5), 1 + (index % 5)]);
const TENTHS = [NaN, 125, 75, 1, 33, 80];

/** MiniZinc on `x` and `y` in 1..5, and the same in integers. */
type Spelling = [text: string, holds: (x: number, y: number) => boolean];

const EXPRESSIONS: Spelling[] = [
  ["0.1 * x + 0.2 * y <= 0.7", (x, y) => x + 2 * y <= 7],
  ["0.1 * x <= 0.3", (x) => x <= 3],
  ["0.1 * x < 0.3", (x) => x < 3],
  ["1.1 * x >= 3.3", (x) => x >= 3],
  ["0.7 * x > 2.1", (x) => x > 3],
  ["0.1 * x != 0.3", (x) => x !== 3],
  ["x - y > 0.0", (x, y) => x > y],
  ["x / 3 + y / 7 <= 1.0", (x, y) => 7 * x + 3 * y <= 21],
  ["x / 3 = y / 3 + 1 / 3", (x, y) => x === y + 1],
  ["x / 7.5 >= 0.4", (x) => x >= 3],
  ["r[x] + r[y] <= 10.8", (x, y) => TENTHS[x] + TENTHS[y] <= 108],
  ["r[x] * y >= 9.9", (x, y) => TENTHS[x] * y >= 99],
  ["r[x + y] <= 7.5", (x, y) => TENTHS[x + y] <= 75],
  ["grid[x, y] >= 3.3", (x, y) => 11 * x + y >= 33],
  ["[0.5 * x, 0.25 * y, 1.0, r[x], 0.1][y] >= 0.5", (x, y) => [1, 1, 1, +(x !== 3), 0][y - 1] === 1],
  ["max(0.0, 7.5 * x - 20.0) <= 2.5 * y", (x, y) => 75 * x - 200 <= 25 * y],
  ["min([0.3 * x, 0.2 * y, 0.7]) = 0.6", (x, y) => Math.min(3 * x, 2 * y) === 6],
  ["abs(7.5 * x - 8.0 * y) <= 7.0", (x, y) => Math.abs(75 * x - 80 * y) <= 70],
  ["(if x > 2 then 1.5 else 1.0 endif) * y <= 4.5", (x, y) => (x > 2 ? 15 : 10) * y <= 45],
  ["if x = 1 then 0.5 * y elseif x = 2 then r[y] else 0.0 endif >= 1.5", (x, y) => [5 * y, TENTHS[y]][x - 1] >= 15],
  ["sum(i in 1..5 where i <= x)(r[i]) <= 20.1", (x) => x <= 3],
  ["sum(i in 1..5)(r[i] * (x = i)) > 3.3", (x) => TENTHS[x] > 33],
  ["0.5 * x + 0.25 * y in 1.0..2.0", (x, y) => 2 * x + y >= 4 && 2 * x + y <= 8],
  ["r[x] in {7.5, 8.0}", (x) => x === 2 || x === 5],
  ["pow(0.5 * x - 1.0, 2.0) <= 0.25 * y", (x, y) => (x - 2) ** 2 <= y],
  ["let { var 0.0..1.2: h = 0.3 * x } in h >= 0.2 * y", (x, y) => x <= 4 && 3 * x >= 2 * y],
];

/** Older compilers have none of these on variables. */
const ROUNDINGS: Spelling[] = [
  ["ceil(0.4 * x) = y", (x, y) => Math.ceil((2 * x) / 5) === y],
  ["floor(0.6 * x) = y", (x, y) => Math.floor((3 * x) / 5) === y],
  ["round(0.5 * x) = y", (x, y) => Math.round(x / 2) === y],
];

const DEFINITIONS: Spelling[] = [
  ["let { var {7.5, 8.0}: h } in h * x = 15.0 * y", (x, y) => x === 2 * y],
  ["let { var float: h } in h = 0.5 * x + 0.1 /\\ h <= 0.3 * y", (x, y) => 5 * x + 1 <= 3 * y],
  ["let { var 0.0..9.0: h } in h <= 3.0 /\\ if x > 2 then h = 1.5 * y else h = 0.5 endif", (x, y) => x <= 2 || y <= 2],
  [
    "let { var 0.0..9.0: h } in h < y /\\ (x > 2 -> h = 0.7 * x) /\\ (x <= 2 -> h = 1.5)",
    (x, y) => (x > 2 ? 7 * x : 15) < 10 * y,
  ],
  ["let { var 0.0..19.0: h } in h <= 2.0 * y /\\ forall(i in 1..5)(x = i -> h = r[i])", (x, y) => TENTHS[x] <= 20 * y],
  ["let { var 0.0..19.0: h } in h * x = y /\\ (h = 1.5 \\/ h = 2.5)", (x, y) => x === 2 && (y === 3 || y === 5)],
];

const WARD = `include "stretch_path.mzn";
enum Person = {Ann, Bob}; enum Shift = {Off, Early, Late};
array[Person] of float: rate = [12.1, 14.25]; array[Shift] of float: hours = [0.0, 7.5, 7.7]; float: most;
array[Person, 1..4] of var Shift: roster;
array[Person] of var 0.0..40.0: worked = [sum(d in 1..4)(hours[roster[p, d]]) | p in Person];
array[Person] of var float: over; constraint forall(p in Person)(over[p] = max(0.0, worked[p] - 14.9));
constraint forall(d in 1..4)(roster[Ann, d] != Off \\/ roster[Bob, d] != Off);
constraint forall(p in Person)(stretch_path(roster[p, ..], [Early, Late], [2, 2], [3, 3]));
constraint sum(over) <= most;
solve minimize sum(p in Person)(rate[p] * worked[p]) + 1.5 * sum(over) + sum(p in Person)(roster[p, 1] != Off);
`;

describeEachMiniZinc("decimals", (minizinc) => {
  it("mean what they say in every spelling, as a constraint and reified", async () => {
    const expressions = [...EXPRESSIONS, ...(minizinc === "embedded" ? ROUNDINGS : [])];
    const cases = [
      ...[...expressions, ...DEFINITIONS].map(([text, holds]) => ({ text, holds, isReified: false })),
      ...expressions.map(([text, holds]) => ({ text, holds, isReified: true })),
    ];
    const items = cases.map(({ text, isReified }, k) => {
      const own = text.replace(/\b[xy]\b/g, `$&${k}`);
      return `var 1..5: x${k}; var 1..5: y${k}; ${isReified ? `var bool: b${k}; constraint b${k} <->` : "constraint"} (${own});`;
    });
    const data = `array[1..5] of float: r = [12.5, 7.5, 0.1, 3.3, 8.0];
      array[1..5, 1..5] of float: grid = array2d(1..5, 1..5, [1.1 * i + 0.1 * j | i, j in 1..5]);`;
    const model = parseFlatZinc(await compileModel([data, ...items].join("\n"), { minizinc }));
    cases.forEach(({ text, holds, isReified }, k) => {
      const expected = PAIRS.flatMap(([x, y]) =>
        isReified ? `${x}${y}${+holds(x, y)}` : holds(x, y) ? `${x}${y}` : [],
      );
      expect.soft(projection(model, [`x${k}`, `y${k}`, ...(isReified ? [`b${k}`] : [])]), text).toEqual(expected);
    });
  });

  it("are priced, printed and bounded in the user's units", async () => {
    const { solutions, status, statistics } = await solveModel(`${WARD} most = 9.0;`, {
      minizinc,
      flags: ["-f", "-s"],
    });
    expect(status).toBe("OPTIMAL_SOLUTION");
    expect(solutions.at(-1)!._objective).toBeCloseTo(396.55, 9);
    expect(solutions.at(-1)!.over).toEqual([0.1, 0.1]);
    expect(statistics).toMatchObject({ objective: 396.55, objectiveBound: 396.55, rosterRows: 2, rosterResidue: 0 });
  });

  it("add up exactly in the parts of a cost", async () => {
    const values = { roster: ["EEOO", "OOEE"].map((row) => [...row].map((day) => (day === "E" ? "Early" : "Off"))) };
    const instance = instanceOf(`${WARD} most = 9.0;`);
    const { parts, rows, shared } = await explainCost(driverOf(minizinc), instance, { values, objective: 396.55 });
    expect(parts.map(({ cost }) => cost)).toEqual([395.25, 0.3, 1]);
    expect([...rows.map(({ cost }) => cost), shared]).toEqual([182.65, 213.9, 0]);
  });
});

describeInstalled("decimals", () => {
  it("take part in a conflict, also through the equation that defines one", async () => {
    const model = `array[1..2] of var 0..3: shifts;
      var 0.0..20.0: hours = 7.5 * shifts[1]; var float: total;
      constraint total = hours + 7.7 * shifts[2];
      constraint shifts[2] <= 2;
      constraint total >= 30.5;
      constraint shifts[1] != 1;`;
    const { rules, minimal } = await explainConflict(driverOf(), instanceOf(model));
    expect([keysOf(rules).sort(), minimal]).toEqual([["2", "3", "4", "5"], true]);
  });

  it.each([
    [
      "array[1..3] of var 0.0..9.0: over; constraint forall(i in 1..3)(over[i] >= 1.5 * x[i]); solve minimize sum(over);",
      "'over[1]' is a continuous decision",
    ],
    [
      "var 0.0..9.0: pay; constraint forall(i in 1..4)(x[1] = i -> pay = 0.5 * i); solve maximize pay;",
      "'pay' is a continuous decision",
    ],
    [
      "constraint let { var 0.0..1.0: share } in share * x[2] >= 2.5;",
      "a float variable in 0..1, which is used with 'x[2]', is a continuous",
    ],
    ["constraint sqrt(x[3]) >= 1.5;", "cannot calculate sqrt exactly, in an expression of 'x[3]'"],
    [
      "constraint x[1] / x[2] >= 1.5;",
      "cannot calculate a division by a variable exactly, in an expression of 'x[1]', 'x[2]'",
    ],
    [
      "solve minimize sqrt(2.0) * x[1] + 1000 * sqrt(3.0) * x[2];",
      "round the data, such as 1.414213562373095, to fewer decimals",
    ],
  ])("are refused in the user's own names: %s", async (items, message) => {
    const { code, stderr } = await runModel(`array[1..3] of var 1..5: x; output [show(x)]; ${items}`);
    expect(code).not.toBe(0);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/X_INTRODUCED|\.fzn/);
  });
});

describe("floats in FlatZinc", () => {
  it.each([
    [0.1 + 0.2, "3/10"],
    [0.3333333333333333, "1/3"],
    [100.1 - 100, "1/10"],
    [12.1 * 7.7 * 1.5, "27951/200"],
    [-7.5 / 60, "-1/8"],
    [37.5 / 7, "75/14"],
    [0.1 + 0.2 - 0.3, "0/1"],
    [0.333333, "333333/1000000"],
    [1e-13, "1/10000000000000"],
  ])("reads %d as %s", (value, expected) => {
    const { numerator, denominator } = fractionOf(value);
    expect(`${numerator}/${denominator}`).toBe(expected);
  });

  it("reaches the exact optimum of random sums under random limits", async () => {
    for (const seed of seeds(60)) {
      const dice = new Dice(seed);
      const [weights, costs] = times(2, () => times(2, () => dice.between(-300, 300)));
      const [relation, direction] = [dice.pick(["le", "lt", "eq", "ne"]), dice.pick(["minimize", "maximize"])];
      const dot = (factors: number[], [x, y]: number[]) => factors[0] * x + factors[1] * y;
      const limit = dot(weights, dice.pick(PAIRS)) + dice.pick([0, 0, 1]);
      const float = (hundredths: number) => (hundredths * 0.01).toExponential();
      const found =
        await solutionsOf(`var 1..5: x; var 1..5: y; var float: f; var float: g; var float: cost :: output_var;
        constraint float_lin_eq([${costs.map(float)}, -1.0], [f, g, cost], -0.1);
        constraint float_lin_${relation}([${weights.map(float)}], [f, g], ${float(limit)});
        constraint int2float(x, f); constraint int2float(y, g); solve ${direction} cost;`);
      const holds = (sum: number) =>
        ({ le: sum <= limit, lt: sum < limit, eq: sum === limit, ne: sum !== limit })[relation];
      const totals = PAIRS.filter((pair) => holds(dot(weights, pair))).map((pair) => (dot(costs, pair) + 10) / 100);
      const best = direction === "minimize" ? Math.min(...totals) : Math.max(...totals);
      expect(found.at(-1), `seed ${seed}`).toEqual(
        totals.length > 0 ? { values: { cost: best }, objective: best } : undefined,
      );
    }
  });

  it("follows float_search", async () => {
    const found = await solutionsOf(`var {0.5, 1.25, 2.0}: f :: output_var;
      solve :: float_search([f], 0.001, input_order, indomain_reverse_split, complete) satisfy;`);
    expect(found.map(({ values }) => values.f)).toEqual([2, 1.25, 0.5]);
  });

  it.each([
    ["var {0.5, 1.5}: f; constraint float_le(f);", "float_le has too few arguments"],
    ["var {0.5, 1.5}: f; constraint float_lin_le([f], [f], 1.0);", "needs the type array of float in argument 1"],
    ["var {0.5, 1.5}: f; constraint int_le(f, 1);", "int_le"],
    ["var 0.0..1.0: f :: output_var;", "'f' is a continuous decision"],
  ])("refuses %s", async (items, message) => {
    await expect(solutionsOf(`${items} solve satisfy;`)).rejects.toThrow(message);
  });
});
