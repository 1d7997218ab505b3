import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { folderWith, storedRuns } from "../bench/support.js";
import { installedPackage } from "../support/package.js";

it("the installed package races its own suite with no MiniZinc on the PATH", async () => {
  const folder = folderWith();
  const part = ["--instance", "workers12", ...["ts-stretch", "gecode"].flatMap((name) => ["--entrant", name])];
  const command = [installedPackage().bin("ts-stretch"), "bench", ...part, "--time-limit", "30000", "--jobs", "2"];
  await promisify(execFile)(process.execPath, command, { cwd: folder, env: { PATH: "", HOME: folder } });
  const runs = storedRuns(folder).map(({ entrant, status, check }) => [
    entrant.name,
    entrant.webAssembly,
    status,
    check,
  ]);
  expect(runs).toEqual([
    ["gecode", true, "SATISFIED", { verdict: "accepted", solver: "chuffed" }],
    ["ts-stretch", false, "SATISFIED", { verdict: "accepted", solver: "gecode" }],
  ]);
});
