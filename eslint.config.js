import { builtinModules } from "node:module";
import path from "node:path";
import eslint from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders and entry files of `src`, top first. Each may import from itself and from the rows below it. */
const layers = [
  ["cli", "index"],
  ["playground"],
  ["library"],
  ["bench"],
  ["minizinc", "browser"],
  ["sheets"],
  ["picture", "explain"],
  ["driver"],
  ["instance"],
  ["flatzinc"],
  ["search"],
  ["pricing"],
  ["structure"],
  ["compile", "verify"],
  ["stretch"],
  ["constraints"],
  ["variables"],
  ["engine"],
  ["model"],
  ["support"],
];

/** Everything else must also run in a browser. */
const layersOnNode = ["cli", "minizinc", "bench"];

const source = path.join(import.meta.dirname, "src");
const layerOf = (file) =>
  path
    .relative(source, file)
    .split(path.sep)[0]
    .replace(/\.[jt]s$/, "");
const depthOf = (layer) => layers.findIndex((row) => row.includes(layer));

function importFault(file, specifier) {
  const from = layerOf(file);
  if (specifier.startsWith("node:") || builtinModules.includes(specifier)) {
    const allowed = layersOnNode.includes(from) || path.basename(file) === "worker.ts";
    return allowed ? undefined : `${from} must run in a browser, so it cannot import ${specifier}.`;
  }
  if (!specifier.startsWith(".")) return undefined;
  const target = path.resolve(path.dirname(file), specifier);
  const to = layerOf(target);
  const allowed = to === from || depthOf(to) > depthOf(from) || path.basename(target) === "package.json";
  return allowed ? undefined : `Imports go one way: ${from} cannot import from ${to}.`;
}

const importDirection = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const check = ({ source: node }) => {
      const message = typeof node?.value === "string" && importFault(context.filename, node.value);
      if (message) context.report({ node, message });
    };
    return {
      Program(node) {
        const layer = layerOf(context.filename);
        if (depthOf(layer) < 0) context.report({ node, message: `Give ${layer} a place among the layers.` });
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};

export default defineConfig(
  { ignores: ["dist", "src/*/generated"] },
  eslint.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    rules: {
      eqeqeq: "error",
      // A `const enum` also serves as a group of inlined constants, whose values may coincide.
      "@typescript-eslint/no-duplicate-enum-values": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { project: { rules: { "import-direction": importDirection } } },
    rules: {
      "project/import-direction": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
);
