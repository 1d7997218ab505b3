import { describe, expect, it } from "vitest";
import { Dice, seeds } from "../support/dice.js";
import { EXACT_RANGE } from "../support/draft.js";
import { inContext, runSearch } from "../support/search.js";

const LIMIT = BigInt(Number.MAX_SAFE_INTEGER);
const BILLION = "-1000000000..1000000000";

/** All solutions, sorted. Variables are given as `name: domain`. */
function solve(variables: Record<string, string>, ...constraints: string[]) {
  const text = [
    ...Object.entries(variables).map(([name, domain]) => `var ${domain}: ${name} :: output_var;`),
    ...constraints.map((constraint) => `constraint ${constraint};`),
    "solve satisfy;",
  ].join("\n");
  return inContext(text, () => runSearch(text, { mostSolutions: 100 }).solutions.sort());
}

describe("division", () => {
  it.each([
    [7, 2, 3, 1],
    [-7, 2, -3, -1],
    [7, -2, -3, 1],
    [-7, -2, 3, -1],
    [-1, 2, 0, -1],
    [-4, 2, -2, 0],
  ])("truncates %i by %i to %i, and leaves %i", (dividend, divisor, quotient, remainder) => {
    const variables = { x: BILLION, y: BILLION, q: "int", r: "int" };
    const fixing = [`int_le(x, ${dividend})`, `int_le(${dividend}, x)`, `set_in(y, {${divisor}})`];
    const expected = [`${dividend} ${divisor} ${quotient} ${remainder}`];
    expect(solve(variables, "int_div(x, y, q)", "int_mod(x, y, r)", ...fixing)).toEqual(expected);
    expect(solve(variables, ...fixing, "int_div(x, y, q)", "int_mod(x, y, r)")).toEqual(expected);
  });

  it("has no result for a divisor of zero", () => {
    expect(solve({ z: "int" }, "int_div(0, 0, z)")).toEqual([]);
    expect(solve({ x: BILLION, z: "int" }, "int_mod(x, 0, z)")).toEqual([]);
  });
});

describe("operations near the end of the exact range", () => {
  const operations: Record<string, (left: bigint, right: bigint) => bigint> = {
    int_plus: (left, right) => left + right,
    int_times: (left, right) => left * right,
    int_div: (left, right) => left / right,
    int_mod: (left, right) => left % right,
    int_pow: (left, right) => left ** right,
  };

  /** Operands whose result has about 53 bits, or whose quotient is next to a whole number. */
  function operands(dice: Dice, name: string) {
    const signed = (magnitude: bigint) => {
      const nearby = magnitude + BigInt(dice.between(-2, 2));
      return BigInt(dice.pick([-1, 1])) * (nearby > LIMIT ? LIMIT : nearby < 1n ? 1n : nearby);
    };
    const factor = BigInt(dice.between(2, 2 ** dice.between(2, 52)));
    const exponent = dice.between(1, 54);
    if (name === "int_pow") return [signed(BigInt(Math.round(2 ** (53 / exponent)))), BigInt(exponent)];
    if (name === "int_plus") return [signed(factor), signed(LIMIT - factor)];
    if (name === "int_times") return [signed(factor), signed(LIMIT / factor)];
    return [signed(LIMIT - (LIMIT % factor)), dice.pick([factor, -factor])];
  }

  it.each(Object.keys(operations))("%s is exact, and never rounds a result into the range", (name) => {
    for (const seed of seeds(60)) {
      const [left, right] = operands(new Dice(seed), name);
      const result = operations[name](left, right);
      const expected = -LIMIT <= result && result <= LIMIT ? [`${left} ${right} ${result}`] : [];
      const variables = { x: EXACT_RANGE, y: EXACT_RANGE, z: EXACT_RANGE };
      const [call, x, y, z] = [
        `${name}(x, y, z)`,
        `set_in(x, {${left}})`,
        `set_in(y, {${right}})`,
        `set_in(z, {${result}})`,
      ];
      expect(solve(variables, call, x, y), call).toEqual(expected);
      if (expected.length === 0 || name === "int_div" || name === "int_mod") continue;
      expect(solve(variables, call, y, z), `${call}, backwards`).toContain(expected[0]);
    }
  });

  it("sums terms that pass 2^53 on the way", () => {
    const sum = "int_lin_eq([9007199254740991, -9007199254740990, 1], [x, x, y], 0)";
    expect(solve({ x: "4000000000..4000000001", y: EXACT_RANGE }, sum)).toEqual([
      "4000000000 -4000000000",
      "4000000001 -4000000001",
    ]);
    const pair = "int_lin_eq([4000000001, -4000000000], [x, y], 1)";
    expect(solve({ x: "3999999990..4000000010", y: "3999999990..4000000010" }, pair)).toEqual([
      "4000000001 4000000002",
    ]);
  });

  it.each(["int_times(x, x, z)", "int_pow(x, 2, z)", "int_lin_eq([9007199254740, -1], [x, z], 0)"])(
    "refuses %s by name where it takes an unbounded variable out of the range",
    (constraint) => {
      const name = constraint.split("(")[0];
      expect(() => solve({ x: BILLION, z: "int" }, constraint)).toThrow(`${name} can take z beyond the exact range`);
    },
  );
});

describe("one wide variable in several arguments", () => {
  it.each([
    ["int_times(x, x, 49)", ["-7", "7"]],
    ["int_times(x, x, -1)", []],
    ["int_times(x, x, x)", ["0", "1"]],
    ["int_times(x, 3, x)", ["0"]],
    ["int_div(x, x, 2)", []],
    ["int_div(x, x, x)", ["1"]],
    ["int_div(x, 2, x)", ["0"]],
    ["int_div(49, x, x)", ["-7", "7"]],
    ["int_mod(x, x, 1)", []],
    ["int_mod(7, x, x)", []],
    ["int_mod(x, 2, x)", ["-1", "0", "1"]],
    ["int_pow(x, x, 27)", ["3"]],
    ["int_pow(x, 3, x)", ["-1", "0", "1"]],
    ["int_pow(2, x, x)", []],
    ["int_plus(x, x, x)", ["0"]],
    ["int_plus(x, 1, x)", []],
    ["int_max(x, x, 5)", ["5"]],
    ["int_lt(x, x)", []],
    ["int_ne(x, x)", []],
    ["array_var_int_element(x, [3, x, 1], x)", ["2"]],
    ["fzn_all_different_int([x, 1, x])", []],
    ["fzn_table_int([x, x], [1, 2, 900000000, 900000000])", ["900000000"]],
  ])("%s", (constraint, expected) => {
    for (const domain of [BILLION, "int"]) expect(solve({ x: domain }, constraint)).toEqual(expected);
  });
});

describe("wide variables", () => {
  it("finds the factors of a number past 32 bits", () => {
    const factors = solve({ x: "2..100000", y: "2..1000000000" }, "int_times(x, y, 4294967297)");
    expect(factors).toEqual(["641 6700417"]);
  });

  it("steps from one remainder's solution to the next", () => {
    const solutions = solve({ x: "0..3000000000" }, "int_mod(x, 1000000007, 5)");
    expect(solutions).toEqual(["1000000012", "2000000019", "5"]);
  });

  it("finds an exponent", () => {
    expect(solve({ y: "int" }, "int_pow(3, y, 5559060566555523)")).toEqual(["33"]);
  });

  it("gives negative and huge exponents the meaning that MiniZinc does", () => {
    expect(solve({ x: "-2..2", z: "int" }, "int_pow(x, -3, z)")).toEqual(["-1 -1", "-2 0", "1 1", "2 0"]);
    expect(solve({ x: "-2..2", z: BILLION }, "int_pow(x, 9007199254740991, z)")).toEqual(["-1 -1", "0 0", "1 1"]);
    expect(solve({ z: "int" }, "int_pow(0, 0, z)")).toEqual(["1"]);
  });
});

describe("unbounded variables", () => {
  const warning = [expect.stringContaining("unbounded variable x")];

  it("span the exact range, with a warning when an optimum rests on it", () => {
    const { objectives, warnings } = runSearch(
      "var int: x; constraint int_le(-9007199254740990, x); solve minimize x;",
    );
    expect([objectives.at(-1), warnings]).toEqual([1 - Number.MAX_SAFE_INTEGER, warning]);
  });

  it("get a warning when 'unsatisfiable' rests on that range", () => {
    const model = "var int: x; constraint int_div(x, 4503599627370496, 3); solve satisfy;";
    expect(runSearch(model)).toMatchObject({ solutions: [], warnings: warning });
  });

  it("get none when the constraints bound them", () => {
    const model = "var 1..3: y; var int: x; constraint int_times(y, y, x); solve maximize x;";
    const { objectives, warnings } = runSearch(model);
    expect([objectives.at(-1), warnings]).toEqual([9, []]);
  });
});
