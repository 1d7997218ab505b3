import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { folderWith, storedRuns } from "../bench/support.js";
import { installedPackage } from "../support/package.js";

it("the installed package runs its own suite, and has the answer checked, with no MiniZinc on the PATH", async () => {
  const folder = folderWith();
  const part = ["--instance", "workers12", "--entrant", "ts-stretch"];
  const command = [installedPackage().bin("ts-stretch"), "bench", ...part, "--time-limit", "30000"];
  await promisify(execFile)(process.execPath, command, { cwd: folder, env: { PATH: "", HOME: folder } });
  const runs = storedRuns(folder).map(({ entrant, status, check }) => [
    entrant.name,
    entrant.webAssembly,
    status,
    check,
  ]);
  expect(runs).toEqual([["ts-stretch", false, "SATISFIED", { verdict: "accepted", solver: "gecode" }]]);
});
