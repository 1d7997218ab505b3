import { describe, expect, it } from "vitest";
import { ModelReader, parseFlatZinc } from "../../src/flatzinc/index.js";
import { solveFlatZinc } from "../../src/library/solve.js";
import { isArray } from "../../src/model/constraint-store.js";
import type { Annotation, Model } from "../../src/model/model.js";
import { InputError } from "../../src/support/input-error.js";
import { Dice, seeds, times } from "../support/dice.js";
import { compileModel } from "../support/minizinc.js";

const SAMPLE = {
  variables: {
    alias: { type: "int", domain: [[1, 9]], rhs: "né" },
    né: {
      type: "int",
      domain: [
        [1, 2],
        [5, 5],
      ],
      ann: ["a", { id: "b", args: [{ string: "c" }, [null]] }],
    },
    set: { type: "set of int", domain: [[1, 3]], introduced: true },
    on: { type: "bool", domain: [[true, true]] },
    rate: {
      type: "float",
      domain: [
        [0.5, 0.5],
        [2, 2],
      ],
    },
  },
  arrays: { pair: { a: ["alias", 7] }, none: { a: [] } },
  constraints: [
    { id: "set_subset", args: [{ set: [[3, 3]] }, "set"] },
    { id: "set_card", args: ["set", "né"], defines: "né" },
    { id: "float_lin_le", args: [[1], ["rate"], 1.5] },
    { id: "bool_clause", args: [[true], "none"] },
  ],
  output: ["pair", "set", "on", "rate"],
  solve: {
    method: "minimize",
    objective: "alias",
    ann: [
      { id: "seq_search", args: [[{ id: "int_search", args: ["pair", "input_order", "indomain_max", "complete"] }]] },
    ],
  },
  version: "1.0",
};
const TEXT = JSON.stringify(SAMPLE, null, 1);

/** All that the solver sees of a model, but for positions and the shapes of outputs. */
function contentsOf({ terms, constraints, outputs, goal }: Model) {
  const term = (each: number) => [terms.name(each), terms.type(each), terms.domain(each)].join();
  const annotation = (each: Annotation): unknown => {
    if (each.kind === "call") return [each.name, each.arguments.map(annotation)];
    if (each.kind === "list") return each.items.map(annotation);
    return each.kind === "term" ? term(each.term) : each.kind === "terms" ? Array.from(each.terms, term) : each.value;
  };
  const calls = times(constraints.count, (index) => {
    const given = times(constraints.arity(index), (place) => constraints.argument(index, place));
    return [
      constraints.name(index),
      given.map((each) => (isArray(each) ? Array.from(constraints.arrayTerms(each), term) : term(each))),
    ];
  });
  const objective = goal.objective && { ...goal.objective, term: term(goal.objective.term) };
  const shown = outputs.map((output) => [output.name, Array.from(output.terms, term), output.units]);
  return { calls, shown, objective, annotations: goal.annotations.map(annotation) };
}

async function valuesOf(json: string) {
  const found = [];
  for await (const { values } of solveFlatZinc(json)) found.push(values);
  return found;
}

function faultOf(text: string) {
  try {
    parseFlatZinc(text);
  } catch (error) {
    if (error instanceof InputError) return error.describe("f");
    throw error;
  }
}

describe("FlatZinc in JSON", () => {
  it("gives the same model as the compiler's text", async () => {
    const model = `include "stretch_path.mzn";
      array[1..2, 1..3] of var {1, 3, 4}: x; var set of 1..3: s; var int: u; var bool: b;
      constraint stretch_path(x[1, ..], [1, 3], [1, 2], [2, 3]) /\\ (b <-> u in {2, 4} union 7..infinity) /\\ x[2, 1] in s;
      var float: f = 1234.5678 * x[1, 1] + 0.1 * card(s);
      solve :: int_search(x, first_fail, indomain_max) :: restart_geometric(1.5, 100) maximize f;`;
    const [text, json] = await Promise.all(
      [[], ["--fzn-format", "json"]].map((flags) => compileModel(model, { minizinc: "embedded", flags })),
    );
    expect(json).toMatch(/^\{/);
    expect(contentsOf(parseFlatZinc(json))).toEqual(contentsOf(parseFlatZinc(text)));
  });

  it("is solved in the order of its annotation, with right-hand sides and the domains of every type", async () => {
    const found = await valuesOf(TEXT);
    expect(found.map(({ pair }) => pair)).toEqual([
      [2, 7],
      [1, 7],
    ]);
    expect(found[1]).toEqual({ pair: [1, 7], set: new Set([3]), on: true, rate: 0.5 });
  });

  it("may have its members in any order, its names escaped and any encoding, and be read in slices", () => {
    const expected = contentsOf(parseFlatZinc(TEXT));
    for (const seed of seeds(20)) {
      const dice = new Dice(seed);
      const shuffle = (_: string, value: unknown) =>
        value?.constructor === Object ? Object.fromEntries(dice.shuffled(Object.entries(value))) : value;
      const text = JSON.stringify(SAMPLE, shuffle, dice.between(0, 2)).replace(/é/g, () => dice.pick(["é", "\\u00e9"]));
      const reader = new ModelReader(Buffer.from(`\ufeff${text}`, dice.pick(["utf8", "utf16le"] as const)));
      let model;
      while (!(model = reader.read(10)));
      const { calls, ...rest } = contentsOf(model);
      expect({ ...rest, calls: calls.sort() }).toEqual({ ...expected, calls: expected.calls.toSorted() });
    }
  });

  it("makes no difference between 3 and 3.0", () => {
    const pointed = TEXT.replace(/ (\d+)(?=,?\n)/g, " $1.0");
    expect(pointed).toContain("7.0");
    expect(contentsOf(parseFlatZinc(pointed))).toEqual(contentsOf(parseFlatZinc(TEXT)));
  });

  const whole = (parts: Record<string, string>) => {
    const empty = {
      variables: '{"x":{"type":"int"}}',
      arrays: "{}",
      constraints: "[]",
      output: "[]",
      solve: '{"method":"satisfy"}',
    };
    return `{${Object.entries({ ...empty, ...parts }).map(([key, value]) => `"${key}":\n${value}`)}}`;
  };

  it.each([
    ["{}", `1:1: FlatZinc in JSON needs "variables"; if this is data, give it to "ts-stretch solve" after its model`],
    ['{"variables": {}, "variables": {}}', "1:19: 'variables' is given twice"],
    [`${whole({})} {}`, "6:23: expected the end of the file but found '{'"],
    [whole({ version: '"2.0"' }), "7:1: '2.0' is an unknown version; 1.0 is read"],
    [whole({ variables: '{"x":{}}' }), '2:6: this object lacks "type"'],
    [
      whole({ variables: '{"x":{"type":"real"}}' }),
      `2:14: expected one of "bool", "int", "set of int", "float" but found '"real"'`,
    ],
    [
      whole({ variables: '{"x":{"type":"int","domain":[1,3]}}' }),
      "2:30: expected a range such as [1, 3] but found '1'",
    ],
    [
      whole({ variables: '{"x":{"type":"int","domain":[[1,2.5]]}}' }),
      "2:2: 'x' is not a float, but its domain has floats",
    ],
    [whole({ variables: '{"x":{"type":"float"}}', output: '["x"]' }), "2:2: 'x' is a continuous decision"],
    [whole({ arrays: '{"x":{"a":[]}}' }), "3:2: 'x' is declared twice"],
    [whole({ arrays: '{"y":{"a":[[1]]}}' }), "3:12: expected a value but found '['"],
    [whole({ arrays: '{"y":{"a":[9007199254740992]}}' }), "3:12: the integer '9007199254740992' is outside"],
    [whole({ constraints: '[{"id":"int_le","args":["x","y"]}]' }), "4:29: 'y' is not declared"],
    [
      whole({ constraints: '[{"id":"c","args":[{"string":""}]}]' }),
      "4:8: 'c' has a string, a set of floats or a nested array in argument 1",
    ],
    [whole({ output: '["\\x"]' }), "5:2: this string has an escape that JSON does not know"],
    [whole({ solve: '{"method":"minimize"}' }), '6:1: "minimize" needs an "objective"'],
    [
      whole({ solve: `{"method":"satisfy","ann":[${'{"id":"a","args":['.repeat(600)}` }),
      "past the limit of 500 levels of nesting",
    ],
    [whole({ other: "[".repeat(100_000) }), "past the limit of 500 levels of nesting"],
    [whole({ output: `["${"x".repeat(65_536)}"]` }), "past the limit of 65535 bytes in a name"],
  ])("locates fault %#", (text, fault) => expect(faultOf(text)).toContain(fault));

  it("is refused when it is cut short, and never crashes the reader when it is mutated", () => {
    const text = JSON.stringify(SAMPLE);
    for (let length = 0; length < text.length; length++) expect(faultOf(text.slice(0, length))).toMatch(/^f:\d+:\d+: /);
    const tokens = text.match(/"[^"]*"|[\w.]+|./g)!;
    for (const seed of seeds(500)) {
      const dice = new Dice(seed);
      const mutated = tokens.with(dice.between(0, tokens.length - 1), dice.pick(tokens));
      expect(() => faultOf(mutated.join(""))).not.toThrow();
    }
  });
});
