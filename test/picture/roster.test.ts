import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { drawRoster, type Roster, rosterAsCsv, rosterAsWorkbook, solveModel } from "../../src/index.js";
import { weekStarts } from "../../src/picture/roster.js";
import { describeInstalled } from "../support/minizinc.js";

const numbers = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => `${first + at}`);

const WEEK: Roster = {
  name: "roster",
  rowTitle: "Person",
  positionTitle: "Day",
  rows: ["Ida", "<b>&Jo"],
  positions: numbers(1, 4),
  cells: [
    ["Early", "Early", "Off", "Night"],
    ["Off", "Early, Night", "Night", "Night"],
  ],
  shifts: ["Off", "Early", "Night"],
  daysOff: ["Off"],
  charges: [{ row: 0, position: 3, span: 1, cost: 30 }],
};

function textsIn(roster: Roster, group: string) {
  const { document } = parseHTML(drawRoster(roster));
  return [...document.querySelectorAll(`.${group} text`)].map(({ textContent }) => textContent).join(" ");
}

describe("a picture", () => {
  it("labels work but not days off, and keeps names as text", () => {
    expect(textsIn(WEEK, "row")).toBe("Ida Early ×2 Night <b>&Jo Early Night Night ×2");
  });

  it("counts each shift by day and by row, also within a set", () => {
    expect(textsIn(WEEK, "counts")).toBe("Early 1 2 0 0 Night 0 1 1 2");
    expect(textsIn(WEEK, "totals")).toBe("Early 2 1 Night 1 3 Total 3 4");
    expect(textsIn(WEEK, "charges")).toBe("30");
  });

  it("shortens a name to what tells it from the others", () => {
    const cells = [numbers(1, 40).map((_, day) => ["Early", "Evening", "Night"][day % 3])];
    const roster = { ...WEEK, rows: ["Ida"], positions: numbers(1, 40), cells, shifts: cells[0].slice(0, 3) };
    expect(textsIn(roster, "row")).toMatch(/^Ida Ea Ev N Ea /);
  });

  it.for([
    ["1..15", numbers(1, 15), [7, 14]],
    ["-2..8", numbers(-2, 8), [3, 10]],
    ["Hour", numbers(1, 14), []],
    ["Date", ["Sat 30", "Sun 31", "Mon 1", "Monthly"], [2]],
    ["Week / Weekday", ["1 / Sat", "1 / Sun", "2 / Sat", "2 / Sun"], [2]],
  ] as const)("marks the weeks of %s", ([positionTitle, positions, starts]) => {
    expect(weekStarts({ ...WEEK, positionTitle, positions })).toEqual(starts);
  });
});

async function lastOf(model: string, files = {}) {
  let last;
  for await (const solution of solveModel(model, { files, freeSearch: true, solutionLimit: 1 })) last = solution;
  return last!;
}

/** Each model has several solutions, and prefers another once its roster has been written. */
const SPELLINGS = {
  "days before people": [
    `array[1..4, P] of var S: x; constraint forall(p in P)(stretch_path(x[.., p], [Work], [2], [2]));`,
    { rows: ["Ida", "=Jo"], positions: numbers(1, 4) },
  ],
  "weeks of weekdays": [
    `enum Weekday = {Mon, Tue}; array[P, 1..2, Weekday] of var S: x;
     constraint forall(p in P)(stretch_path(array1d(x[p, .., ..]), [Work], [2], [2]));`,
    { rows: ["Ida", "=Jo"], positions: ["1 / Mon", "1 / Tue", "2 / Mon", "2 / Tue"] },
  ],
  "zeros and ones": [
    `enum Duty = {Early, Late}; array[P, 1..4, Duty] of var 0..1: x;
     constraint forall(p in P, d in 1..4)(sum(x[p, d, ..]) <= 1) /\\ forall(p in P, d in 2..4)(x[p, d - 1, Late] + x[p, d, Early] <= 1);`,
    { rows: ["Ida", "=Jo"], positions: numbers(1, 4), shifts: ["Early", "Late", "{}"] },
  ],
  "one flat array": [
    `array[1..12] of var S: x; constraint forall(p in 0..1)(stretch_path([x[6 * p + d] | d in 1..6], [Work], [2], [2]));`,
    { rows: ["1", "2"], positions: numbers(1, 6) },
  ],
  "people as values": [
    `set of int: Day = 1..4; array[Day, S] of var P: x;
     constraint forall(d in Day)(x[d, Off] != x[d, Work]) /\\ forall(d in 3..4)(x[d - 2, Work] != x[d, Work]);`,
    { rows: ["Off", "Work"], positions: numbers(1, 4), shifts: ["Ida", "=Jo"] },
  ],
} as const;

describeInstalled("a solution's roster", () => {
  const HEADER = `include "stretch_globals.mzn"; enum P = {Ida, '=Jo'}; enum S = {Off, Work};`;

  it.for(Object.entries(SPELLINGS))("is found in %s, and reads back from its sheet", async ([name, [model, shape]]) => {
    const { roster, values } = await lastOf(`${HEADER} ${model} solve minimize sum(x);`);
    expect(roster).toMatchObject(shape);
    const files = name.startsWith("days")
      ? { "any name.xlsx": await rosterAsWorkbook(roster!) }
      : { "x.csv": await rosterAsCsv(roster!) };
    const weighted = "sum(i in 1..length(x))(i * array1d(x)[i])";
    expect((await lastOf(`${HEADER} ${model} solve maximize ${weighted};`, files)).values).toEqual(values);
  });

  it("pays under the right days, after a history and in a row that is split in two", async () => {
    const { roster } = await lastOf(`${HEADER} array[P, 1..6] of var S: x;
      constraint forall(p in P, d in 1..6)(count(q in P)(x[q, d] = Work) = 1 /\\ (x[Ida, d] = Work <-> d in {1, 5} \\/ x[Ida, 6] = Work));
      solve minimize sum(p in P)(stretch_path_cost([Work, Work] ++ x[p, 1..3], [Work], [1], [2], [0], [7])
        + stretch_path_cost(x[p, 4..6], [Work], [2], [3], [5], [0]) + 99 * (x[Ida, 6] = Work));`);
    expect(roster!.cells[0]).toEqual(["Work", "Off", "Off", "Off", "Work", "Off"]);
    expect(roster!.charges.filter(({ row }) => row === 0)).toEqual([
      { row: 0, position: 0, span: 1, cost: 7 },
      { row: 0, position: 4, span: 1, cost: 5 },
    ]);
  });
});
