import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { createSearch, type Exchange } from "../../src/search/index.js";
import { Random } from "../../src/support/random.js";
import { verifySolution } from "../../src/verify/index.js";
import { HECTIC, inContext, type RunOptions, runSearch } from "../support/search.js";
import { campaigns, COUNT_SPELLINGS, range, type Rotation, rotation, type Ward, ward } from "./rosters.js";

const SCALE = Number(process.env.TEST_SCALE ?? 1);

/** The cover comes from a cycle of random stretches, which the limits may or may not allow. */
function randomRotation(random: Random): Rotation {
  const [period, weeks] = [1 + random.below(3), 2 + random.below(3)];
  const counted = 1 + random.below(3);
  const cover = range(period).map(() => [0, 0, 0]);
  for (let position = 0, value = 0; position < period * weeks; position++) {
    if (random.below(2) === 0) value = random.below(3);
    cover[position % period][value]++;
  }
  const lmin = range(3).map(() => 1 + random.below(2));
  return {
    weeks,
    cover: cover.map((counts) => counts.slice(0, counted)),
    spare: random.below(3) >> 1,
    spelling: COUNT_SPELLINGS[random.below(COUNT_SPELLINGS.length)],
    lmin,
    lmax: lmin.map((least) => least + random.below(12)),
    next: range(3).map(() => `{${[1, 2, 3].filter(() => random.below(5) > 0)}}`),
    work:
      random.below(2) === 0 ? { lmin: 2, lmax: 3 + random.below(5), onIndicators: random.below(2) === 0 } : undefined,
  };
}

it("finds the same rotations with implied counts, sweep and walk as without", () => {
  const random = new Random(1);
  const runs = range(200 * SCALE).map((seed) => {
    const model = rotation(randomRotation(random));
    return inContext(model, () => {
      const plain = runSearch(model, { stretch: "regular", tuning: { sweep: false, walk: false } });
      const run = runSearch(model, { seed, tuning: HECTIC });
      expect(run.solutions.toSorted()).toEqual(plain.solutions.toSorted());
      return run;
    });
  });
  expect(runs.filter(({ solutions }) => solutions.length === 0).length).toBeGreaterThan(10);
  expect(runs.filter(({ finders }) => finders.length > 1 && finders[0] === "walk").length).toBeGreaterThan(20);
});

describe.each(COUNT_SPELLINGS)("with counts written as %s", (spelling) => {
  const first = (model: string, tuning: RunOptions["tuning"] = {}) =>
    runSearch(model, { tuning, mostSolutions: 1, mostFailures: 300 });

  it("implied counts refute a peak of cover that is shorter than any stretch", () => {
    const cover = [6, 6, 15, 6, 6, 6, 6].map((count) => [count]);
    const model = rotation({ weeks: 20, cover, spare: 1, spelling, lmin: [3, 1], lmax: [6, 9], next: ["{2}", "{1}"] });
    expect(first(model)).toMatchObject({ exhausted: true, statistics: { nodes: 0 } });
    expect(first(model, { impliedCounts: false, walk: false }).exhausted).toBe(false);
  });

  it.each([false, true])("the walk solves a rotation, with work blocks on indicators: %s", (onIndicators) => {
    const model = rotation({
      weeks: 40,
      cover: range(7).map((day) => (day < 5 ? [16, 12] : [12, 10])),
      spare: 1,
      spelling,
      lmin: [3, 2, 2],
      lmax: [5, 4, 3],
      next: ["{2,3}", "{3}", "{1,2}"],
      work: { lmin: 4, lmax: 6, onIndicators },
    });
    expect(first(model)).toMatchObject({ finders: ["walk"], statistics: { failures: 0 } });
    expect(first(model, { walk: false }).statistics.failures).toBeGreaterThan(20);
  });

  it("the sweep fills lines to their demands, row by row", () => {
    const model = campaigns(3, 150, spelling);
    expect(first(model).finders).toEqual(["row by row"]);
    expect(first(model, { rowByRow: false, walk: false }).finders).toEqual(["complete search"]);
    expect(first(model, { sweep: false, walk: false }).finders).toEqual([]);
    expect(first(model, { sweep: false })).toMatchObject({ finders: ["walk"], statistics: { failures: 0 } });
  });
});

it("the walk fills rows with different rules that share tools, and sees when one more is asked than they hold", () => {
  const cell = (row: number, position: number) => `x${row}_${position}`;
  const rows = range(3).map((row) => range(60).map((position) => cell(row, position)));
  const model = (last: number) => `${rows
    .flat()
    .map((name) => `var 1..4: ${name};`)
    .join("")}
    array[1..180] of var int: x :: output_array([1..3, 1..60]) = [${rows.flat()}];
    constraint stretch_path([${rows[0]}], [1, 2, 3, 4], [3, 4, 5, 3], [5, 6, 6, 4]);
    constraint stretch_path_open([${rows[1]}], [1, 2, 3, 4], [4, 4, 4, 4], [5, 5, 5, 5]);
    constraint stretch_path([${rows[2]}], [1, 2, 3, 4], [3, 4, 5, 3], [5, 6, 6, 4]);
    ${range(60)
      .map((position) => `constraint fzn_all_different_int([${range(3).map((row) => cell(row, position))}]);`)
      .join("")}
    ${[47, 49, 46, last].map((count, index) => `constraint fzn_count_eq(x, ${index + 1}, ${count});`).join("")}
    solve satisfy;`;
  const options = { tuning: { rowByRow: false, pricing: false }, mostSolutions: 1, mostFailures: 2000 };
  expect(runSearch(model(38), options).finders).toEqual(["walk"]);
  expect(runSearch(model(39), options)).toMatchObject({ exhausted: true, statistics: { failures: 0 } });
});

describe("neighbourhoods", () => {
  const reach = (goal: Ward["goal"], neighbourhoods: boolean) => {
    const model = ward(new Random(3), { rows: 10, days: 21, goal, fair: true });
    const { objectives, finders } = runSearch(model, {
      tuning: { neighbourhoods, pricing: false },
      mostFailures: 1500,
    });
    return { cost: objectives.at(-1)! / (goal === "scaled" ? -1000 : 1), finders };
  };

  it.each(["sum", "at least", "scaled"] as const)("lower a cost that is written as %s", (goal) => {
    const { cost, finders } = reach(goal, true);
    expect(finders).toContain("neighbourhoods on the grid");
    expect(cost).toBeLessThan(0.8 * reach(goal, false).cost);
  });

  it("free variables in a model that is no roster", () => {
    const random = new Random(4);
    const items = range(60).map((item) => `x${item}`);
    const numbers = () => items.map(() => 10 + random.below(90));
    const model = `${items.map((item) => `var 0..1: ${item} :: output_var;`).join(" ")} var 0..6000: value;
      ${range(3)
        .map(() => `constraint int_lin_le([${numbers()}], [${items}], 1200);`)
        .join(" ")}
      constraint int_lin_eq([${numbers()}, -1], [${items}, value], 0); solve maximize value;`;
    const [run, control] = [true, false].map((neighbourhoods) =>
      runSearch(model, { tuning: { neighbourhoods, pricing: false }, mostFailures: 1500 }),
    );
    expect(run.finders).toContain("free-form neighbourhoods");
    expect(run.objectives.at(-1)).toBeGreaterThan(control.objectives.at(-1)!);
  });
});

describe("what was recognised", () => {
  const model = ward(new Random(5), { rows: 3, days: 8, fair: true });

  it("is in the statistics and the log", () => {
    const log: string[] = [];
    const { statistics } = runSearch(model, { log: (line) => log.push(line), mostSolutions: 1 });
    expect(statistics).toMatchObject({ rosterRows: 3, rosterPositions: 8 });
    expect(log[0]).toContain("3 rows of 8 positions in x");
    expect(log.join("\n")).toMatch(/^residue: 1 array_int_maximum/m);
  });

  it("is not read for a search that follows its annotation, unless the user asks", () => {
    const annotated = model.replace("solve", "solve :: int_search(x, input_order, indomain_min, complete)");
    const [plain, asked] = [false, true].map((rosterStatistics) => runSearch(annotated, { rosterStatistics }));
    expect([plain.statistics.rosterRows, asked.statistics.rosterRows]).toEqual([undefined, 3]);
    expect(asked.solutions).toEqual(plain.solutions);
  });
});

describe("optimisation", () => {
  it("reaches a far bound in a few dozen solutions", () => {
    const model = "var 0..1000000000000: x :: output_var; var 0..1000000000000: y; var 0..2000000000000: z;";
    const { objectives, exhausted } = runSearch(`${model} constraint int_plus(x, y, z); solve maximize z;`);
    expect([objectives.at(-1), exhausted]).toEqual([2e12, true]);
    expect(objectives.length).toBeLessThan(200);
  });

  it("departs from an annotation that would walk a wide objective down one by one, and only then", () => {
    const climb = (most: number) =>
      runSearch(`var 0..${most}: x; solve :: int_search([x], input_order, indomain_min, complete) maximize x;`);
    expect(climb(500).objectives).toEqual(range(501));
    const { objectives, exhausted } = climb(1e12);
    expect([objectives.at(-1), exhausted]).toEqual([1e12, true]);
  });

  it("descends as fast whatever the unit of the cost", () => {
    const descent = (goal: Ward["goal"]) =>
      runSearch(ward(new Random(6), { rows: 6, days: 14, goal }), { tuning: { pricing: false }, mostFailures: 500 });
    const [plain, scaled] = [descent("sum"), descent("scaled")];
    expect(scaled.objectives.length).toBeLessThan(2 * plain.objectives.length);
    expect(scaled.objectives.at(-1)! / -1000).toBeLessThan(1.2 * plain.objectives.at(-1)!);
  });

  it("proves the same optimum when two searches share gains and clauses", () => {
    const random = new Random(2);
    let messages = 0;
    for (const seed of range(12 * SCALE)) {
      const text = ward(random, { rows: 3, days: 8 });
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
        createSearch(model, {
          seed,
          worker,
          exchange: exchangeOf(worker),
          tuning: { ...HECTIC, pricing: seed % 2 === 0 },
        }),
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
  it.each(["", ":: int_search(q, input_order, indomain_min, complete)"])(
    "stops learning where that does not pay %s",
    (search) => {
      const rows = Array.from({ length: 9 }, (_, row) => row);
      const apart = (a: number, b: number) =>
        [0, a - b, b - a].map((gap) => `constraint int_lin_ne([1, -1], [q${a}, q${b}], ${gap});`);
      const queens = `${rows.map((row) => `var 1..9: q${row};`).join("")}
      array[1..9] of var int: q :: output_array([1..9]) = [${rows.map((row) => `q${row}`)}];
      ${rows.flatMap((a) => rows.slice(a + 1).flatMap((b) => apart(a, b))).join("")} solve ${search} satisfy;`;
      const { solutions, statistics, exhausted } = runSearch(queens, { tuning: { enumerationSample: 100 } });
      expect([solutions.length, new Set(solutions).size, exhausted]).toEqual([352, 352, true]);
      expect(statistics.nogoods).toBeLessThan(statistics.failures / 2);
      if (search) expect(solutions).toEqual(solutions.toSorted());
    },
  );

  it("steps through a wide domain without piling up levels or literals", () => {
    const { solutions, statistics } = runSearch(
      "var 1..5000: x :: output_var; var bool: b :: output_var; solve satisfy;",
    );
    expect(new Set(solutions).size).toBe(10_000);
    expect(statistics.peakDepth).toBeLessThan(6);
    expect(statistics.boolVariables).toBeLessThan(10);
  });
});
