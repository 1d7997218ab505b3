import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { digestPaths, withLocalIncludes } from "../../src/bench/digest.js";
import { parseEntrant, readSuite } from "../../src/bench/suite.js";
import { packagePath } from "../../src/minizinc/paths.js";
import { fixtures, folderWith } from "./support.js";

describe("a suite file", () => {
  it("of version 1 still opens", () => {
    const at = (path: string) => join("/data", path);
    const roster = { model: "roster", libraries: [at("shared")] };
    expect(readSuite(join(fixtures, "suite-v1.json"), "/data")).toEqual({
      timeLimit: 5000,
      memoryLimit: 2000,
      entrants: [
        { name: "native", solver: "ts-stretch", flags: ["-f"] },
        { name: "own", solver: at("own.msc"), flags: [], libraries: [at("direct")], optional: true },
      ],
      instances: [
        { ...roster, name: "small", files: [at("roster/model.mzn"), at("roster/small.dzn")] },
        { ...roster, name: "large", files: ["roster/model.mzn", "ward.dzn", "may.json"].map(at), reference: 607 },
        { model: "puzzle", name: "puzzle", files: [at("puzzle.mzn")], libraries: [] },
      ],
    });
  });

  const models = [{ model: "a.mzn" }];
  it.each([
    ['{"version": 1,', /suite\.json: not valid JSON/],
    ["null", /expected a JSON object with "version": 1/],
    [{ version: 2, models }, /format version 2.*upgrade/],
    [{ version: 1 }, /suite\.json: models: /],
    [{ version: 1, models, timelimit: 5 }, /Unrecognized key: "timelimit"/],
    [{ version: 1, models, timeLimit: 0 }, /timeLimit: /],
    [{ version: 1, models, entrants: [{ name: "a", solver: "b", flags: "-f" }] }, /entrants\[0\]\.flags: .*array/],
    [{ version: 1, models, entrants: [{ name: "a\nb", solver: "b" }] }, /entrants\[0\]\.name: .*one line/],
    [{ version: 1, models: [{ model: "a.mzn", instances: ["a", {}] }] }, /models\[0\]\.instances\[1\]\.data: /],
  ])("%j is refused with its place and cause", (content, message) => {
    expect(() => readSuite(join(folderWith({ "suite.json": content }), "suite.json"))).toThrow(message);
  });

  it("may begin with a byte-order mark", () => {
    const folder = folderWith({ "suite.json": `\ufeff${JSON.stringify({ version: 1, models })}` });
    expect(readSuite(join(folder, "suite.json")).instances[0].files).toEqual([join(folder, "a.mzn")]);
  });

  it("of the full comparison has its 60 instances and 8 entrants", () => {
    const { instances, entrants } = readSuite(packagePath("bench", "full.json"));
    expect([instances.length, entrants.length]).toEqual([60, 8]);
  });
});

it("an entrant's flags begin at the first dash after a blank", () => {
  expect(parseEntrant("ts-stretch -f  -p 2")).toMatchObject({ solver: "ts-stretch", flags: ["-f", "-p", "2"] });
  expect(parseEntrant("my solvers/a-b.msc")).toMatchObject({ solver: "my solvers/a-b.msc", flags: [] });
});

it("a model's fingerprint follows its includes, and not its place", () => {
  const fingerprint = (included: string) => {
    const folder = folderWith({ "a.mzn": 'include "b.mzn"; include "globals.mzn";', "b.mzn": included });
    return digestPaths(withLocalIncludes([join(folder, "a.mzn")]));
  };
  expect(fingerprint('include "a.mzn";')).toBe(fingerprint('include "a.mzn";'));
  expect(fingerprint("int: n = 1;")).not.toBe(fingerprint("int: n = 2;"));
});
