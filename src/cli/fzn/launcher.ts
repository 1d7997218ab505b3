#!/usr/bin/env node
// The `fzn-ts-stretch` executable. It runs the command's bundle from V8's code cache, because compiling it would take
// longer than solving a small model. V8 ignores a cache from another version of itself, and compiles as usual.
import { createRequire } from "node:module";

// An `import` would load all that these modules otherwise load on demand.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync } = require("node:fs") as typeof import("node:fs");
const { dirname } = require("node:path") as typeof import("node:path");
const { Script } = require("node:vm") as typeof import("node:vm");

const filename = require.resolve("./fzn/command.cjs");
const cache = `${filename}.cache`;
const script = new Script(`(function (require, __dirname) {${readFileSync(filename, "latin1")}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// The build sets this. At exit, the cache also holds the functions that the run has compiled.
if (process.env.TS_STRETCH_WRITE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, dirname(filename));
