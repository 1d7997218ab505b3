// Bundles `fzn-ts-stretch` and its worker as self-contained scripts. All that is unusual here shortens the start.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

const licences = ["antlr4ng/LICENSE.txt", "commander/LICENSE"];

/** antlr4ng's `Parser` mentions these for features that are never used here. */
const unusedAntlrClasses = ["ParseTreePatternMatcher", "ProfilingATNSimulator", "TraceListener", "ParseInfo"];

/**
 * antlr4ng is one file of classes with static blocks, which a bundler must keep unless they are marked as pure. Among
 * them is an XPath lexer that takes as long to load as Node takes to start.
 */
const dropUnusedAntlrClasses = {
  name: "drop-unused-antlr-classes",
  setup(bundler) {
    const rewrite = (_, name, definition) =>
      unusedAntlrClasses.includes(name) ? `var ${name};` : `var ${name} = /* @__PURE__ */ (() => ${definition})();`;
    bundler.onLoad({ filter: /antlr4ng.dist.index\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/^var (\w+) = (class\b[^]*?^});$/gm, rewrite),
    }));
  },
};

/** The grammar is LL(1), so the parser never predicts, and needs its network of states only to word an error. */
const postponeParserNetwork = {
  name: "postpone-parser-network",
  setup(bundler) {
    bundler.onLoad({ filter: /generated.FlatZincParser\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8")
        .replace(/this\.interpreter = new .*/, "")
        .replace(/private static readonly decisionsToDFA = .*/, "get atn() { return FlatZincParser._ATN; }"),
    }));
  },
};

/** commander loads child_process, and with it Node's networking, for subcommands. This command has none. */
const dropChildProcess = {
  name: "drop-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "dropped" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "dropped" }, () => ({ contents: "" }));
  },
};

export function bundleSolver(options) {
  return build({
    ...options,
    entryPoints: { "fzn/command": "src/cli/fzn-ts-stretch.ts", "fzn/worker": "src/cli/fzn/worker.ts" },
    format: "cjs",
    dropLabels: ["COSTLY"],
    outExtension: { ".js": ".cjs" },
    supported: { "dynamic-import": false },
    define: { PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
    footer: { js: licences.map(notice).join("\n") },
    plugins: [dropUnusedAntlrClasses, postponeParserNetwork, dropChildProcess],
  });
}

function notice(licence) {
  return `/* Bundled from ${dirname(licence)}:\n\n${readFileSync(`node_modules/${licence}`, "utf8")}*/`;
}
