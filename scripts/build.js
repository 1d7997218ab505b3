// Generates the parser if the grammar has changed, and bundles the executables and the library into dist/.
import { execFileSync } from "node:child_process";
import { existsSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

process.chdir(path.join(import.meta.dirname, ".."));

const common = { bundle: true, format: "esm", platform: "node", target: "node20", outdir: "dist", logLevel: "warning" };

generateParser();
rmSync("dist", { recursive: true, force: true });
await Promise.all([
  bundle({ "fzn-ts-stretch": "src/cli/fzn-ts-stretch.ts" }),
  bundle({ "ts-stretch": "src/cli/ts-stretch.ts", "embedded-minizinc": "src/minizinc/embedded/main.ts" }),
]);

function generateParser() {
  const grammar = "grammar/FlatZinc.g4";
  const folder = "src/flatzinc/generated";
  if (!isStale(`${folder}/FlatZincParser.ts`, [grammar])) return;
  const tool = "node_modules/antlr-ng/dist/cli/runner.js";
  const options = ["-Dlanguage=TypeScript", "--generate-listener", "false", "--warnings-are-errors", "true"];
  execFileSync(process.execPath, [tool, ...options, "-o", folder, grammar], { stdio: "inherit" });
}

function isStale(product, sources) {
  return !existsSync(product) || sources.some((source) => statSync(source).mtimeMs > statSync(product).mtimeMs);
}

function bundle(entryPoints) {
  const present = Object.entries(entryPoints).filter(([, source]) => existsSync(source));
  return build({ ...common, entryPoints: Object.fromEntries(present), packages: "external", splitting: true });
}
