import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { workspace } from "../support/workspace.js";

it("installs without a MiniZinc, with a hint, and uninstalls", async () => {
  const user = workspace({}, "embedded");
  const file = user.path("home/.minizinc/solvers/ts-stretch.msc");
  const { code, stdout, stderr } = await user.run(["install"]);
  expect({ code, stdout }).toEqual({ code: 0, stdout: `Wrote ${file}\n` });
  expect(stderr).toContain("No minizinc is on the PATH");
  expect(existsSync(file)).toBe(true);

  expect(await user.run(["uninstall"])).toEqual({ code: 0, stdout: `Removed ${file}\n`, stderr: "" });
  expect(existsSync(file)).toBe(false);
  expect(await user.run(["uninstall"])).toMatchObject({ code: 0, stdout: `Nothing to remove: there is no ${file}\n` });
});

it("says in one line when it cannot write", async () => {
  const { code, stderr } = await workspace({ "home/.minizinc": "a file" }, "embedded").run(["install"]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^ts-stretch: .*\.minizinc.*\n$/);
});
