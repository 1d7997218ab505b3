import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { schedule } from "../../src/bench/running/schedule.js";
import { Transcript } from "../../src/bench/running/transcript.js";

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
