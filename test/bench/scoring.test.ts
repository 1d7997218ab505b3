import { describe, expect, it } from "vitest";
import type { RunRecord } from "../../src/bench/results/record.js";
import { compare } from "../../src/bench/scoring/comparison.js";
import { judge } from "../../src/bench/scoring/judge.js";
import { gap } from "../../src/bench/scoring/outcome.js";
import { standings } from "../../src/bench/scoring/standings.js";
import { run } from "./support.js";

const optimal = { status: "OPTIMAL_SOLUTION" } as const;
const unsatisfiable = { status: "UNSATISFIABLE" } as const;
const unknown = { status: "UNKNOWN" } as const;
const maximize = { method: "maximize" } as const;
const rejected = { check: { verdict: "rejected", solver: "gecode" } } as const;
const unchecked = { check: { verdict: "inconclusive" } } as const;

function standingsOf(...runs: RunRecord[]) {
  const { entrants, rows } = compare(runs);
  return Object.fromEntries(standings(entrants, rows).map((standing) => [standing.entrant.name, standing]));
}

describe("judging", () => {
  it.each([
    ["agreeing optima", { ...optimal, objective: 5 }, { ...optimal, objective: 5 }, []],
    ["an optimum and a worse solution", { ...optimal, objective: 5 }, { objective: 6 }, []],
    ["an optimum and a better solution", { ...optimal, objective: 5 }, { objective: 4 }, ["a wrong"]],
    [
      "different maxima",
      { ...optimal, ...maximize, objective: 5 },
      { ...optimal, ...maximize, objective: 4 },
      ["b wrong"],
    ],
    ["float optima within tolerance", { ...optimal, objective: 1.5 }, { ...optimal, objective: 1.5000001 }, []],
    ["large optima one apart", { ...optimal, objective: 1e12 + 1 }, { ...optimal, objective: 1e12 }, ["a wrong"]],
    ["unsatisfiable and a solution", unsatisfiable, {}, ["a wrong"]],
    ["unsatisfiable and a rejected solution", unsatisfiable, rejected, ["b wrong"]],
    ["unsatisfiable and an unchecked solution", unsatisfiable, unchecked, ["a disputed", "b disputed"]],
    ["unsatisfiable and no answer", unsatisfiable, unknown, []],
    ["unbounded and an optimum", { status: "UNBOUNDED" }, { ...optimal, objective: 5 }, ["a disputed", "b disputed"]],
  ] as const)("%s", (_, first, second, expected) => {
    const objections = judge([run("a", first), run("b", second)]).flatMap(({ entrant, objection }) =>
      objection ? `${entrant.name} ${objection.kind}` : [],
    );
    expect(objections).toEqual(expected);
  });
});

describe("the Borda score", () => {
  it.each([
    ["is shared by speed between equal answers", { answerTime: 1000 }, { answerTime: 3000 }, [0.75, 0.25]],
    ["goes to an answer over none", { objective: 9 }, unknown, [1, 0]],
    ["goes to nobody without an answer", unknown, { status: "ERROR" }, [0, 0]],
    ["goes to a proof over the same value", { ...optimal, objective: 5, answerTime: 9000 }, { objective: 5 }, [1, 0]],
    ["goes to the lower minimum", { objective: 5, answerTime: 9000 }, { objective: 6 }, [1, 0]],
    ["goes to the higher maximum", { ...maximize, objective: 5 }, { ...maximize, objective: 6 }, [0, 1]],
    ["is halved between equal unproven values", { objective: 5, answerTime: 10 }, { objective: 5 }, [0.5, 0.5]],
    ["is nothing for a wrong answer", { ...rejected, answerTime: 10 }, {}, [0, 1]],
  ] as const)("%s", (_, first, second, expected) => {
    const { a, b } = standingsOf(run("a", first), run("b", second));
    expect([a.borda, b.borda]).toEqual(expected);
  });
});

it("ratios are geometric means against each instance's best rival, with the limit for an unsolved run", () => {
  const { a } = standingsOf(
    ...[run("a"), run("twin", { solver: "a", answerTime: 500 }), run("b", { answerTime: 2500 })],
    ...[run("a", { instance: "two" }), run("b", { instance: "two", ...unknown })],
    ...[run("a", { instance: "three", ...unknown }), run("b", { instance: "three", ...unknown })],
  );
  expect(a).toMatchObject({ instances: 3, solved: 2 });
  expect(a.againstOthers).toBeCloseTo(Math.sqrt(0.5 * 10));
  expect(a.againstOtherSolvers).toBeCloseTo(Math.sqrt(2.5 * 10));
});

it("a gap is positive when worse than the reference, and infinite without a solution", () => {
  expect(gap(run("a", { objective: 125, reference: 100 }))).toBe(0.25);
  expect(gap(run("a", { objective: -75, reference: -100 }))).toBe(0.25);
  expect(gap(run("a", { objective: 125, reference: 100, ...maximize }))).toBe(-0.25);
  const runs = [{ objective: 110 }, { objective: 150 }, unknown].map((result, index) =>
    run("a", { instance: `i${index}`, reference: 100, ...result }),
  );
  expect(standingsOf(...runs).a.medianGap).toBe(0.5);
});

it("the median stands for repetitions, unless one of them is wrong", () => {
  const runs = [{ answerTime: 100 }, unknown, { answerTime: 300 }].map((result, index) =>
    run("a", { repetition: index + 1, ...result }),
  );
  expect(compare(runs).rows[0].cells.get("a")?.repetition).toBe(3);
  const more = [...runs, run("a", { repetition: 4 }), run("a", { repetition: 5, ...rejected })];
  expect(compare(more).rows[0].cells.get("a")?.repetition).toBe(5);
});
