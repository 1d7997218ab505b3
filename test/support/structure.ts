import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { Model } from "../../src/model/model.js";
import { lettersOf, readStructure, rosterCost, type Structure } from "../../src/structure/index.js";

export function structureOf(model: Model) {
  const steps = readStructure(model);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

export function readRoster(text: string) {
  const model = parseFlatZinc(text);
  return { model, structure: structureOf(model) };
}

/** The structure's cost where each variable has the value that its name gives. */
export function costWhere({ terms }: Model, structure: Structure, valueOf: (name: string) => number) {
  const letters = lettersOf(structure, { integer: (term) => valueOf(terms.name(term)!) });
  return letters.some((row) => row.includes(-1)) ? Infinity : rosterCost(structure, letters);
}
