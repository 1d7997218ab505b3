import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ModelReader, parseFlatZinc } from "../../src/flatzinc/reader.js";
import { isArray } from "../../src/model/constraint-store.js";
import type { Model } from "../../src/model/model.js";
import { TermType } from "../../src/model/term-store.js";
import { InputError } from "../../src/support/input-error.js";
import { sample } from "./sample.js";

function show({ terms }: Model, term: number): string {
  const domain = terms.domain(term).map(([low, high]) => (low === high ? low : `${low}..${high}`));
  if (!terms.isConstant(term)) return `${terms.name(term)}:{${domain}}`;
  return [String(domain[0] === 1), `${domain}`, `{${domain}}`][terms.type(term)];
}

function summary(model: Model) {
  const { constraints } = model;
  const showAll = (terms: Int32Array) => Array.from(terms, (term) => show(model, term)).join(" ");
  return {
    outputs: model.outputs.map(({ name, terms }) => `${name} = ${showAll(terms)}`),
    calls: Array.from({ length: constraints.count }, (_, call) => {
      const shown = Array.from({ length: constraints.arity(call) }, (_, index) => {
        const argument = constraints.argument(call, index);
        return isArray(argument) ? `[${showAll(constraints.arrayTerms(argument))}]` : show(model, argument);
      });
      return `${constraints.name(call)}(${shown.join(" ")})`;
    }),
  };
}

const summaryOf = (items: string) => summary(parseFlatZinc(`${items} solve satisfy;`));

function faultOf(input: string | Uint8Array): string {
  try {
    parseFlatZinc(input);
  } catch (error) {
    if (error instanceof InputError) return error.describe("f");
    throw error;
  }
  return "none";
}

describe("a model", () => {
  test("has its outputs, calls and positions", () => {
    const model = parseFlatZinc(sample);
    expect(summary(model)).toEqual({
      outputs: [
        "x = x:{2..3}",
        "y = y:{1,3,5}",
        "b = b:{0..1}",
        "s = s:{1..2}",
        "z = x:{2..3}",
        "xs = x:{2..3} y:{1,3,5}",
      ],
      calls: [
        "int_lin_le([1 -1] [x:{2..3} y:{1,3,5}] -3)",
        "set_in_reif(y:{1,3,5} {1,3,5} b:{0..1})",
        "set_eq(s:{1..2} {1..2})",
      ],
    });
    expect(model.outputs[5].dimensions?.join(" ")).toBe("1,1 0,1");
    expect(model.terms.type(model.outputs[3].terms[0])).toBe(TermType.Set);
    expect(model.constraints.position(1)).toEqual({ line: 15, column: 12 });
  });

  test("keeps the solve item's annotations", () => {
    const model = parseFlatZinc(sample);
    const call = (name: string, ...items: unknown[]) => ({ kind: "call", name, arguments: items });
    const xs = { kind: "terms", terms: model.outputs[5].terms };
    const search = call("int_search", xs, call("input_order"), call("indomain_min"), call("complete"));
    expect(model.goal).toEqual({
      objective: { direction: "minimize", term: model.outputs[1].terms[0] },
      position: { line: 17, column: 1 },
      annotations: [
        call("seq_search", { kind: "list", items: [search] }),
        call(
          "restart_geometric",
          { kind: "float", value: 1.5 },
          { kind: "term", term: model.terms.integerConstant(16) },
        ),
      ],
    });
  });

  test("is the same when read in slices", () => {
    const reader = new ModelReader(sample);
    let slices = 1;
    let model;
    while (!(model = reader.read(1))) slices++;
    expect(slices).toBe(17);
    expect(summary(model)).toEqual(summary(parseFlatZinc(sample)));
  });

  test("holds aliases and array elements to their declared domains", () => {
    const text = "var 1..9: x :: output_var; var int: y :: output_var; array [1..3] of var {2, 4, 20}: a = [x, y, 4];";
    expect(summaryOf(text)).toEqual({ outputs: ["x = x:{2,4}", "y = y:{2,4,20}"], calls: [] });
    expect(summaryOf("var 1..2: x :: output_var; var 3..4: y = x;").outputs).toEqual(["x = x:{}"]);
  });

  test.each([
    "var 1..3: x = 4;",
    "array [1..2] of var {1, 3}: a = [1, 2];",
    "var set of 1..2: s = {3};",
    "var 1..0: x = 1;",
  ])("is unsatisfiable with %s", (text) => expect(summaryOf(text).calls).toEqual(["bool_eq(false true)"]));

  test("may hold the unbounded sets that the compiler writes", () => {
    const text = "var 1..infinity: x; constraint c(x, -infinity..0 union {} union {2} union 5..infinity);";
    expect(summaryOf(text).calls).toEqual(["c(x:{1..Infinity} {-Infinity..0,2,5..Infinity})"]);
  });

  test("may use any name, the largest integers, trailing commas and arrays without a value", () => {
    const text = `var 1..2: constructor; var 3..4: __proto__; var 5..6: 'a é'; array [1..2] of var bool: toString;
      constraint valueOf([constructor, __proto__, 'a é',], toString[2], -9007199254740991, -0, {1, 2,},);`;
    expect(summaryOf(text).calls).toEqual([
      "valueOf([constructor:{1..2} __proto__:{3..4} 'a é':{5..6}] toString:{0..1} -9007199254740991 0 {1..2})",
    ]);
  });
});

describe("the same model comes from", () => {
  const commented = `% café\n${sample}`;
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  test.each<[string, string | Uint8Array]>([
    ["CRLF", commented.replaceAll("\n", "\r\n")],
    ["CR", commented.replaceAll("\n", "\r")],
    ["no final newline", commented.trimEnd()],
    ["a byte-order mark", `\uFEFF${commented}`],
    ["Latin-1", Buffer.from(commented, "latin1")],
    ["UTF-16 LE", utf16(`\uFEFF${commented}`)],
    ["UTF-16 BE", utf16(`\uFEFF${commented}`).swap16()],
    ["UTF-16 LE without a mark", utf16(commented)],
    ["UTF-16 BE without a mark", utf16(commented).swap16()],
  ])("%s", (_, input) => {
    const model = parseFlatZinc(input);
    expect(summary(model)).toEqual(summary(parseFlatZinc(sample)));
    expect(model.constraints.position(1)).toEqual({ line: 16, column: 12 });
  });
});

describe("a fault is located:", () => {
  test.each([
    ["", "1:1: the file ends without a solve item"],
    ["var 1..3: x;\nconstraint int_le(x,", "2:21: expected a value but found the end of the file"],
    ["var 1..3 x;", "1:10: expected ':' but found 'x'"],
    ["var 1..3: x\nsolve satisfy;", "2:1: expected ';' or '=' but found 'solve'"],
    ['include "a.mzn";', "1:1: expected a declaration, a constraint or the solve item but found 'include'"],
    ["solve satisfy; var bool: b;", "1:16: expected the end of the file but found 'var'"],
    ["constraint c([1,,2]);", "1:17: two commas in a row"],
    ["/* é */ constraint c(y);", "1:22: 'y' is not declared"],
    ["var bool: b; var bool: b;", "1:24: 'b' is declared twice"],
    ["var set of float: f;", "1:19: 'f' is a set of floats, which cannot be a variable"],
    [
      "constraint float_le({1.0}, 2.0);",
      "1:12: 'float_le' has a string, a set of floats or a nested array in argument 1, which is not supported",
    ],
    ["int: n = 9007199254740992;", "1:10: the integer '9007199254740992' is outside ±9007199254740991"],
    ["array [1..2] of int: a = [1];", "1:22: 'a' is declared as an array of length 2 but given an array of length 1"],
    ["array [0..1] of int: a = [1, 2];", "1:8: an array's indices must start at 1"],
    ["array [1..1] of int: a = [1]; int: n = a[2];", "1:40: 'a' has no index 2: its indices are 1..1"],
    ["int: a = 1; int: n = a[1];", "1:22: 'a' is not an array"],
    ["var bool: b = 1;", "1:11: 'b' is given a value that is not of its Boolean type"],
    ["float: f = true;", "1:8: 'f' is given a value that is not of its float type"],
    ["var int: x; int: n = x;", "1:18: 'n' is a parameter, but is given a variable"],
    ["int: n;", "1:6: 'n' is a parameter, so it needs a value"],
    [
      "array [1..1] of var int: a :: output_array([1..2]) = [1];",
      "1:26: 'a' has 1 elements, but its output_array annotation has 2",
    ],
    ["int: n = 1 union 2..3;", "1:21: union needs two sets of integers"],
    ["int: n = infinity;", "1:10: expected a value but found 'infinity'"],
    ["solve minimize {1};", "1:18: the objective must be a number"],
    ['solve :: a("b) satisfy;', "1:12: this string is never closed"],
    ["var bool: é;", "1:11: unexpected byte 0xc3"],
    ["array [1..30000001] of int: a", "1:11: past the limit of 30000000 elements in an array"],
    ["array [1..20000000] of var int: a;", "1:33: past the limit of 10000000 variables"],
  ])("%s", (text, fault) => expect(faultOf(text)).toBe(`f:${fault}`));

  test("deep nesting, long names and UTF-32", () => {
    const nested = (depth: number) => `solve :: ${"f(".repeat(depth)}${")".repeat(depth)} satisfy;`;
    expect(faultOf(nested(500))).toBe("none");
    expect(faultOf(nested(100_000))).toMatch(/^f:1:\d+: past the limit of 500 levels of nesting$/);
    expect(faultOf(`var bool: b :: f(${"[".repeat(100_000)}`)).toMatch(/500 levels of nesting$/);
    expect(faultOf(`var bool: ${"b".repeat(100_000)};`)).toBe("f:1:11: past the limit of 65535 bytes in a name");
    expect(faultOf(Uint8Array.of(0xff, 0xfe, 0, 0, 0x25, 0, 0, 0))).toBe("f: the file is in UTF-32; save it as UTF-8");
  });

  test("a short file that multiplies a large domain", () => {
    const evens = Array.from({ length: 10_000 }, (_, index) => 2 * index);
    const fault = faultOf(`var 0..0: x; array [1..2000] of var {${evens}}:\na = [${"x,".repeat(2000)}];`);
    expect(fault).toBe("f:2:1: past the limit of 8000000 runs in all sets and domains with gaps");
  });

  test("in a file that is cut short anywhere", () => {
    for (let end = 0; end < sample.trimEnd().length; end++)
      expect(faultOf(sample.slice(0, end))).toMatch(/^f:\d+:\d+: /);
  });

  test("in a mutated file, unless that is still a model", () => {
    const pieces = sample.match(/\w+|\.\.|::|[^]/g)!;
    const edit = fc.tuple(
      fc.nat(pieces.length),
      fc.nat(3),
      fc.oneof(fc.constantFrom("", ...pieces), fc.string({ unit: "binary" })),
    );
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const mutated = [...pieces];
        for (const [start, count, piece] of edits) mutated.splice(start, count, piece);
        expect(faultOf(`%\n%\n${mutated.join("")}`)).toMatch(/^(none|f:\d+:\d+: [^\n\r]{1,200})$/);
      }),
      { seed: 1, numRuns: 3000 * Number(process.env.TEST_SCALE ?? 1) },
    );
  });
});

test("the default values in a predicate's declaration may be any expression", () => {
  const defaults = ["k+1", "max(k,2)", '"a;b)"', "{1,3} union 7..9", "[i*2 | i in 1..n]", "'a,b'", "-infinity"];
  const parameters = defaults.map((value, index) => `int: p${index} = ${value}`);
  expect(faultOf(`predicate p(var int: x,${parameters.join()});\nsolve satisfy;`)).toBe("none");
  expect(faultOf("predicate p(int: a = );")).toBe("f:1:21: a value is missing");
  expect(faultOf("predicate p(int: a = f(1,\n2)); var 1 x;")).toMatch(/^f:2:12: /);
});

test("every decision of the grammar is LL(1), which the token window relies on", () => {
  expect(readFileSync("src/flatzinc/generated/FlatZincParser.ts", "utf8")).not.toContain("adaptivePredict");
});
