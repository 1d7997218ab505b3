import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/minizinc/paths.js";
import { describeEachMiniZinc, describeInstalled, runModel } from "../support/minizinc.js";

const read = (...path: string[]) => readFileSync(packagePath(...path), "utf8");

describeInstalled("docs/constraints.md", () => {
  const examples = Array.from(read("docs", "constraints.md").matchAll(/```minizinc\n(.*?)```/gs), ([, text]) => text);

  it("has an example for each include file of the family", () => {
    const includes = (text: string) => new Set(text.match(/^include .*/gm));
    expect(includes(examples.join("\n"))).toEqual(includes(read("mzn-lib", "portable", "stretch_globals.mzn")));
  });

  it.for(
    examples.map((text) => [/(stretch|pattern|group|change|sliding|forced|min_size)\w*\(.*\)/.exec(text)![0], text]),
  )("lists the solutions of %s", async ([, text]) => {
    const { stdout } = await runModel(text, { flags: ["-a"] });
    const solutions = stdout.split("\n----------\n").map((lines) => lines.slice(0, -1).replaceAll(";\n", ", "));
    expect(solutions.pop()).toBe("==========");
    expect(solutions.sort()).toEqual(text.match(/(?<=^% ).*/gm)!.sort());
  });
});

describeEachMiniZinc("examples/", (minizinc) => {
  const expected: Record<string, RegExp> = {
    "cyclic.mzn": /^ +Mon .* Sun\n(week \d( +(\.|Early|Late|Night)){7}\n){9}----------\n$/,
    "roster.mzn": /^(\w{3} ( [.DN]){14}\n){3}----------\n$/,
    "soft-ward.mzn": /^(\w+ +[.ELN]{4} \|( [.ELN]{7}){4}\n){8}Runs \d+, .*\n----------\n==========\n$/,
    "ward.mzn": /(\w+( +[.ELN]){14}\n){8}Requests refused: 4 of 14\n----------\n==========\n$/,
  };
  const files = readdirSync(packagePath("examples"));

  const models = minizinc === "installed" ? files.filter((name) => name.endsWith(".mzn")) : ["roster.mzn"];

  it.for(models)("solves %s without a warning", async (name) => {
    const parts = files.filter((file) => file === name || file === name.replace(".mzn", ".dzn"));
    const { stdout, stderr } = await runModel(parts.map((file) => read("examples", file)).join("\n"), { minizinc });
    expect(stderr).toBe("");
    expect(stdout).toMatch(expected[name]);
  });
});

describeEachMiniZinc("the README's first screen", (minizinc) => {
  it("shows examples/roster.mzn and what it prints", async () => {
    const [model, output] = Array.from(read("README.md").matchAll(/```\w+\n(.*?)```/gs), ([, text]) => text);
    expect(model).toBe(read("examples", "roster.mzn"));
    expect((await runModel(model, { minizinc })).stdout).toBe(output);
  });
});
