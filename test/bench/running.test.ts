import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { Entrant } from "../../src/bench/running/entrants.js";
import { schedule } from "../../src/bench/running/race.js";
import { Transcript } from "../../src/bench/running/transcript.js";
import { folderWith } from "./support.js";

describe("an entrant", () => {
  function entrantWith(flags: string[], parts: string[] = []) {
    const solver = { selector: "a", id: "a", version: "1", webAssembly: false, standardFlags: ["-r", "-p"], parts };
    return new Entrant({ name: "a", solver: "a", flags }, 0, solver);
  }

  it("takes a core for each thread, and a new seed for each repetition unless it has its own", () => {
    expect([entrantWith([]).threads, entrantWith(["-p", "2"]).threads]).toEqual([1, 2]);
    expect([1, 2].map((repetition) => entrantWith([]).flagsFor(repetition))).toEqual([[], ["-r", "2"]]);
    expect(entrantWith(["-r", "7"]).flagsFor(2)).toEqual(["-r", "7"]);
  });

  it("notices a rebuild, unless it changed nothing", () => {
    const folder = folderWith({ solver: "first" });
    const entrant = entrantWith([], [folder]);
    writeFileSync(join(folder, "solver"), "first");
    expect(() => entrant.assertUnchanged()).not.toThrow();
    writeFileSync(join(folder, "helper"), "second");
    expect(() => entrant.assertUnchanged()).toThrow(/"a" changed during the comparison/);
  });
});

describe("the schedule", () => {
  it("fills the slots, and runs a wide task alone", async () => {
    let busy = 0;
    const loads: number[] = [];
    await schedule([1, 1, 1, 5, 1], 2, Number, async (width) => {
      loads.push((busy += width));
      await setImmediate();
      busy -= width;
    });
    expect(loads).toEqual([1, 2, 2, 5, 1]);
  });

  it("starts nothing after a failure", async () => {
    const started: number[] = [];
    const perform = async (task: number) => {
      if (started.push(task) === 2) throw new Error("full disk");
    };
    await expect(schedule([1, 2, 3], 1, () => 1, perform)).rejects.toThrow("full disk");
    expect(started).toEqual([1, 2]);
  });
});

it("a transcript ignores stray lines and late answers, but keeps late statistics", () => {
  const transcript = new Transcript(1000);
  const read = (time: number, message: object) => transcript.read(JSON.stringify(message), time);
  read(100, { type: "statistics", statistics: { method: "minimize", flatTime: 0.05 } });
  transcript.read("{ a solver's own chatter", 150);
  read(200, { type: "solution", output: { dzn: "x = 2;\n_objective = -7;\n" } });
  read(1001, { type: "solution", output: { dzn: "x = 3;\n_objective = -8;\n" } });
  read(1002, { type: "status", status: "OPTIMAL_SOLUTION" });
  read(1003, { type: "statistics", statistics: { failures: 4 } });
  expect(transcript.summary()).toEqual({
    ...{ status: "SATISFIED", method: "minimize", compileTime: 50, answerTime: 200 },
    ...{ objectives: [[200, -7]], statistics: { failures: 4 }, solution: "x = 2;\n" },
  });
});
