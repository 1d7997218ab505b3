import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { endlessCompilation, endlessEnumeration, endlessOptimisation } from "../support/endless.js";
import { describeEachMiniZinc, describeInstalled } from "../support/minizinc.js";
import { workspace } from "../support/workspace.js";

const BYTE_ORDER_MARK = "\ufeff";
const utf16 = (text: string) => Buffer.from(BYTE_ORDER_MARK + text, "utf16le");

describeEachMiniZinc("ts-stretch solve", (minizinc) => {
  it("reads models, includes and data in any common encoding", async () => {
    const files = {
      "models/plan.mzn": utf16(
        'include "stretch_path.mzn"; include "../near.mzn"; include "far.mzn";\r\n' +
          "array[1..n] of var 1..2: x; constraint stretch_path(x, [1, 2], [low, low], [high, high]) /\\ x[1] = first;" +
          'output ["\\(x) " ++ title];',
      ),
      "near.mzn": "% Lines end in CR\rint: n; int: low;\r",
      "my lib/far.mzn": `${BYTE_ORDER_MARK}int: high; int: first; string: title;`,
      "LATIN.DZN": Buffer.from('title = "caf\xe9"; % \xe0 la carte', "latin1"),
      "big-endian.json": utf16('{"n": 4}').swap16(),
      "-dash.dzn": "first = 2;",
    };
    const user = workspace(files, minizinc);
    const flags = ["-a", "--verify", "-D", "low = 2", "-D", "high = 3", "-I", "my lib"];
    const result = await user.run([
      "solve",
      ...flags,
      "models/plan.mzn",
      "LATIN.DZN",
      "big-endian.json",
      "./-dash.dzn",
    ]);
    expect(result).toEqual({ code: 0, stdout: "[2, 2, 1, 1] café\n----------\n==========\n", stderr: "" });
    expect(user.leftovers()).toEqual([]);
  });

  it("names the user's own file in an error", async () => {
    const user = workspace({ "bad.mzn": `${BYTE_ORDER_MARK}\nvar 1..m: x;` }, minizinc);
    const { code, stderr } = await user.run(["solve", "bad.mzn"]);
    expect(code).toBe(1);
    expect(stderr.split("\n")).toContain(`${user.path("bad.mzn")}:2.8`);
    expect(user.leftovers()).toEqual([]);
  });

  it("fails when the solver refuses the model", async () => {
    const user = workspace({ "float.mzn": "var 0.0..1.0: share; constraint share > 0.5;" }, minizinc);
    const { code, stdout, stderr } = await user.run(["solve", "float.mzn"]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: "=====ERROR=====\n" });
    expect(stderr).toContain("share");
  });

  it("counts compiling towards the time limit", async () => {
    const user = workspace({ "slow.mzn": endlessCompilation }, minizinc);
    expect(await user.run(["solve", "slow.mzn", "-t", "400"])).toMatchObject({
      code: 0,
      stdout: "=====UNKNOWN=====\n",
    });
    expect(user.leftovers()).toEqual([]);
  });

  const signal = minizinc === "installed" ? "SIGINT" : "SIGTERM";
  it(`prints solutions as they are found, and stops at ${signal}`, async () => {
    const user = workspace({ "holes.mzn": endlessOptimisation }, minizinc);
    const { child, result } = user.start(["solve", "holes.mzn", "-i", "--verify"]);
    await once(child.stdout, "data");
    expect(user.leftovers()).not.toEqual([]);
    child.kill(signal);
    const code = signal === "SIGINT" ? 130 : 143;
    expect(await result).toEqual({ code, stdout: "holes = 40\n----------\n", stderr: "" });
    expect(user.leftovers()).toEqual([]);
  });

  it("ends quietly when its reader goes away", async () => {
    const user = workspace({ "many.mzn": endlessEnumeration }, minizinc);
    const { child, result } = user.start(["solve", "many.mzn", "-a", "--verify"]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await result).toMatchObject({ code: 0, stderr: "" });
    await expect.poll(user.leftovers).toEqual([]);
  });
});

describeInstalled("the flags of ts-stretch solve", () => {
  it("reach the solver", async () => {
    const user = workspace({
      "up.mzn": "var 1..9: x; solve :: int_search([x], input_order, indomain_min) maximize x;",
    });
    const flags = "-i -n 2 -f -s -v -r 7 -p 1 -t 99999999999 --stretch regular --verify --output-mode json";
    const { code, stdout, stderr } = await user.run(["solve", "up.mzn", ...flags.split(" ")]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/"x" : \d/);
    const [, passed] = /parameters: (.*)/.exec(stderr)!;
    for (const flag of ["-i", "-n2", "-f", "-s", "-v", "-r 7", "-p 1", "--stretch regular", "--verify"]) {
      expect(` ${passed}`).toContain(` ${flag} `);
    }
  });

  it("stop at one solution under -a -n 1", async () => {
    const { stdout } = await workspace({ "x.mzn": "var 1..9: x;" }).run([
      "solve",
      "x.mzn",
      "-a",
      "-n",
      "1",
      "--verify",
    ]);
    expect(stdout).toMatch(/^x = \d;\n-{10}\n$/);
  });
});

describeInstalled("the output of ts-stretch solve", () => {
  const files = {
    "model.mzn": `enum Person; array[Person, 1..2] of var 0..1: x; constraint forall(p in Person)(x[p, 1] < x[p, 2]);
      solve minimize count(array1d(x), 1); output ["\\(Person)"];`,
    "data.json": String.raw`{"Person": ["Zo\u00eb", "Jo"]}`,
  };
  const solve = (user: ReturnType<typeof workspace>, flags: string) =>
    user.run(["solve", "model.mzn", "data.json", ...flags.split(" ")]);

  it.for(["dzn", "json"])("in the mode %s is the same beside a sheet, and reads back", async (mode) => {
    const user = workspace(files);
    await solve(user, `--output-mode ${mode} --output-objective -o saved.${mode}`);
    const { stdout } = await solve(user, `saved.${mode} --output-mode ${mode} --output-objective -o x.csv`);
    expect(stdout).toMatch(/_objective[^]*=====/);
    expect(stdout).not.toMatch(/_output|ts-stretch/);
    expect(user.read("x.csv")).toBe("Person,1,2\nZoë,0,1\nJo,0,1\n");
  });

  it("as a stream is the same beside a picture, and the cost follows by row", async () => {
    const user = workspace(files);
    const plain = await solve(user, "--json-stream");
    const { stdout } = await solve(user, "--json-stream --picture x.svg --explain");
    expect(stdout.slice(0, plain.stdout.length)).toBe(plain.stdout);
    expect(JSON.parse(stdout.slice(plain.stdout.length)).explanation.rows).toEqual([
      { row: "Zoë", cost: 1 },
      { row: "Jo", cost: 1 },
    ]);
    expect(user.read("x.svg")).toContain("Zoë");
  });

  it("under -c is FlatZinc beside the model", async () => {
    const user = workspace(files);
    expect(await solve(user, "-c")).toEqual({ code: 0, stdout: "", stderr: "" });
    expect([user.read("model.fzn"), user.read("model.ozn")]).toEqual([
      expect.stringContaining("solve"),
      expect.stringContaining("output"),
    ]);
  });
});

describe("ts-stretch solve refuses", () => {
  it.each([
    ["missing.mzn", "missing.mzn: there is no such file"],
    ["home", "home: this is not a file"],
    [
      "x.mzn data.xls",
      "data.xls: the name of a model must end in .mzn, and that of data in .dzn, .json, .csv or .xlsx",
    ],
    ["x.mzn wide.dzn", "wide.dzn: the file is in UTF-32; save it as UTF-8"],
    ["x.mzn -I nowhere", "nowhere: there is no such folder"],
    ["--picture x.mzn x.mzn", "x.mzn: a picture's name must end in .svg"],
    ["x.mzn --picture nowhere/x.svg", "nowhere/x.svg: its folder is missing or cannot be written to"],
  ])("%s", async (commandLine, message) => {
    const user = workspace({ "x.mzn": "var 1..2: x;", "data.xls": "", "wide.dzn": Buffer.from([0xff, 0xfe, 0, 0]) });
    const { code, stdout, stderr } = await user.run(["solve", ...commandLine.split(" ")]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
    expect(stderr.replace(user.path("/"), "")).toBe(`ts-stretch: ${message}\n`);
    expect(user.leftovers()).toEqual([]);
  });
});
