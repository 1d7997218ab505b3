import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { packagePath } from "../../src/minizinc/paths.js";
import { describeInstalled } from "../support/minizinc.js";
import { installedPackage } from "../support/package.js";
import { workspace } from "../support/workspace.js";

const files = {
  "model.mzn": `include "stretch_path.mzn"; array[1..5] of var 1..2: x;
    constraint stretch_path(x, [1, 2], [2, 3], [2, 3]) /\\ x[1] = 1;
    enum Person = {Ada}; output ["\\(p) \\(x)" | p in Person];`,
};
const solved = { code: 0, stdout: "Ada [1, 1, 2, 2, 2]\n----------\n==========\n" };
const command = installedPackage().bin("ts-stretch");

it("solves and draws with only Node on the PATH", async () => {
  const user = workspace(files, "embedded");
  expect(await user.run(["solve", "model.mzn", "-a", "--verify", "--picture", "x.svg"], command)).toMatchObject(solved);
  expect(user.read("x.svg")).toContain("2: 3 from position 3");
  expect((await user.run(["automaton", "1:2..2"], command)).stdout).toContain("<svg");
});

describeInstalled("the installed package", () => {
  it("is known to MiniZinc from install until uninstall", async () => {
    const user = workspace(files);
    const drive = () => user.run(["--solver", "ts-stretch", "-a", "--verify", "model.mzn"], "minizinc");
    expect(await user.run(["install"], command)).toMatchObject({ code: 0, stderr: "" });
    expect(await drive()).toMatchObject(solved);
    await user.run(["uninstall"], command);
    expect((await drive()).stderr).toContain("no solver with tag ts-stretch");
  });

  it("lends its library to Gecode", async () => {
    const user = workspace(files);
    const library = (await user.run(["libdir"], command)).stdout.trim();
    const commandLine = ["--solver", "gecode", "-G", "std", "-I", library, "-a", "model.mzn"];
    expect(await user.run(commandLine, "minizinc")).toMatchObject(solved);
  });
});

// npm installs every development tool to build the last commit, so only the longer runs include this.
it.runIf(Number(process.env.TEST_SCALE) > 1)("installs from a git URL", async () => {
  const user = workspace({ ...files, "package.json": "{}" }, "embedded");
  const url = `git+${pathToFileURL(packagePath())}`;
  execFileSync("npm", ["install", "--prefer-offline", url], { cwd: user.path("."), stdio: "pipe" });
  const result = await user.run(["solve", "model.mzn", "-a", "--verify"], user.path("node_modules/.bin/ts-stretch"));
  expect(result).toMatchObject(solved);
  await user.run(["playground", "--out", "site"], user.path("node_modules/.bin/ts-stretch"));
  expect(user.read("site/compiler-files.js")).toContain("noInitialRun");
});
