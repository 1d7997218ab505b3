import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { describeInBrowser, openPage } from "../support/browser.js";
import { installedPackage } from "../support/package.js";

const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```ts\n([^]*?)```\s+```text\n([^]*?)```/g)];
const source = examples.map((match) => match[1]).join("");
const expected = examples.map((match) => match[2]).join("");

function node(...commandLine: string[]) {
  return spawnSync(process.execPath, commandLine, { cwd: installedPackage().folder, encoding: "utf8" });
}

test("the documented examples print what the page says", () => {
  expect(examples.length).toBeGreaterThanOrEqual(3);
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

function bundle(contents: string) {
  const stdin = { contents, resolveDir: installedPackage().folder };
  return buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles[0].text;
}

test("a bundle of the exports that need no compiler holds none", () => {
  const text = bundle('export { checkSequence, InputError, solveFlatZinc } from "ts-stretch";');
  expect(text).not.toMatch(/noInitialRun|new Worker|csv-parse|excel/);
  expect(text.length).toBeLessThan(2_000_000);
});

describeInBrowser("in a browser", () => {
  test("the examples run from a bundle, with no file beside it", async () => {
    const log = 'const console = { log: (line) => document.querySelector("pre").append(line + "\\n") };';
    const script = bundle(`${log}\n${source}\ndocument.body.id = "done";`);
    const html = '<link rel="icon" href="data:,"><pre></pre><script type="module" src="page.js"></script>';
    const server = createServer(({ url }, response) => {
      response.setHeader("content-type", url === "/" ? "text/html" : "text/javascript; charset=utf-8");
      response.end(url === "/" ? html : script);
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { page, errors } = await openPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await page.waitForSelector("#done");
    expect({ text: await page.textContent("pre"), errors }).toEqual({ text: expected, errors: [] });
  });
});
