import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { sample } from "../flatzinc/sample.js";
import { endlessPosting, endlessPropagation, fewestHoles, permutations, tooManyPigeons } from "./fzn-models.js";

const folder = mkdtempSync(join(tmpdir(), "ts-stretch-fzn-"));
afterAll(() => rmSync(folder, { recursive: true }));

type Watcher = (child: ChildProcessWithoutNullStreams) => void;

function run(commandLine: string[], watch?: Watcher) {
  const child = spawn(process.execPath, [resolve("dist/fzn-ts-stretch.js"), "--verify", ...commandLine], {
    cwd: folder,
    timeout: 30_000,
    killSignal: "SIGKILL",
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (data) => (output.stdout += data));
  child.stderr.on("data", (data) => (output.stderr += data));
  watch?.(child);
  return new Promise<typeof output & { code: number | null }>((done) =>
    child.on("close", (code) => done({ ...output, code })),
  );
}

function solve(model: string | Uint8Array, flags: string[] = [], watch?: Watcher) {
  writeFileSync(join(folder, "m.fzn"), model);
  return run([...flags, "m.fzn"], watch);
}

const success = (stdout: string) => ({ stdout, stderr: "", code: 0 });
const failure = (message: string) => ({ stdout: "", stderr: `${message}\n`, code: 1 });
const solutionsOf = (stdout: string) => stdout.split("----------\n").slice(0, -1);
const counting = (goal: string) =>
  `var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) ${goal};`;
const xs = (...values: number[]) => values.map((value) => `x = ${value};\n----------\n`).join("");
const complete = "==========\n";

describe("output", () => {
  test.each([
    ["satisfy", [], xs(1)],
    ["satisfy", ["-a"], xs(1, 2, 3) + complete],
    ["satisfy", ["-a", "-n", "2"], xs(1, 2)],
    ["satisfy", ["-n", "5"], xs(1, 2, 3) + complete],
    ["satisfy", ["-i", "-t", "99999999999"], xs(1)],
    ["maximize x", ["-n", "1"], xs(3) + complete],
    ["maximize x", ["-i"], xs(1, 2, 3) + complete],
    ["maximize x", ["-a"], xs(1, 2, 3) + complete],
    ["minimize 7", ["-a"], xs(1) + complete],
  ])("of %s with %j", async (goal, flags, expected) => {
    expect(await solve(counting(goal), flags)).toEqual(success(expected));
  });

  test.each([[[]], [["-p", "2"]]])("of an unbounded objective with %j", async (flags) => {
    expect(await solve("var int: x :: output_var; solve maximize x;", flags)).toEqual(success("=====UNBOUNDED=====\n"));
  });

  test("gives each improvement its bound", async () => {
    const { stdout } = await solve(counting("maximize x"), ["-i", "-s"]);
    expect(stdout).toContain(`%%%mzn-stat: objective=1\n%%%mzn-stat: objectiveBound=3\n%%%mzn-stat-end\n${xs(1)}`);
  });

  test("of an unsatisfiable model", async () => {
    expect(await solve("var 1..3: x = 4; solve satisfy;")).toEqual(success("=====UNSATISFIABLE=====\n"));
  });

  test("has statistics as comments, and progress only on standard error", async () => {
    const { stdout, stderr } = await solve(counting("maximize x"), ["-s", "-v"]);
    expect(stdout).toMatch(/^x = 3;\n-{10}\n={10}\n(%%%mzn-stat: \w+=[-\d.]+\n)+%%%mzn-stat-end\n$/);
    for (const name of ["nodes=", "failures=", "solveTime=", "initTime=", "objective=3\n", "solutions=3\n"]) {
      expect(stdout).toContain(`: ${name}`);
    }
    expect(stderr).toContain("objective 2, by complete search\n");
  });

  test("is the same for the same seed", async () => {
    const flags = ["-f", "-r", "18446744073709551615", "-n", "50"];
    const first = await solve(permutations(8), flags);
    expect(solutionsOf(first.stdout)).toHaveLength(50);
    expect(await solve(permutations(8), flags)).toEqual(first);
  });
});

describe("input", () => {
  test("may be UTF-16, or come from standard input", async () => {
    const clean = await solve(sample);
    expect(clean.stdout).toMatch(/y = 5;[^]*s = 1..2;[^]*={10}/);
    expect(await solve(Buffer.from(`\uFEFF${sample}`, "utf16le"))).toEqual(clean);
    expect(await run(["-"], (child) => child.stdin.end(sample))).toEqual(clean);
  });

  test("that is broken gets one line", async () => {
    expect(await solve("var 1..3 x;")).toEqual(failure("m.fzn:1:10: expected ':' but found 'x'"));
    const unknown = await solve("constraint nonesuch(1);\nsolve satisfy;");
    expect(unknown).toEqual({ stdout: "", stderr: expect.stringMatching(/^m.fzn:1:12: .*nonesuch.*\n$/), code: 1 });
  });

  test("that is missing, too large or not FlatZinc gets one line", async () => {
    writeFileSync(join(folder, "m.mzn"), "var 1..3: x; solve satisfy;");
    writeFileSync(join(folder, "huge.fzn"), "");
    truncateSync(join(folder, "huge.fzn"), 2 ** 29 + 1);
    expect(await run(["absent.fzn"])).toEqual(failure("absent.fzn: no such file"));
    expect(await run(["."])).toEqual(failure(".: this is a folder, not a file"));
    expect(await run(["huge.fzn"])).toEqual(failure("huge.fzn: the file is larger than 512 MiB"));
    expect(await run(["m.mzn"])).toMatchObject({ stderr: expect.stringContaining("ts-stretch solve"), code: 1 });
    expect(await run(["-t", "1.5", "m.fzn"])).toMatchObject({
      stderr: expect.stringContaining("whole number"),
      code: 1,
    });
  });
});

describe("stopping", () => {
  const unknown = success("=====UNKNOWN=====\n");

  test("at the time limit, while searching or waiting for input", async () => {
    expect(await solve(tooManyPigeons(30), ["-t", "400"])).toEqual(unknown);
    expect(await run(["-t", "200", "-"])).toEqual(unknown);
  });

  test.skipIf(process.platform === "win32")("at the time limit, on a silent named pipe", async () => {
    execFileSync("mkfifo", [join(folder, "pipe")]);
    expect(await run(["-t", "200", "pipe"])).toEqual(unknown);
  });

  test("at the time limit, inside one propagation or while posting one constraint", async () => {
    expect(await solve(endlessPropagation, ["-t", "400"])).toEqual(unknown);
    expect(await solve(endlessPosting, ["-t", "400"])).toEqual(unknown);
  });

  test("on a signal while posting one constraint", async () => {
    const interrupt: Watcher = (child) => child.stderr.once("data", () => child.kill("SIGTERM"));
    expect(await solve(endlessPosting, ["-v"], interrupt)).toMatchObject({ stdout: unknown.stdout, code: 0 });
  });

  test("at once when compiling has used the time up", async () => {
    expect(await solve(tooManyPigeons(30), ["-t", "-250"])).toEqual(unknown);
  });

  test.skipIf(process.platform === "win32")("when the process that reads its output is killed", async () => {
    writeFileSync(join(folder, "m.fzn"), tooManyPigeons(30));
    const command = JSON.stringify([resolve("dist/fzn-ts-stretch.js"), "-v", "-t", "40000", "m.fzn"]);
    const script = `require("child_process").spawn(process.execPath, ${command}, { stdio: ["ignore", "pipe", 2] })`;
    const parent = spawn(process.execPath, ["-e", script], { cwd: folder });
    let log = "";
    parent.stderr.on("data", (data) => ((log += data), parent.kill("SIGKILL")));
    // The solver holds the parent's standard error open for as long as it lives.
    await new Promise((done) => parent.on("close", done));
    expect(log).toContain("read the model");
    expect(log).not.toContain("stopped");
  });

  test.each([
    ["SIGINT", "1"],
    ["SIGTERM", "1"],
    ["SIGINT", "2"],
  ] as const)("on %s with -p %s prints the best solution", async (signal, threads) => {
    const { stdout, code } = await solve(fewestHoles(30), ["-v", "-p", threads], (child) =>
      child.stderr.on("data", (data) => String(data).includes("objective 30") && child.kill(signal)),
    );
    expect(stdout).toMatch(/^last = 30;\n(p\d+ = \d+;\n){30}-{10}\n$/);
    expect(code).toBe(0);
  });

  test("quietly when the reader goes away", async () => {
    const result = await solve(permutations(20), ["-a"], (child) =>
      child.stdout.once("data", () => child.stdout.destroy()),
    );
    expect(result).toMatchObject({ stderr: "", code: 0 });
  });
});

describe("a portfolio", () => {
  test("prints each solution once", async () => {
    const { stdout } = await solve(permutations(6), ["-a", "-f", "-p", "3"]);
    expect(solutionsOf(stdout)).toHaveLength(720);
    expect(new Set(solutionsOf(stdout)).size).toBe(720);
    expect(stdout.endsWith(complete)).toBe(true);
  });

  test("prints as many solutions as are asked for", async () => {
    expect((await solve(permutations(9), ["-p", "2"])).stdout).toMatch(/^(p\d = \d;\n){9}-{10}\n$/);
    expect(solutionsOf((await solve(permutations(9), ["-p", "2", "-n", "7"])).stdout)).toHaveLength(7);
  });

  test("prints only improvements, up to the optimum", async () => {
    const { stdout } = await solve(fewestHoles(8), ["-i", "-f", "-p", "3"]);
    const objectives = [...stdout.matchAll(/last = (\d+)/g)].map((match) => Number(match[1]));
    expect(objectives).toEqual([...new Set(objectives)].sort((left, right) => right - left));
    expect(objectives.at(-1)).toBe(8);
    expect(stdout.endsWith(complete)).toBe(true);
  });

  test.each(["0", "96"])("of %s threads takes what the machine has", async (threads) => {
    expect(await solve(counting("maximize x"), ["-p", threads])).toEqual(success(xs(3) + complete));
  });

  test("proves unsatisfiability", async () => {
    expect(await solve(tooManyPigeons(8), ["-f", "-p", "2"])).toEqual(success("=====UNSATISFIABLE=====\n"));
  });
});
