// Fills dist/browser: the library's driver for browsers, which holds the embedded MiniZinc, and the playground.
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const FOLDER = "dist/browser";
/** It is slow to make, and changes only with the package `minizinc`. */
export const COMPILER_FILES = `${FOLDER}/compiler-files.js`;
const MINIZINC_NOTICE =
  "MiniZinc and the solvers inside it, as built for the npm package minizinc, under the Mozilla Public License 2.0.\n" +
  "Their sources and licences: https://github.com/MiniZinc/minizinc-js and https://github.com/MiniZinc/libminizinc";

const read = (file) => readFileSync(file, "utf8");

export async function bundleBrowser(common, isStale) {
  const options = { ...common, platform: "browser", target: "es2022", outdir: FOLDER, minify: true, metafile: true };
  const source = "src/browser/compiler-files.ts";
  if (isStale(COMPILER_FILES, source) || isStale(COMPILER_FILES, "package.json")) {
    const packed = (end) => gzipSync(readFileSync(`node_modules/minizinc/dist/minizinc${end}`)).toString("base64");
    const script = read("node_modules/minizinc/dist/minizinc-worker.js");
    const define = { MINIZINC: JSON.stringify({ script, wasm: packed(".wasm"), data: packed(".data") }) };
    await build({
      ...options,
      entryPoints: [source],
      format: "esm",
      define,
      banner: { js: `/*! ${MINIZINC_NOTICE} */` },
    });
  }

  const library = readdirSync("mzn-lib", { recursive: true }).filter((name) => name.endsWith(".mzn"));
  const worker = await build({
    ...options,
    entryPoints: ["src/browser/minizinc-worker.ts"],
    define: {
      PACKAGE_VERSION: JSON.stringify(JSON.parse(read("package.json")).version),
      LIBRARY_FILES: JSON.stringify(
        Object.fromEntries(library.map((name) => [name.replaceAll("\\", "/"), read(`mzn-lib/${name}`)])),
      ),
    },
    write: false,
  });
  const site = await build({
    ...options,
    entryPoints: [
      "src/browser/browser-driver.ts",
      ...["page.ts", "page.css", "solver-worker.ts"].map((name) => `src/playground/${name}`),
    ],
    entryNames: "[name]",
    format: "esm",
    splitting: true,
    alias: { "#driver": "./src/browser/browser-driver.ts" },
    external: ["./compiler-files.js"],
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text), EXAMPLES: JSON.stringify(examples()) },
  });
  copyFileSync("src/playground/index.html", `${FOLDER}/index.html`);
  writeFileSync(
    `${FOLDER}/licences.txt`,
    licences(Object.keys({ ...worker.metafile.inputs, ...site.metafile.inputs })),
  );
}

/** The guide's first step, then each model with each data file whose name starts with the model's. */
function examples() {
  const filesOf = (folder, names) => names.map((name) => [name, read(`${folder}/${name}`)]);
  const month = filesOf("examples/month", ["plan.mzn", "rules.mzn", "staff.csv", "need.csv", "past.csv"]);
  const stems = (extension) =>
    readdirSync("examples")
      .flatMap((name) => (name.endsWith(extension) ? name.slice(0, -4) : []))
      .sort();
  const others = stems(".mzn").flatMap((model) => {
    const data = stems(".dzn").filter((stem) => stem.startsWith(model));
    if (data.length === 0) return [[model, filesOf("examples", [`${model}.mzn`])]];
    return data.map((stem) => [stem, filesOf("examples", [`${model}.mzn`, `${stem}.dzn`])]);
  });
  return { month, ...Object.fromEntries(others) };
}

function licences(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, license } = JSON.parse(read(`${folder}/package.json`));
    const file = ["LICENSE", "LICENSE.txt", "LICENSE.md"].map((each) => `${folder}/${each}`).find(existsSync);
    return `${name}\n\n${file ? read(file) : license}`;
  });
  return [`ts-stretch\n\n${read("LICENSE")}`, MINIZINC_NOTICE, ...notices].join(`\n${"-".repeat(80)}\n`);
}
