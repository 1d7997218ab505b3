import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ResultFolder } from "../../src/bench/results/folder.js";
import { mergeFolders } from "../../src/bench/results/merge.js";
import type { RunRecord } from "../../src/bench/results/record.js";
import { resume } from "../../src/bench/results/resume.js";
import { compare } from "../../src/bench/scoring/comparison.js";
import { fixtures, folderWith, run } from "./support.js";

function folderOf(...records: RunRecord[]) {
  const folder = ResultFolder.openOrCreate(folderWith());
  for (const record of records) folder.store(record);
  return folder;
}

const plan = (...records: RunRecord[]) => records.map((header) => ({ header }));
const names = (folder: ResultFolder) =>
  folder.read().map(({ entrant, instance }) => `${entrant.name} ${instance.name}`);
const a = run("a");
const rebuilt = { ...a, entrant: { ...a.entrant, build: "b2" } };
const longer = { ...run("b"), settings: { ...a.settings, timeLimit: 20_000 } };

describe("a result folder", () => {
  it("of version 1 still opens", () => {
    const { runs } = compare(ResultFolder.open(join(fixtures, "results-v1")).read());
    expect(runs.map((each) => [each.entrant.name, each.status, each.check?.verdict, each.failure])).toEqual([
      ["gecode", "OPTIMAL_SOLUTION", "accepted", undefined],
      ["invalid", "SATISFIED", "rejected", undefined],
      ["hog", "ERROR", undefined, "out-of-memory"],
    ]);
    expect(runs[0].objectives.at(-1)?.[1]).toBe(9);
  });

  it("keeps apart names that a file system would not", () => {
    const entrants = ["a b", "a/b", "A B", "../../a b", "é", "x".repeat(400)];
    const stored = folderOf(...entrants.map((name) => run(name))).read();
    expect(stored.map(({ entrant }) => entrant.name).sort()).toEqual(entrants.sort());
  });

  it.each([
    [{ ...a, version: 2 }, /bad\.json: has format version 2/],
    [{ ...a, status: "FINE" }, /bad\.json: status: /],
    [a, /bad\.json: holds the run model-one-a/],
  ])("names a file that it cannot take (%#)", (content, message) => {
    const folder = folderOf();
    writeFileSync(join(folder.path, "runs", "bad.json"), JSON.stringify(content));
    expect(() => folder.read()).toThrow(message);
  });
});

describe("resuming", () => {
  it("leaves only the missing runs, and takes up a new reference value", () => {
    const folder = folderOf(a, run("b"));
    const runs = plan(run("a", { reference: 7 }), run("a", { reference: 7, repetition: 2 }));
    expect(resume(folder, runs, false).pending).toEqual([runs[1]]);
    expect(folder.read().map(({ instance }) => instance.reference)).toEqual([7, 7]);
  });

  it.each([
    [rebuilt, /runs of "a" with another build of the solver \(b1, not b2\).*--redo/],
    [{ ...a, entrant: { ...a.entrant, flags: ["-f"] } }, /other flags/],
    [{ ...a, entrant: { ...a.entrant, librariesDigest: "l2" } }, /other libraries/],
    [{ ...run("b"), instance: { ...a.instance, digest: "d2" } }, /"model\/one" with another model or other data/],
    [longer, /another time limit \(10000 ms, not 20000 ms\)/],
    [{ ...a, settings: { ...a.settings, minizinc: "2.10.0" } }, /another MiniZinc/],
  ])("refuses to mix runs that were made differently (%#)", (planned, message) => {
    expect(() => resume(folderOf(a), plan(planned), false)).toThrow(message);
  });

  it("with redo sets aside every run of a changed entrant, and keeps the others", () => {
    const folder = folderOf(a, run("a", { instance: "two" }), run("b"));
    const { pending, replaced } = resume(folder, plan(rebuilt), true);
    expect(pending).toHaveLength(1);
    expect(names(folder)).toEqual(["b one"]);
    expect(readdirSync(replaced!.place)).toHaveLength(2);
  });

  it("with redo repeats only the chosen runs of an unchanged entrant, and never changes the limits", () => {
    const folder = folderOf(a, run("a", { instance: "two" }));
    expect(() => resume(folder, plan(longer), true)).toThrow(/another time limit/);
    expect(resume(folder, plan(a), true).pending).toHaveLength(1);
    expect(names(folder)).toEqual(["a two"]);
  });
});

describe("merging", () => {
  it("keeps the first of two measurements, and does not count a copy as one", () => {
    const sources = [folderOf(a), folderOf(a, run("b")), folderOf(run("b", { startedAt: "later", answerTime: 5 }))];
    const { folder, duplicates } = mergeFolders(
      sources.map(({ path }) => path),
      folderWith(),
    );
    expect(folder.read().map(({ answerTime }) => answerTime)).toEqual([1000, 1000]);
    expect(duplicates).toBe(1);
  });

  it("writes nothing if a source was made differently", () => {
    const target = folderOf();
    expect(() => mergeFolders([folderOf(a).path, folderOf(rebuilt).path], target.path)).toThrow(/another build/);
    expect(() => mergeFolders([folderOf(a).path, folderWith()], target.path)).toThrow(/not a result folder/);
    expect(names(target)).toEqual([]);
  });
});
