import { describe, expect, it } from "vitest";
import { describeInstalled, solveModel } from "../support/minizinc.js";
import { workspace } from "../support/workspace.js";

const CATALOG = "1:2..4 2:2..3 3:1..6 6:2..2";
const automaton = (commandLine: string) => workspace().run(["automaton", ...commandLine.split(" ")]);

describe("ts-stretch automaton", () => {
  it("draws the Catalog's 16 states, the 13 accepting ones with a second circle", async () => {
    const { code, stdout } = await automaton(CATALOG);
    expect(code).toBe(0);
    expect(stdout.match(/<ellipse/g)).toHaveLength(16 + 13);
    const fills = [...stdout.matchAll(/<ellipse fill="(#\w+)"/g)].map(([, fill]) => fill);
    expect([...new Set(fills)].map((colour) => fills.filter((fill) => fill === colour).length)).toEqual([
      1, 4, 3, 6, 2,
    ]);
  });

  it("marks the Catalog's run", async () => {
    const { code, stdout } = await automaton(`${CATALOG} --format dot --sequence 6,6,3,1,1,1,6,6`);
    const labels = new Map([...stdout.matchAll(/^ {2}(\d+) \[label="(.*?)"/gm)].map(([, id, label]) => [id, label]));
    const steps = [...stdout.matchAll(/(\d+) -> (\d+) .*penwidth="3"/g)];
    const run = "s (4,1) (4,2) (3,1) (1,1) (1,2) (1,3) (4,1) (4,2)".split(" ");
    expect(new Set(steps.map(([, from, to]) => `${labels.get(from)} ${labels.get(to)}`))).toEqual(
      new Set(run.slice(1).map((state, index) => `${run[index]} ${state}`)),
    );
    expect(code).toBe(0);
  });

  it("says which stretches break which limits, and still draws", async () => {
    const user = workspace();
    expect(await user.run(["automaton", "-1:2..", "6:1..2", "--sequence", "[6, 6, 6, 9, -1]", "-o", "a.svg"])).toEqual({
      code: 1,
      stdout: "",
      stderr:
        "The stretch of 6 at positions 1..3 has span 3, above its maximum of 2.\n" +
        "The stretch of -1 at position 5 has span 1, below its minimum of 2.\n",
    });
    expect(user.read("a.svg")).toContain("is rejected");
  });

  it("takes names as values, and keeps them text", async () => {
    const { code, stdout, stderr } = await automaton('Off:2.. <R&"R>:1..2 --sequence <R&"R>,Off,Late');
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: "The stretch of Off at position 2 has span 1, below its minimum of 2.\n",
    });
    expect(stdout).toMatch(/value &(lt|#60);R&(amp|#38);&(quot|#34);R&(gt|#62);/);
  });

  it.each([
    ["Off:1..2 Day:4..2", "value Day has lmin 4"],
    ["1:2-4", "VALUE:MIN..MAX"],
    ["1:4..2", "value 1 has lmin 4, which exceeds its lmax 2"],
    ["1:1..2 1:1..3", "value 1 is listed more than once"],
    ["1:1..1000000000 --format mzn", "1000000001 states"],
    ["1:1..2 --sequence 1,,2", "is not a whole number"],
  ])("refuses %s", async (commandLine, message) => {
    const { code, stdout, stderr } = await automaton(commandLine);
    expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
    expect(stderr).toContain(message);
  });
});

describeInstalled("ts-stretch automaton --format mzn", () => {
  it("allows the same sequences as stretch_path", async () => {
    const { stdout } = await automaton("-1:2..3 0:0..0 Six:2.. --format mzn");
    const solve = async (constraint: string) => {
      const model = `${stdout} int: Six = 6; include "stretch_path.mzn"; array[1..6] of var {-1, 0, 4, 6}: x; constraint ${constraint};`;
      const { solutions } = await solveModel(model, { solver: "gecode", flags: ["-a"] });
      return solutions.map(({ x }) => x.join()).sort();
    };
    const expected = await solve("stretch_path(x, [-1, 0, 6], [2, 0, 2], [3, 0, 6])");
    expect(expected).toContain("-1,-1,4,6,6,6");
    expect(await solve("stretch_as_regular(x)")).toEqual(expected);
  });
});
