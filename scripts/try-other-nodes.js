// Packs the built package, and runs it on the oldest Node that it supports and on a later major release. What was built
// on one release must work on the others. npm has Node's binaries for Linux as packages.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const RELEASES = ["20.19.0", "22.24.0"];

const folder = mkdtempSync(join(tmpdir(), "ts-stretch-nodes-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const run = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8", timeout: 300_000 });

run("npm", "pack", "--silent", "--ignore-scripts", fileURLToPath(new URL("..", import.meta.url)));
const [tarball] = readdirSync(folder);
writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
const nodes = RELEASES.map((release) => `node-${release}@npm:node-linux-${process.arch}@${release}`);
run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", "--no-bin-links", `./${tarball}`, ...nodes);

const product = "node_modules/ts-stretch";
const ward = [`${product}/examples/ward.mzn`, `${product}/examples/ward.dzn`];
for (const release of RELEASES) {
  const node = join(folder, "node_modules", `node-${release}`, "bin", "node");
  assert.equal(run(node, "--version").trim(), `v${release}`);
  for (const flags of [[], ["--embedded", "-p", "2"]]) {
    const output = run(node, `${product}/dist/ts-stretch.js`, "solve", ...ward, "-f", "--verify", ...flags);
    assert.match(output, /Requests refused: \d+ of 14\n-{10}\n={10}\n$/);
  }
  console.log(`The packed product solves examples/ward.mzn on Node ${release}.`);
}
