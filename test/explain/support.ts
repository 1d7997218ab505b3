import { explainConflict, type Rule } from "../../src/explain/index.js";
import type { Instance } from "../../src/instance/instance.js";
import { createDriver } from "../../src/minizinc/node-driver.js";
import type { Kind } from "../support/minizinc.js";

/** The model is `model.mzn`, and the other texts are files that it may include. */
export function instanceOf(model: string, included: Record<string, string> = {}): Instance {
  return {
    files: [{ name: "model.mzn", text: model }],
    included: Object.entries(included).map(([name, text]) => ({ name, text })),
    includeFolders: [],
  };
}

export function driverOf(kind: Kind = "installed") {
  return createDriver({ embedded: kind === "embedded" });
}

export function conflictOf(model: string, kind?: Kind, included?: Record<string, string>) {
  return explainConflict(driverOf(kind), instanceOf(model, included));
}

/** Each instance as its line and its values: `7 n=Ida d=2`. */
export function keysOf(rules: readonly Rule[]) {
  return rules.flatMap(({ line, instances }) =>
    instances.map(({ values }) => [line, ...Object.entries(values).map((pair) => pair.join("="))].join(" ")),
  );
}
