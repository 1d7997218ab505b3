import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/minizinc/paths.js";
import { describeEachMiniZinc, describeInstalled } from "../support/minizinc.js";
import { workspace } from "../support/workspace.js";

const matches = (svg: string, pattern: RegExp) => [...svg.matchAll(pattern)].map(([, content]) => content);
const labelsOf = (svg: string) => matches(svg, /text-anchor="end"[^>]*>([^<]*)/g);
const blocksOf = (svg: string) => matches(svg, /<title>([^<]*)/g);

/** Its sequences are slices, an expression under reification, and a local variable. It has one solution. */
const model = `
  include "stretch_globals.mzn";
  enum Person = {Ada, 'Bo <b>'};
  enum Shift = {Day, 'R&R'};
  array[Shift] of Shift: other = ['R&R', Day];
  array[Person, 1..4] of var Shift: roster;
  var bool: holds;
  array[1..2] of var opt 1..2: spare; constraint absent(spare[1]) /\\ spare[2] = 2;
  array[1..2] of var bool: works; constraint stretch_path(works, [true], [0], [0]);
  constraint forall(p in Person)(
    stretch_path(roster[p, ..], [Day, 'R&R'], [1, 3], [1, 3]) /\\ stretch_path_open(roster[p, ..], [Day], [1], [4]));
  constraint roster[Ada, 1] = Day /\\ roster['Bo <b>', 1] != Day;
  constraint holds <-> stretch_path([other[roster[Ada, d]] | d in 1..3], [Day], [2], [2]);
  constraint let { array[0..2] of var 7..8: hidden } in
    stretch_circuit(hidden, [7, 8], [2, 1], [2, 1]) /\\ hidden[1] = 8;`;

describeEachMiniZinc("ts-stretch solve --picture", (minizinc) => {
  it("draws each sequence once, with the model's names, and prints what it would without", async () => {
    const user = workspace({ "model.mzn": model }, minizinc);
    const result = await user.run(["solve", "model.mzn", "--verify", "--picture", "out.svg"]);
    expect(result).toEqual(await user.run(["solve", "model.mzn", "--verify"]));
    expect(result.stdout).toContain("holds = true;\nspare = [<>, 2];");
    const svg = user.read("out.svg");
    expect(labelsOf(svg)).toEqual([
      "works",
      "roster[Ada, ..]",
      "roster[Bo &#60;b&#62;, ..]",
      "sequence 4",
      "sequence 5",
    ]);
    expect(blocksOf(svg)).toEqual([
      "false: 2 from position 1",
      ...["Day: 1 from position 1", "R&#38;R: 3 from position 2"],
      ...["R&#38;R: 3 from position 1", "Day: 1 from position 4"],
      ...["R&#38;R: 1 from position 1", "Day: 2 from position 2"],
      ...["8: 1 from position 2", "7: 2 from position 3", "7: 2 from position 3"],
    ]);
    expect(user.leftovers()).toEqual([]);
  });
});

describeInstalled("ts-stretch solve --picture", () => {
  it.each([
    ["var 1..2: x; constraint x > 2;", "there is no solution to draw"],
    ["array[1..2] of var 1..2: x;", "the model has no stretch constraint"],
  ])("says why it draws nothing for %s", async (text, reason) => {
    const user = workspace({ "model.mzn": text });
    const { stderr } = await user.run(["solve", "model.mzn", "--verify", "--picture", "out.svg"]);
    expect(stderr).toContain(`out.svg was not written: ${reason}`);
    expect(existsSync(user.path("out.svg"))).toBe(false);
  });
});

// Given back as a constraint, so that this holds whichever solution the search finds first.
it("docs/roster.svg, which `npm run picture` makes, is a solution of its example as it is drawn today", async () => {
  const svg = readFileSync(packagePath("docs", "roster.svg"), "utf8");
  const shifts = blocksOf(svg).flatMap((block) => {
    const [shift, span] = block.split(": ");
    return Array(parseInt(span)).fill(shift);
  });
  const user = workspace({ "shown.mzn": `constraint array1d(roster) = [${shifts}];` });
  await user.run(["solve", packagePath("examples", "roster.mzn"), "shown.mzn", "--verify", "--picture", "a.svg"]);
  expect(user.read("a.svg")).toBe(svg);
});
