// Generates the parser and the pricing kernel, and bundles the executables, the library and the playground into dist/.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundleBrowser, COMPILER_FILES } from "./bundle-browser.js";
import { bundleSolver } from "./bundle-solver.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = {
  bundle: true,
  dropLabels: ["COSTLY"],
  platform: "node",
  target: "node20",
  outdir: "dist",
  logLevel: "warning",
};
const modules = { ...common, format: "esm", packages: "external" };

generateParser();
await assembleKernel();
clean();
await Promise.all([
  bundleSolver(common),
  bundleCommands(),
  bundleLibrary(),
  bundleBrowser(common, isStale),
  writeDeclarations(),
]);

function generateParser() {
  const grammar = "grammar/FlatZinc.g4";
  const folder = "src/flatzinc/generated";
  if (!isStale(`${folder}/FlatZincParser.ts`, grammar)) return;
  const tool = "node_modules/antlr-ng/dist/cli/runner.js";
  const options = ["-Dlanguage=TypeScript", "--generate-listener", "false", "--warnings-are-errors", "true"];
  execFileSync(process.execPath, [tool, ...options, "-o", folder, grammar], { stdio: "inherit" });
}

/** The kernel becomes a module of bytes, so that it needs no file of its own in a bundle or a browser. */
async function assembleKernel() {
  const [source, product] = ["src/pricing/row/relax.wat", "src/pricing/generated/relax.ts"];
  if (!isStale(product, source)) return;
  const { default: loadWabt } = await import("wabt");
  const assembly = (await loadWabt()).parseWat(source, readFileSync(source, "utf8"));
  assembly.validate();
  mkdirSync(dirname(product), { recursive: true });
  writeFileSync(product, `export const RELAX_MODULE = new Uint8Array([${assembly.toBinary({}).buffer.join()}]);\n`);
}

/** Spares what is slow to make. */
function clean() {
  mkdirSync("dist/browser", { recursive: true });
  const spared = ["dist/types", "dist/browser", COMPILER_FILES];
  for (const folder of ["dist", "dist/browser"]) {
    const paths = readdirSync(folder).map((name) => `${folder}/${name}`);
    for (const path of paths) if (!spared.includes(path)) rmSync(path, { recursive: true });
  }
}

/** Split, so that each subcommand loads only what it uses. */
function bundleCommands() {
  const entryPoints = {
    "fzn-ts-stretch": "src/cli/fzn/launcher.ts",
    "ts-stretch": "src/cli/ts-stretch.ts",
    "embedded-minizinc": "src/minizinc/embedded/main.ts",
  };
  return build({ ...modules, entryPoints, splitting: true, chunkNames: "chunks/[name]-[hash]" });
}

/** `#driver` is left for Node or the user's bundler to resolve, each to its own: see `imports` in package.json. */
function bundleLibrary() {
  const entryPoints = { index: "src/index.ts", "node-driver": "src/minizinc/node-driver.ts" };
  return build({
    ...modules,
    entryPoints,
    external: ["#driver"],
    splitting: true,
    chunkNames: "library/[name]-[hash]",
  });
}

/** The files that the public types lead to are declared one by one, without checking the program. */
async function writeDeclarations() {
  const names = new Set(["index"]);
  for (const name of names) {
    const [source, product] = [`src/${name}.ts`, `dist/types/${name}.d.ts`];
    if (isStale(product, source)) {
      const { default: typescript } = await import("typescript");
      mkdirSync(dirname(product), { recursive: true });
      writeFileSync(product, typescript.transpileDeclaration(readFileSync(source, "utf8"), {}).outputText);
    }
    for (const [, path] of readFileSync(product, "utf8").matchAll(/from "(\..*)\.js"/g)) {
      names.add(posix.join(posix.dirname(name), path));
    }
  }
}

function isStale(product, source) {
  return !existsSync(product) || statSync(source).mtimeMs > statSync(product).mtimeMs;
}
