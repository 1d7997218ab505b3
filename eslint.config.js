import eslint from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import { rules } from "./scripts/lint-rules.js";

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
  ["run"],
  ["flatzinc", "search"],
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

export default defineConfig(
  { ignores: ["dist", "src/*/generated"] },
  eslint.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    rules: {
      eqeqeq: "error",
      // The label `COSTLY` marks an assertion for the build to drop.
      "no-unused-labels": "off",
      // A `const enum` also serves as a group of inlined constants, whose values may coincide.
      "@typescript-eslint/no-duplicate-enum-values": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { project: { rules } },
    rules: {
      "project/import-direction": ["error", { layers, layersOnNode }],
      "project/no-import-cycle": "error",
      "project/opaque-encoding": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
);
