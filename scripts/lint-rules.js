// The project's own lint rules. eslint.config.js gives them the layers.
import { builtinModules } from "node:module";
import path from "node:path";
import typescript from "typescript";

const source = path.join(import.meta.dirname, "..", "src");

const layerOf = (file) =>
  path
    .relative(source, file)
    .split(path.sep)[0]
    .replace(/\.[jt]s$/, "");

/** Listeners that call `check` with the text and the node of each imported path. */
function onImports(check) {
  const visit = ({ source: node }) => typeof node?.value === "string" && check(node.value, node);
  const kinds = [
    "ImportDeclaration",
    "ImportExpression",
    "ExportAllDeclaration",
    "ExportNamedDeclaration",
    "TSImportType",
  ];
  return Object.fromEntries(kinds.map((kind) => [kind, visit]));
}

function rule(create) {
  return { meta: { type: "problem", schema: false }, create };
}

const importDirection = rule((context) => {
  const [{ layers, layersOnNode }] = context.options;
  const depthOf = (layer) => layers.findIndex((row) => row.includes(layer));
  const from = layerOf(context.filename);

  function faultOf(specifier) {
    if (specifier.startsWith("node:") || builtinModules.includes(specifier)) {
      return layersOnNode.includes(from)
        ? undefined
        : `${from} must run in a browser, so it cannot import ${specifier}.`;
    }
    if (!specifier.startsWith(".")) return undefined;
    const target = path.resolve(path.dirname(context.filename), specifier);
    const to = layerOf(target);
    const allowed = to === from || depthOf(to) > depthOf(from) || path.basename(target) === "package.json";
    return allowed ? undefined : `Imports go one way: ${from} cannot import from ${to}.`;
  }

  return {
    Program(node) {
      if (depthOf(from) < 0) context.report({ node, message: `Give ${from} a place among the layers.` });
    },
    ...onImports((specifier, node) => {
      const message = faultOf(specifier);
      if (message) context.report({ node, message });
    }),
  };
});

/** Imports of types count too, since a reader has to follow them as well. */
const noImportCycle = rule((context) => {
  const { program } = context.sourceCode.parserServices;
  const resolve = (file, specifier) => path.resolve(path.dirname(file), specifier).replace(/\.js$/, ".ts");
  const importsOf = (file) =>
    typescript
      .preProcessFile(program.getSourceFile(file)?.text ?? "")
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => resolve(file, fileName));

  /** Files from which there is no way back to this one. A cycle cannot leave a layer, as the other rule sees to. */
  const visited = new Set();
  function wayBack(file) {
    if (file === context.filename) return [file];
    if (visited.has(file) || layerOf(file) !== layerOf(context.filename)) return undefined;
    visited.add(file);
    for (const next of importsOf(file)) {
      const way = wayBack(next);
      if (way) return [file, ...way];
    }
    return undefined;
  }

  return onImports((specifier, node) => {
    const way = specifier.startsWith(".") && wayBack(resolve(context.filename, specifier));
    const names = way && way.map((file) => path.relative(source, file));
    if (names) context.report({ node, message: `This import closes a cycle: ${names.join(" -> ")}.` });
  });
});

/** Literals and views are numbers, so the compiler alone would allow arithmetic on them. */
const opaqueEncoding = rule((context) => {
  const services = context.sourceCode.parserServices;
  const isEncoded = (node) => services.getTypeAtLocation(node).aliasSymbol?.name.match(/^(Literal|View)$/);
  const check = (node, ...operands) => {
    if (layerOf(context.filename) === "engine" || !operands.some(isEncoded)) return;
    context.report({ node, message: "Only the engine knows this encoding: use a function of engine/literal.ts." });
  };
  return {
    "BinaryExpression[operator!=/^[=!]==$/]": (node) => check(node, node.left, node.right),
    "AssignmentExpression[operator!=/^(\\?\\?)?=$/]": (node) => check(node, node.left),
    "UnaryExpression[operator=/^[~-]$/], UpdateExpression": (node) => check(node, node.argument),
  };
});

export const rules = {
  "import-direction": importDirection,
  "no-import-cycle": noImportCycle,
  "opaque-encoding": opaqueEncoding,
};
