import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/minizinc/paths.js";
import { endlessOptimisation } from "../support/endless.js";
import { describeInstalled } from "../support/minizinc.js";
import { workspace } from "../support/workspace.js";

const read = (...path: string[]) => readFileSync(packagePath(...path), "utf8");
const SMALL = `enum Person = {Ida, Jo}; enum Shift = {Off, Work}; array[Person, 1..2] of var Shift: roster;
constraint :: "cover" forall(d in 1..2)(exists(p in Person)(roster[p, d] = Work));
solve minimize sum(p in Person, d in 1..2)([2, 3][p] * (roster[p, d] = Work));`;

describeInstalled("ts-stretch solve --explain", () => {
  it("prints what the manual shows for a conflict, and is hinted at without the flag", async () => {
    const names = ["examples/ward.mzn", "examples/ward-clash.dzn"];
    const user = workspace(Object.fromEntries(names.map((name) => [name, read(name)])));
    const plain = await user.run(["solve", ...names]);
    expect(plain).toEqual({
      code: 0,
      stdout: "=====UNSATISFIABLE=====\n",
      stderr: expect.stringMatching(/^.*--explain.*\n$/),
    });
    const { code, stdout, stderr } = await user.run(["solve", ...names, "--explain"]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(read("docs", "explain.md")).toContain(`--explain\n${stdout}\`\`\``);
    expect(user.leftovers()).toEqual([]);
  });

  it("finds a clash that the model's own search never gets to", async () => {
    const model = `array[1..30] of var 1..29: hole; var bool: spare; array[1..3] of var bool: x;
      constraint forall(i, j in 1..30 where i < j)(spare \\/ hole[i] != hole[j]);
      constraint forall(i, j in 1..3 where i < j)(x[i] != x[j]);
      solve :: int_search([spare] ++ hole, input_order, indomain_min) satisfy;`;
    const user = workspace({ "model.mzn": model });
    const { child, result } = user.start(["solve", "model.mzn", "--explain"]);
    child.stdout.on("data", (text) => text.includes("These rules") && child.kill("SIGINT"));
    expect((await result).stdout).toMatch(/^=====UNSATISFIABLE=====\n\nThese rules.*\n\n {2}model.mzn:3:/);
    expect(user.leftovers()).toEqual([]);
  });

  it("names the cells of a sheet, as data", async () => {
    const user = workspace({ "model.mzn": SMALL, "roster.csv": ",1,2\nIda,,Off\nJo,Work,Off\n" });
    const { stdout, stderr } = await user.run("solve model.mzn roster.csv --explain --output-mode json".split(" "));
    expect(stderr).toBe("");
    const { rules, minimal, wayOut } = JSON.parse(stdout.replace("=====UNSATISFIABLE=====", ""));
    expect(rules.map(({ name, file }: Record<string, string>) => [name, file])).toEqual([
      ["cover", "model.mzn"],
      [expect.stringMatching(/roster\.csv.*C2/), undefined],
      [expect.stringMatching(/roster\.csv.*C3/), undefined],
    ]);
    expect([minimal, wayOut.length]).toEqual([true, 1]);
  });

  it("explains a cost in each output mode, and keeps data readable", async () => {
    const user = workspace({ "model.mzn": SMALL });
    const run = (...flags: string[]) => user.run(["solve", "model.mzn", "--explain", ...flags]);
    expect((await run()).stdout).toMatch(/==========\n\nThe cost of 4 [^]*\n {2}4 {2}Ida\n {2}0 {2}Jo\n$/);
    expect((await run("--output-mode", "dzn")).stdout).toMatch(/\n% {3}4 {2}Ida\n/);
    const csv = await run("--output-mode", "csv");
    expect([csv.stdout.includes("cost"), csv.stderr.includes("4  Ida")]).toEqual([false, true]);
    const { stdout } = await run("--json-stream");
    const { type, explanation } = JSON.parse(stdout.trimEnd().split("\n").at(-1)!);
    expect([type, explanation.cost, explanation.rows[0]]).toEqual(["explanation", 4, { row: "Ida", cost: 4 }]);
  });

  it("explains the best cost so far when the search is stopped", async () => {
    const user = workspace({ "model.mzn": endlessOptimisation });
    const { child, result } = user.start(["solve", "model.mzn", "--explain", "-i"]);
    await once(child.stdout, "data");
    child.kill("SIGINT");
    const { code, stdout } = await result;
    expect([code, stdout]).toEqual([130, expect.stringContaining("----------\n\nThe cost of 40 is made of")]);
    expect(user.leftovers()).toEqual([]);
  });
});
