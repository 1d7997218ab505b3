import { expect } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { Assignment, Model } from "../../src/model/model.js";
import { assignmentOf, bruteForce, variablesOf } from "./brute-force.js";
import type { RandomModel } from "./random-model.js";
import { outputsOf, type Run } from "./search.js";

/** Makes the check that every run on one model must pass. */
export type Oracle = (problem: RandomModel) => (run: Run) => void;

export const byBruteForce: Oracle = (problem) => {
  const model = parseFlatZinc(problem.narrow);
  const solutions = bruteForce(model);
  if (!problem.objective) {
    const expected = [...new Set(solutions.map((solution) => outputsOf(model, solution)))].sort();
    return (run) => expectSolutions(run, expected);
  }
  const costs = solutions.map(costFunction(problem, model)).sort((left, right) => left - right);
  return (run) => expect(finalCost(problem, run), "the optimum").toBe(costs.at(0));
};

/**
 * For models beyond brute force. Solutions are verified as they are found, so the only fault left is to miss one:
 * the runs must agree with each other, and none may overlook the planted solution.
 */
export const byAgreement: Oracle = (problem) => {
  const model = parseFlatZinc(problem.narrow);
  const planted = plantedIn(problem, model);
  let first: Run | undefined;
  return (run) => {
    first ??= run;
    if (problem.objective) {
      expect(finalCost(problem, run), "the optimum").toBe(finalCost(problem, first));
      if (planted) expect(finalCost(problem, run)).toBeLessThanOrEqual(costFunction(problem, model)(planted));
    } else {
      expect(run.exhausted).toBe(first.exhausted);
      expectSolutions(run, [...new Set((run.exhausted ? first : run).solutions)].sort());
      if (planted && run.exhausted) expect(run.solutions).toContain(outputsOf(model, planted));
    }
  };
};

/** A run that was cut short must have found distinct ones among them. */
function expectSolutions({ solutions, exhausted }: Run, expected: string[]) {
  const found = new Set(solutions);
  expect(solutions.toSorted()).toEqual(exhausted ? expected : expected.filter((solution) => found.has(solution)));
}

function plantedIn({ planted }: RandomModel, model: Model) {
  if (!planted) return undefined;
  const values: (typeof planted)[number][] = [];
  variablesOf(model).forEach((term, index) => (values[term] = planted[index]));
  return assignmentOf(values);
}

/** A cost is the objective, negated if that is maximised. */
function signOf({ objective }: RandomModel) {
  return objective?.direction === "minimize" ? 1 : -1;
}

function costFunction(problem: RandomModel, model: Model) {
  const { weights } = problem.objective!;
  const weighted = variablesOf(model).flatMap((term, index) => (weights[index] ? [[term, weights[index]]] : []));
  return (solution: Assignment) =>
    signOf(problem) * weighted.reduce((sum, [term, weight]) => sum + weight * solution.integer(term), 0) + 0;
}

function finalCost(problem: RandomModel, { objectives, exhausted }: Run) {
  const costs = objectives.map((objective) => signOf(problem) * objective + 0);
  expect(exhausted, "the search ends").toBe(true);
  expect(costs, "each solution improves").toEqual([...new Set(costs)].sort((left, right) => right - left));
  return costs.at(-1);
}
