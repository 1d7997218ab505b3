#!/usr/bin/env node
// The `fzn-ts-stretch` executable, whose path installed `.msc` files name. The command itself is a CommonJS bundle,
// which starts sooner than a module does.
import { createRequire } from "node:module";

createRequire(import.meta.url)("./fzn/command.cjs");
