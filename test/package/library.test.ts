import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { describeIfPresent } from "../support/minizinc.js";
import { installedPackage } from "../support/package.js";

const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```ts\n([^]*?)```\s+```text\n([^]*?)```/g)];
const source = examples.map((match) => match[1]).join("");
const expected = examples.map((match) => match[2]).join("");

function node(...commandLine: string[]) {
  return spawnSync(process.execPath, commandLine, { cwd: installedPackage().folder, encoding: "utf8" });
}

test("the documented examples print what the page says", () => {
  expect(examples).toHaveLength(2);
  expect(node("--input-type=module", "-e", source)).toMatchObject({ stdout: expected, stderr: "" });
});

test("the declarations accept the examples and refuse a misuse", () => {
  const misuse = '// @ts-expect-error\nsolveFlatZinc("", { stretch: "other" });';
  writeFileSync(join(installedPackage().folder, "example.ts"), source + misuse);
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "--skipDefaultLibCheck"];
  expect(node(resolve("node_modules/typescript/bin/tsc"), ...options, "example.ts")).toMatchObject({
    stdout: "",
    status: 0,
  });
});

test("nothing else can be imported", () => {
  const names = node("--input-type=module", "-e", 'console.log(Object.keys(await import("ts-stretch")).join())');
  expect(names.stdout).toBe(
    "InputError,checkSequence,describeExplanation,drawRoster,explainModel,rosterAsCsv,rosterAsWorkbook,solveFlatZinc,solveModel\n",
  );
  const hidden = node("--input-type=module", "-e", 'import "ts-stretch/dist/index.js"');
  expect(hidden.stderr).toContain("ERR_PACKAGE_PATH_NOT_EXPORTED");
});

const chromium = process.env.CHROMIUM ?? "chromium";

describeIfPresent("chromium", spawnSync(chromium, ["--version"]).status === 0, "in a browser", () => {
  test("the examples run from a bundle", () => {
    const { folder } = installedPackage();
    const contents = `const console = { log: (line) => document.querySelector("pre").append(line + "\\n") };\n${source}`;
    const { outputFiles } = buildSync({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      format: "esm",
      write: false,
    });
    const page = join(folder, "page.html");
    writeFileSync(
      page,
      `<!doctype html><meta charset="utf-8"><pre></pre><script type="module">${outputFiles[0].text}</script>`,
    );
    const flags = [
      ...[
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        `--user-data-dir=${join(folder, "profile")}`,
      ],
      ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ...["--virtual-time-budget=5000", "--dump-dom", pathToFileURL(page).href],
    ];
    const dom = execFileSync(chromium, flags, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26, timeout: 50_000 });
    expect(/<pre>([^]*?)<\/pre>/.exec(dom)?.[1]).toBe(expected);
  });
});
