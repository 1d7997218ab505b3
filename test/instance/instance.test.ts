import { describe, expect, it } from "vitest";
import { cleanData } from "../../src/instance/data-files.js";
import { decodeFile } from "../../src/instance/decode.js";
import { Outline } from "../../src/instance/outline.js";
import { dataFilesOf } from "../../src/instance/values.js";

function outlineOf(model: string, data: Record<string, string> = {}) {
  const files = Object.entries({ "model.mzn": model, ...data }).map(([name, text]) => ({ name, text }));
  return new Outline({ files, included: [], includeFolders: [] });
}

describe("an outline", () => {
  it("finds the declarations among comments, strings, functions and aliases", () => {
    const outline = outlineOf(`% int: no;
      type Row = array[d in Day] of var opt Shift; /* var int: neither; */ Row: 'the row';
      string: s = "a; \\(let { int: k = 1; } in "b); int: c;") var int: d;";
      function var int: f(int: x) = x; constraint let { var int: local; } in local = 1;
      array[1..max(2, 3), int] of var set of 1..3: sets :: no_output; var int: total :: output = 3; var bool: last`);
    expect([...outline.declarations.keys()]).toEqual(["the row", "s", "sets", "total", "last"]);
    expect(outline.declarations.get("the row")).toMatchObject({
      indexSets: ["Day"],
      isOptional: true,
      domain: "Shift",
    });
    expect(outline.declarations.get("sets")).toMatchObject({ indexSets: ["1..max(2, 3)", "int"], isSet: true });
    expect(outline.outputs().map(({ name }) => name)).toEqual(["the row", "total", "last"]);
  });

  it("slices out what a set depends on, and leaves it in its place", () => {
    const outline = outlineOf("int: n; int: m;\nconstraint n > m;\nset of int: Day = 1..n; enum E = {A, B};", {
      "d.json": '{"m": [1, 2], "n": 7}',
    });
    const texts = outline.slice(["Day", "A..A"]).files.map(({ text }) => text.replace(/ +/g, " "));
    expect(texts).toEqual(["int: n; \n \nset of int: Day = 1..n; enum E = {A, B};", '{"n": 7}']);
    expect(outlineOf("int: n; set of int: Day = 1..n;").canEvaluate("Day")).toBe(false);
  });
});

describe("a file that is not in UTF-8", () => {
  async function decode(hex: string, encoding?: string) {
    const warnings: string[] = [];
    const bytes = Buffer.concat([Buffer.from("n = 1;\nP = {'"), Buffer.from(hex, "hex"), Buffer.from("'};")]);
    const text = await decodeFile({ name: "a.dzn", bytes }, { encoding, warn: (warning) => warnings.push(warning) });
    return { name: text.split("'")[1], warning: warnings.join() };
  }

  it.for([
    ["windows-1251", "c8e2e0ed20cfe5f2f0eee2", "Иван Петров"],
    ["gb18030", "d5c5ceb020cdf5b7bc20c0eec4c8", "张伟 王芳 李娜"],
    ["shift_jis", "93639286208db293a12082b382ad82e7", "田中 佐藤 さくら"],
    ["euc-kr", "b1e8b9cec1d820c0ccbcadbfac", "김민준 이서연"],
    ["windows-1250", "a3756b61737a20506177b36f77736b69", "Łukasz Pawłowski"],
  ])("is read as %s, which is said", async ([encoding, hex, name]) => {
    expect(await decode(hex)).toEqual({
      name,
      warning: expect.stringMatching(`^a.dzn: .* read as ${encoding}, so that line 2 is .*${name}`),
    });
  });

  it("is read in silence if it is Western, or its encoding is given", async () => {
    expect(await decode("5a6feb204f924e65696c208035")).toEqual({ name: "Zoë O’Neil €5", warning: "" });
    expect(await decode("44766ff8e16b", "windows-1250")).toEqual({ name: "Dvořák", warning: "" });
    await expect(decode("f8", "klingon")).rejects.toThrow('a.dzn: "klingon" is not the name of an encoding');
  });

  it("keeps its UTF-8 round a stray byte", async () => {
    expect(await decode("5a6fc3ab204a6f73e9")).toEqual({
      name: "Zoë José",
      warning: expect.stringContaining("line 2 has a byte"),
    });
  });
});

describe("data", () => {
  const outline = outlineOf(
    "enum P; int: n; set of int: D = 1..n; array[P, D] of D: x; opt int: o; float: f; array[P] of var P: v;",
  );
  const clean = (name: string, text: string) => cleanData({ name, text }, outline).text;

  it("in JSON loses the escapes and exponents that MiniZinc 2.6 does not know", () => {
    expect(
      clean("a.json", String.raw`{"P": ["Zo\u00eb \ud83d\ude00\/", "\u0022\\u00eb"], "o": null, "f": 1e-05}`),
    ).toBe(String.raw`{"P": ["Zoë 😀/", "\"\\u00eb"], "o": null, "f": 0.00001}`);
  });

  it.for(["7.0", '"7"', "null"])("in JSON with %s for an integer is refused by its field", (value) => {
    expect(() => clean("a.json", `{"n": ${value}}`)).toThrow(`a.json: "n" must be an integer, but is ${value}`);
    expect(() => clean("a.json", `{"x": [[1], [${value}]]}`)).toThrow('a.json: "x"[1][0] must be an integer');
  });

  it("that was saved from a run gives its last solution", () => {
    const words = (name: string, text: string) => clean(name, text).replace(/\s+/g, "");
    expect(
      words("a.dzn", "n = 1;\n_objective = 1;\n----------\nn = 2;\n_objective = 2;\n----------\n==========\n"),
    ).toBe("n=2;");
    expect(
      words("a.json", '{\n  "n" : 1\n}\n----------\n{\n  "n" : 2,\n  "_objective" : 2\n}\n----------\n==========\n'),
    ).toBe('{"n":2}');
    expect(words("a.dzn", "n = 1;\n----------\nf = 2.0;\n")).toBe("n=1;f=2.0;");
    expect(() => clean("a.dzn", "=====UNKNOWN=====\n")).toThrow("a.dzn: this is saved output without a solution");
  });

  it.for([
    [{ m: 1 }, "data.m: the model declares nothing of this name"],
    [{ n: 1.5 }, "data.n must be an integer, but is 1.5"],
    [{ x: [[1], [1, 2]] }, "data.x[1] has 2 elements, but the arrays before it have 1"],
    [{ v: [1] }, "data.v[0] must be a member of P, but is 1"],
  ] as const)("from a program is refused as %j", ([data, message]) => {
    expect(() => dataFilesOf(data, outline)).toThrow(message);
  });
});
