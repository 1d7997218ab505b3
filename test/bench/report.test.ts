import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { csvReport } from "../../src/bench/report/csv.js";
import { notesOn } from "../../src/bench/report/notes.js";
import { pageReport } from "../../src/bench/report/page.js";
import { terminalReport } from "../../src/bench/report/terminal.js";
import { compare } from "../../src/bench/scoring/comparison.js";
import { run } from "./support.js";

const markup = `</title><script>alert(1)</script><img src="x"> &amp; 'b'`;
const comparison = compare([
  run("=1+1", { objective: -5, status: "OPTIMAL_SOLUTION", statistics: { failures: 3 } }),
  run(markup, { objective: -4, reference: -5 }),
  run("=1+1", { instance: markup, objective: 3 }),
  run(markup, { instance: markup, status: "ERROR", failure: "error", message: markup }),
]);

describe("the page", () => {
  const { document } = parseHTML(pageReport(comparison));

  it("keeps names as text, and loads nothing", () => {
    expect(document.querySelectorAll("script, img, link, [src]")).toHaveLength(0);
    expect([...document.querySelectorAll(".legend li")].map((item) => item.textContent)).toContainEqual(
      expect.stringContaining(markup),
    );
    expect(document.querySelector("td.fault")?.getAttribute("title")).toContain(markup);
  });

  it("plots the solved instances, and the objective on each instance", () => {
    const figures = [...document.querySelectorAll("figure")];
    expect(figures.map((figure) => figure.querySelectorAll("title").length)).toEqual([1, 1, 2]);
  });

  it("stands without a single answer", () => {
    expect(pageReport(compare([run("a", { status: "UNKNOWN" })]))).not.toMatch(/NaN|undefined|Infinity/);
  });
});

it("the CSV has a row per run, in which formulas are text and negative numbers are numbers", () => {
  const [header, ...rows] = csvReport(comparison.runs).trimEnd().split("\n");
  expect(header).toMatch(/^model,instance,entrant,repetition,status,solved,method,objective,.*,stat_failures$/);
  expect(rows).toHaveLength(4);
  expect(rows).toContainEqual(expect.stringMatching(/^model,one,'=1\+1,1,OPTIMAL_SOLUTION,1,minimize,-5,.*,3$/));
});

it("the terminal table shows proofs, gaps and faults", () => {
  const table = terminalReport(comparison);
  for (const text of ["-5* 1.00 s", "-4 +20%", " error "]) expect(table).toContain(text);
});

it("bounds are shown with their gap to the reference, and a false one is wrong", () => {
  const bounded = (name: string, objective: number, objectiveBound: number, more = {}) =>
    run(name, { objective, reference: 200, statistics: { objectiveBound }, ...more });
  const bounds = compare([
    bounded("sound", 210, 190),
    bounded("false", 230, 211),
    run("none", { objective: 220, reference: 200 }),
  ]);
  const table = terminalReport(bounds);
  expect(table).toContain("≥ 190 -5.0%");
  expect(table).toMatch(/sound .* \+5\.0% │ +5\.0% │/);
  expect(table).toContain(
    '"false" on model/one is wrong: it claims a bound of 211, but "sound" has a checked solution of 210',
  );
  expect(pageReport(bounds)).toContain("≥ 190 -5.0%");
  expect(csvReport(bounds.runs)).toMatch(/,bound,bound_gap,[^]*sound,.*,190,0\.05,190\n/);
  expect(terminalReport(compare([bounded("up", 150, 250, { method: "maximize" })]))).toContain("≤ 250 -25%");
});

it("notes tell of uneven conditions", () => {
  const other = run("b", { solver: "a", instance: "two" });
  const uneven = {
    ...other,
    entrant: { ...other.entrant, build: "b2" },
    machine: { ...other.machine, cores: 8, jobs: 2 },
  };
  expect(notesOn(compare([run("a"), uneven])).map(({ text }) => text)).toEqual(
    [/2 empty cells/, /different machines/, /different --jobs/, /different builds/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  expect(notesOn(compare([run("a"), run("b")]))).toEqual([]);
});
