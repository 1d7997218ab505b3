import { expect } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { Model } from "../../src/model/model.js";
import { TermType } from "../../src/model/term-store.js";
import { createSearch } from "../../src/search/index.js";
import { lettersOf, readStructure, rosterCost, type Structure } from "../../src/structure/index.js";
import { contains } from "../../src/support/integer-set.js";
import { type Dice, times } from "./dice.js";
import { runSearch } from "./search.js";

/** Turns off all that draws conclusions from the structure. */
const ENGINE_ALONE = { freeSearch: true, tuning: { pricing: false, impliedCounts: false } };

export function structureOf(model: Model) {
  const steps = readStructure(model);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

export function readRoster(text: string) {
  const model = parseFlatZinc(text);
  return { model, structure: structureOf(model) };
}

/** Whether the objective's own domain rules a cost out, which the structure does not know. */
export function isExcluded({ terms, goal: { objective } }: Model, cost: number) {
  if (!objective || cost === Infinity) return false;
  return !contains(terms.domain(objective.term), objective.direction === "maximize" ? -cost : cost);
}

/** Compares the structure's cost of a roster with the model's best. */
export function expectRelaxation(model: Model, { residue }: Structure, cost: number, best: number) {
  if (residue.length === 0 && !isExcluded(model, cost)) expect(cost + 0).toBe(best);
  else expect(cost).toBeLessThanOrEqual(best);
}

/** The best cost of the model's solutions with these letters, by the engine alone. `Infinity` if there is none. */
export function engineCost(text: string, { terms, goal }: Model, structure: Structure, letters: ArrayLike<number>[]) {
  const pins = structure.rows.flatMap(({ cells }, row) =>
    cells.flatMap(({ decisions, values }, position) =>
      decisions.map((term, index) => {
        const value = values[letters[row][position] * decisions.length + index];
        const { set, member } = structure.memberships?.get(term) ?? {};
        if (set !== undefined) return `constraint set_in_reif(${member}, ${terms.name(set)}, ${value === 1});`;
        const isBoolean = terms.type(term) === TermType.Boolean;
        return `constraint ${isBoolean ? "bool_eq" : "int_eq"}(${terms.name(term)}, ${isBoolean ? value === 1 : value});`;
      }),
    ),
  );
  const pinned = text.replace(/^solve\b/m, `${pins.join("\n")}\nsolve`);
  const { solutions, objectives } = runSearch(pinned, {
    ...ENGINE_ALONE,
    mostSolutions: goal.objective ? Infinity : 1,
  });
  if (solutions.length === 0) return Infinity;
  return goal.objective ? objectives.at(-1)! * (goal.objective.direction === "minimize" ? 1 : -1) + 0 : 0;
}

/** The letters of the first solution that the engine finds, if any. */
export function firstLetters(model: Model, structure: Structure) {
  const search = createSearch(model, ENGINE_ALONE);
  for (let progress = search.run(1000); progress !== "exhausted"; progress = search.run(1000)) {
    if (progress === "solution") return lettersOf(structure, search.solution);
  }
  return undefined;
}

/** Each step changes a cell or two of the last roster that the structure allowed. */
export function lettersNear(dice: Dice, structure: Structure, start: Int32Array[], count: number) {
  let current = start;
  return times(count, (step) => {
    const next = current.map((row) => row.slice());
    times(step === 0 ? 0 : dice.between(1, 2), () => {
      const row = dice.between(0, next.length - 1);
      const position = dice.between(0, next[row].length - 1);
      next[row][position] = dice.between(0, structure.rows[row].cells[position].letterCount - 1);
    });
    if (rosterCost(structure, next) < Infinity) current = next;
    return next;
  });
}

/** The structure's cost where each variable has the value that its name gives. */
export function costWhere({ terms }: Model, structure: Structure, valueOf: (name: string) => number) {
  const letters = lettersOf(structure, { integer: (term) => valueOf(terms.name(term)!), set: () => [] });
  return letters.some((row) => row.includes(-1)) ? Infinity : rosterCost(structure, letters);
}
