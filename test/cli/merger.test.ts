import { expect, test } from "vitest";
import { Merger } from "../../src/cli/fzn/merger.js";
import type { Report } from "../../src/run/report.js";

function report(fields: Partial<Report<string>>): Report<string> {
  return { state: "searching", solutions: [], warnings: [], statistics: {}, ...fields };
}

test("in a satisfaction problem, only the first thread with a solution is heard", () => {
  const merger = new Merger(2);
  const solutions = [{ rendered: "a" }];
  expect(merger.merge(1, report({ solutions })).solutions).toEqual(solutions);
  expect(merger.merge(0, report({ solutions, state: "exhausted" }))).toEqual(report({}));
  expect(merger.merge(1, report({ state: "exhausted" })).state).toBe("exhausted");
});

test.each([
  ["minimize", [5, 3]],
  ["maximize", [5, 7]],
] as const)("to %s, only strict improvements pass", (direction, expected) => {
  const merger = new Merger(2);
  const passed = [5, 5, 7, 3, 4].flatMap(
    (objective, index) =>
      merger.merge(index % 2, report({ direction, solutions: [{ rendered: "", objective }] })).solutions,
  );
  expect(passed.map(({ objective }) => objective)).toEqual(expected);
});

test("work adds up, sizes do not, and the tightest bound stays", () => {
  const merger = new Merger(2);
  const merge = (thread: number, nodes: number, objectiveBound: number) =>
    merger.merge(thread, report({ direction: "maximize", statistics: { nodes, variables: 4, objectiveBound } }));
  merge(0, 1, 9);
  merge(0, 10, 7);
  expect(merge(1, 5, 8).statistics).toEqual({ nodes: 15, variables: 4, objectiveBound: 7 });
});
