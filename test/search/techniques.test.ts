import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { createSearch, type Exchange } from "../../src/search/index.js";
import { Random } from "../../src/support/random.js";
import { verifySolution } from "../../src/verify/index.js";
import { HECTIC, inContext, runSearch } from "../support/search.js";

const SCALE = Number(process.env.TEST_SCALE ?? 1);
const range = (length: number) => Array.from({ length }, (_, index) => index);
const declare = (names: string[], domain: string) => names.map((name) => `var ${domain}: ${name} :: output_var;`);

interface Rotation {
  /** For each day, how many of the weeks hold each value. */
  cover: number[][];
  lmin: number[];
  lmax: number[];
  next: string[];
}

function rotation({ cover, lmin, lmax, next }: Rotation) {
  const weeks = cover[0].reduce((total, count) => total + count);
  const x = range(weeks * cover.length).map((position) => `x${position}`);
  const values = lmin.map((_, index) => index + 1);
  const days = cover.map((counts, day) => {
    const column = x.filter((_, position) => position % cover.length === day);
    return `constraint fzn_global_cardinality([${column}], [${values}], [${counts}]);`;
  });
  const circuit = `constraint stretch_circuit([${x}], [${values}], [${lmin}], [${lmax}], [${next}]);`;
  return [...declare(x, `1..${values.length}`), circuit, ...days, "solve satisfy;"].join("\n");
}

/** The cover comes from a cycle of random stretches, which the limits may or may not allow. */
function randomRotation(random: Random): Rotation {
  const [period, weeks] = [1 + random.below(3), 2 + random.below(3)];
  const cover = range(period).map(() => [0, 0, 0]);
  for (let position = 0, value = 0; position < period * weeks; position++) {
    if (random.below(2) === 0) value = random.below(3);
    cover[position % period][value]++;
  }
  const lmin = range(3).map(() => 1 + random.below(2));
  const next = range(3).map(() => `{${[1, 2, 3].filter(() => random.below(5) > 0)}}`);
  return { cover, lmin, lmax: lmin.map((least) => least + random.below(12)), next };
}

/** Rows of shifts 1 and 2 or rest, with a penalty for each person too few or too many on a shift. */
function ward(random: Random, rows: number, days: number) {
  const x = range(rows).map((row) => range(days).map((day) => `x${row}_${day}`));
  const [declarations, constraints, penalties] = [declare(x.flat(), "0..2"), [] as string[], [] as string[]];
  for (const row of x) constraints.push(`stretch_path([${row}], [0, 1, 2], [2, 2, 2], [3, 3, 3])`);
  for (const id of range(2 * days)) {
    declarations.push(`var 0..${rows}: count${id};`, `var int: gap${id};`, `var int: penalty${id};`);
    constraints.push(
      `fzn_count_eq([${x.map((row) => row[id >> 1])}], ${1 + (id % 2)}, count${id})`,
      `int_plus(gap${id}, ${random.below(rows)}, count${id})`,
      `int_abs(gap${id}, penalty${id})`,
    );
    penalties.push(`penalty${id}`);
  }
  constraints.push(`int_lin_eq([${penalties.map(() => 1 + random.below(9))}, -1], [${penalties}, cost], 0)`);
  const items = constraints.map((call) => `constraint ${call};`);
  return [...declarations, "var int: cost;", ...items, "solve minimize cost;"].join("\n");
}

describe("a rotation under daily cover", () => {
  it("has the same solutions with implied counts, sweep and walk as with regular", () => {
    const random = new Random(1);
    const counts = range(300 * SCALE).map((seed) => {
      const model = rotation(randomRotation(random));
      return inContext(model, () => {
        const expected = runSearch(model, { stretch: "regular" }).solutions.toSorted();
        expect(runSearch(model, { seed, tuning: HECTIC }).solutions.toSorted()).toEqual(expected);
        return expected.length;
      });
    });
    expect(counts.filter((count) => count === 0).length).toBeGreaterThan(20);
    expect(counts.filter((count) => count > 1).length).toBeGreaterThan(20);
  });

  it("is refuted by counting alone when a peak of cover is shorter than any stretch", () => {
    const cover = [6, 6, 13, 6, 6, 6, 6].map((count, day) => (day === 2 ? [count, 7] : [count, 14]));
    const model = rotation({ cover, lmin: [3, 1], lmax: [6, 9], next: ["{2}", "{1}"] });
    const { solutions, exhausted, statistics } = runSearch(model);
    expect([solutions, exhausted, statistics.nodes]).toEqual([[], true, 0]);
  });

  it("is solved by the walk without a failure", () => {
    const cover = range(7).map(() => [12, 8, 10]);
    const model = rotation({ cover, lmin: [3, 2, 2], lmax: [5, 4, 3], next: ["{2,3}", "{3}", "{1,2}"] });
    const { solutions, statistics } = runSearch(model, { mostSolutions: 1 });
    expect([solutions.length, statistics.failures]).toEqual([1, 0]);
  });
});

describe("optimisation", () => {
  it("reaches a far bound in a few dozen solutions", () => {
    const model = "var 0..1000000000000: x :: output_var; var 0..1000000000000: y; var 0..2000000000000: z;";
    const { objectives, exhausted } = runSearch(`${model} constraint int_plus(x, y, z); solve maximize z;`);
    expect([objectives.at(-1), exhausted]).toEqual([2e12, true]);
    expect(objectives.length).toBeLessThan(200);
  });

  it("proves the same optimum when two searches share gains and clauses", () => {
    const random = new Random(2);
    let messages = 0;
    for (const seed of range(12 * SCALE)) {
      const text = ward(random, 3, 8);
      const optimum = runSearch(text, { tuning: { neighbourhoods: false } }).objectives.at(-1);
      const inboxes: Float64Array[][] = [[], []];
      const exchangeOf = (worker: number): Exchange => ({
        publish: (message, length) => inboxes[1 - worker].push(Float64Array.from(message).slice(0, length)),
        receive: () => {
          messages += Math.min(1, inboxes[worker].length);
          return inboxes[worker].shift();
        },
      });
      const model = parseFlatZinc(text);
      const searches = [0, 1].map((worker) =>
        createSearch(model, { seed, worker, exchange: exchangeOf(worker), tuning: HECTIC }),
      );
      let best = Infinity;
      for (let turn = 0; ; turn++) {
        const search = searches[turn % 2];
        const progress = search.run(0);
        if (progress === "exhausted") break;
        if (progress !== "solution") continue;
        verifySolution(model, search.solution);
        best = Math.min(best, search.solution.integer(model.goal.objective!.term));
      }
      expect(best, text).toBe(optimum);
    }
    expect(messages).toBeGreaterThan(50);
  });
});

describe("enumeration", () => {
  it("steps through a wide domain without piling up levels or literals", () => {
    const { solutions, statistics } = runSearch(
      "var 1..5000: x :: output_var; var bool: b :: output_var; solve satisfy;",
    );
    expect(new Set(solutions).size).toBe(10_000);
    expect(statistics.peakDepth).toBeLessThan(6);
    expect(statistics.boolVariables).toBeLessThan(10);
  });
});
