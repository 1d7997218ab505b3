import { execFile, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it, vi } from "vitest";
import { describeIfPresent, describeInstalled } from "../support/minizinc.js";
import { executable, fixtures, folderWith, runBench, startBench, storedRuns } from "./support.js";

const PAIR = "var 1..5: x; var 1..5: y; constraint x < y; solve maximize x + y;";
const ROSTER = `include "stretch_path.mzn"; int: n; array[1..n] of var 1..2: x;
  constraint stretch_path(x, [1, 2], [2, 2], [2, 2]); solve maximize sum(i in 1..n)(i * x[i]);`;
const rosters = { "roster.mzn": ROSTER, "even.dzn": "n = 4;", "odd.dzn": "n = 5;" };

/** A folder with a suite in which Gecode meets rogue solvers. */
function rogueFolder(behaviours: string[]) {
  const configurations = behaviours.map((name) => {
    const executable = [process.execPath, join(fixtures, "rogue-solver.js"), name];
    return [`${name}.msc`, { id: `test.${name}`, name, version: "1", executable, stdFlags: ["-i"] }];
  });
  const rogues = behaviours.map((name) => ({ name, solver: `${name}.msc` }));
  const entrants = [{ name: "gecode", solver: "gecode" }, ...rogues];
  const suite = { version: 1, entrants, models: [{ model: "pair.mzn" }] };
  return folderWith({ "pair.mzn": PAIR, "suite.json": suite, ...Object.fromEntries(configurations) });
}

function byEntrant(folder: string) {
  return Object.fromEntries(storedRuns(folder).map((run) => [run.entrant.name, run]));
}

/** A zombie has ended too: in a container, nothing may be there to reap it. */
async function expectRoguesGone(folder: string, count: number) {
  const pids = readFileSync(join(folder, "pids"), "utf8").trim().split("\n");
  expect(pids).toHaveLength(count);
  const isAlive = (pid: string) =>
    existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  await vi.waitFor(() => expect(pids.filter(isAlive)).toEqual([]));
}

describeInstalled("ts-stretch bench", () => {
  it("races, checks, reports, resumes and redoes", async () => {
    const folder = folderWith(rosters);
    const command = [
      "roster.mzn",
      "even.dzn",
      "odd.dzn",
      "--solver",
      "ts-stretch",
      "--solver",
      "gecode",
      "--jobs",
      "2",
    ];
    const first = await runBench(folder, command);
    expect(first).toMatchObject({ code: 0, stdout: expect.stringMatching(/roster\/even +│ +17\* .* 17\* /) });
    const runs = storedRuns(folder);
    expect(runs.map((run) => [run.instance.name, run.entrant.name, run.status, run.check?.verdict])).toEqual([
      ["even", "gecode", "OPTIMAL_SOLUTION", "accepted"],
      ["even", "ts-stretch", "OPTIMAL_SOLUTION", "accepted"],
      ["odd", "gecode", "UNSATISFIABLE", undefined],
      ["odd", "ts-stretch", "UNSATISFIABLE", undefined],
    ]);
    for (const run of runs.slice(0, 2)) {
      expect(run.check?.solver).not.toBe(run.entrant.name);
      expect(run).toMatchObject({ compileTime: expect.any(Number), statistics: { failures: expect.any(Number) } });
    }
    expect(readdirSync(join(folder, "bench-results")).sort()).toEqual(["report.html", "results.csv", "runs"]);

    expect((await runBench(folder, command)).stderr).toMatch(/^0 runs .* 4 done before/);
    expect((await runBench(folder, [...command, "-f"])).stderr).toMatch(/other flags.*--redo/);
    await runBench(folder, [...command, "--entrant", "ts-stretch", "--instance", "odd", "--redo"]);
    const isKept = storedRuns(folder).map((run, index) => run.startedAt === runs[index].startedAt);
    expect(isKept).toEqual([true, true, true, false]);
  });

  it("gives all entrants and the check the same random data, anew in each repetition", async () => {
    const folder = folderWith({
      "random.mzn": `array[1..6] of int: gain = [uniform(1, 1000) | i in 1..6];
        array[1..6] of var 0..1: taken; var 0..100: toll; constraint sum(taken) = 3;
        constraint forall(i in 1..6)(taken[i] = 1 -> toll >= uniform(1, 100));
        solve maximize sum(i in 1..6)(gain[i] * taken[i]) - toll;`,
    });
    const entrants = ["--solver", "gecode", "--solver", "ts-stretch -r 77"];
    expect(await runBench(folder, ["random.mzn", ...entrants, "--repeat", "2"])).toMatchObject({ code: 0 });
    const runs = storedRuns(folder);
    expect(runs.map((run) => run.check?.verdict)).toEqual(Array(4).fill("accepted"));
    const optima = (repetition: number) =>
      runs.flatMap((run) => (run.repetition === repetition ? run.objectives.at(-1)![1] : []));
    expect([new Set(optima(1)).size, new Set([...optima(1), ...optima(2)]).size]).toEqual([1, 2]);
  });

  it("accepts a solution of a model that reads its variables' bounds", async () => {
    const folder = folderWith({
      "bounds.mzn": "var 0..9: x; var 0..9: y; constraint y = ub(x) - x; solve minimize x;",
    });
    expect(await runBench(folder, ["bounds.mzn", "--solver", "ts-stretch"])).toMatchObject({ code: 0 });
    expect(storedRuns(folder).map((run) => run.check?.verdict)).toEqual(["accepted"]);
  });

  it("catches wrong solutions and false claims", async () => {
    const folder = rogueFolder(["invalid", "unsatisfiable", "false-optimum"]);
    const { code, stdout } = await runBench(folder, ["suite.json", "--jobs", "2"]);
    expect(stdout.match(/^FAULT.*/gm)).toEqual([
      'FAULT: "invalid" on pair is wrong: gecode rejects its solution',
      'FAULT: "unsatisfiable" on pair is wrong: it claims UNSATISFIABLE, but "gecode" has a checked solution of 9',
      'FAULT: "false-optimum" on pair is wrong: it claims that 3 is optimal, but "gecode" has a checked solution of 9',
    ]);
    expect(code).toBe(2);
  });

  it("checks without the entrant's library, which may drop a constraint or flatter the objective", async () => {
    const folder = folderWith({
      ...rosters,
      "score.mzn": 'include "points.mzn"; var 1..2: x; solve maximize points(x);',
      "true/points.mzn": "function var int: points(var int: x) = x;",
      "false/points.mzn": "function var int: points(var int: x) = x + 1;",
      "false/stretch_path.mzn": `predicate stretch_path(array[int] of var int: x, array[int] of int: val,
        array[int] of int: lmin, array[int] of int: lmax) = true;`,
      "suite.json": {
        version: 1,
        entrants: [{ name: "cheat", solver: "gecode", libraries: ["false"] }],
        models: [
          { model: "roster.mzn", instances: ["even.dzn"] },
          { model: "score.mzn", libraries: ["true"] },
        ],
      },
    });
    await runBench(folder, ["suite.json", "--jobs", "2"]);
    expect(storedRuns(folder).map(({ solution, check }) => [solution, check?.verdict])).toEqual([
      ["x = [2, 2, 2, 2];\n", "rejected"],
      ["x = 2;\n", "rejected"],
    ]);
  });

  it("makes a row of a model's error, with its place", async () => {
    const folder = folderWith({ "broken.mzn": "var 1..2: x;\nconstraint y > x;" });
    await runBench(folder, ["broken.mzn", "--solver", "gecode"]);
    expect(storedRuns(folder)).toMatchObject([
      { status: "ERROR", message: expect.stringMatching(/broken.mzn:2: .*`y'/) },
    ]);
  });

  describe.runIf(process.platform === "linux")("leaves no process behind", () => {
    it("after a crash and running out of memory, each of which is a row", async () => {
      const folder = rogueFolder(["crash", "hog"]);
      await runBench(folder, ["suite.json", "--jobs", "2", "--memory-limit", "300"]);
      expect(byEntrant(folder)).toMatchObject({
        crash: { status: "ERROR", failure: "error" },
        hog: { status: "ERROR", failure: "out-of-memory" },
      });
      await expectRoguesGone(folder, 4);
    });

    it("after a hang, which keeps what came in time", async () => {
      const folder = rogueFolder(["hang", "freeze"]);
      await runBench(folder, [
        "suite.json",
        "--entrant",
        "hang",
        "--entrant",
        "freeze",
        "--jobs",
        "2",
        "--time-limit",
        "3000",
      ]);
      expect(byEntrant(folder)).toMatchObject({
        hang: { status: "SATISFIED", check: { verdict: "accepted" } },
        freeze: { status: "UNKNOWN", failure: "hang" },
      });
      await expectRoguesGone(folder, 4);
    });

    it("after an interrupt, and keeps what was finished", async () => {
      const folder = rogueFolder(["hang"]);
      const { child, result } = startBench(folder, ["suite.json"]);
      await vi.waitUntil(() => existsSync(join(folder, "pids")), { timeout: 30_000 });
      child.kill("SIGINT");
      expect(await result).toMatchObject({ code: 130, stdout: expect.stringContaining("report.html") });
      expect(Object.keys(byEntrant(folder))).toEqual(["gecode"]);
      await expectRoguesGone(folder, 2);
    });
  });

  describeIfPresent("parallel", spawnSync("parallel", ["--version"]).status === 0, "under GNU parallel", () => {
    it("shards do each run once, and merge", async () => {
      const folder = folderWith(rosters);
      const bench = [
        process.execPath,
        executable,
        "bench",
        ...Object.keys(rosters),
        "--solver",
        "gecode",
        "--repeat",
        "2",
      ];
      const command = ["--quote", "--jobs", "2", ...bench, "--shard", "{}/3", "--out", "part{}", ":::", "1", "2", "3"];
      await promisify(execFile)("parallel", command, { cwd: folder, env: { ...process.env, HOME: folder } });
      const parts = ["part1", "part2", "part3"];
      expect(parts.map((part) => storedRuns(folder, part).length)).toEqual([2, 1, 1]);
      expect(await runBench(folder, ["merge", ...parts, "--out", "all"])).toMatchObject({ code: 0, stderr: "" });
      expect(readFileSync(join(folder, "all", "results.csv"), "utf8").match(/^roster,\w+,gecode,\d/gm)).toEqual(
        ["even,gecode,1", "even,gecode,2", "odd,gecode,1", "odd,gecode,2"].map((row) => `roster,${row}`),
      );
    });
  });

  it.each([
    [["missing.mzn"], /missing\.mzn: no such file/],
    [["roster.fzn"], /expected a \.mzn model or a \.json suite/],
    [["roster.mzn", "even.dzn", "even.dzn"], /two instances are both named "roster\/even"/],
    [["roster.mzn", "--solver", "nobody"], /knows no solver "nobody"; it knows ts-stretch, .*gecode/],
    [["--model", "nothing"], /no model "nothing"; choose from "rotating"/],
    [["--shard", "0/2"], /I from 1 to N/],
  ])("refuses %j in one line, before it writes anything", async (commandLine, message) => {
    const folder = folderWith(rosters);
    const { code, stderr } = await runBench(folder, commandLine);
    expect(stderr.trim().split("\n")).toEqual([expect.stringMatching(message)]);
    expect([code, existsSync(join(folder, "bench-results"))]).toEqual([1, false]);
  });
});
