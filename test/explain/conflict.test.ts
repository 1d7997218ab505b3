import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeExplanation, explainConflict } from "../../src/explain/index.js";
import { withFiles } from "../../src/instance/instance.js";
import { packagePath } from "../../src/minizinc/paths.js";
import { describeEachMiniZinc, describeInstalled } from "../support/minizinc.js";
import { conflictOf, driverOf, instanceOf, keysOf } from "./support.js";

const WARD = readFileSync(packagePath("examples", "ward.mzn"), "utf8");

/** Twenty nurses, for whom there is a roster without leave. */
function wardWith(leave: Record<number, number[]>) {
  const nurses = Array.from({ length: 20 }, (_, index) => index + 1);
  const text = `Nurse = {${nurses.map((number) => `N${number}`)}}; weeks = 2; most_days_running = 5; workload = 5..10;
    shortest = [2, 2, 2, 2]; longest = [4, 4, 4, 3]; least_staff = [0, 4, 4, 2]; most_staff = [20, 7, 7, 4];
    next = [{Early, Late, Night}, {Late, Night, Off}, {Night, Off}, {Off}]; no_nights = {N3};
    leave = [${nurses.map((number) => `{${leave[number] ?? []}}`)}]; wants_off = [{1} | n in Nurse];`;
  return withFiles(instanceOf(WARD), { name: "data.dzn", text });
}

describeEachMiniZinc("a conflict", (kind) => {
  it("is told in the user's terms, also inside included predicates", async () => {
    const rules = `% A comment with ; and "
      predicate rest(array[int] of var Shift: row, int: k) = /* a ; b */
        let { array[int] of var bool: on = [v != Off | v in row]; int: n = length(row) } in
        forall(i in 1..n - k)(exists(j in i..i + k)(not on[j])) % a window
        ∧ sum(on) ≥ 1;
      constraint :: "Zoë's \\(1 + 2) \\"days\\"" forall(d in 2..4)(x['Zoë B', d] = 'Früh')`;
    const model = `include "lib/rules.mzn"; enum Person = {'Zoë B', Jo}; enum Shift = {Off, 'Früh'};
      array[Person, 1..6] of var Shift: x; constraint trace_stdout("noise");
      constraint :: "rest" forall(p in Person)(if p != Jo then rest(x[p, ..], 2) :: "of \\(enum_next(Person, p))" endif);`;
    const { rules: conflict, minimal } = await conflictOf(model, kind, { "lib/rules.mzn": rules });
    expect(minimal).toBe(true);
    expect(conflict).toEqual([
      {
        kind: "constraint",
        name: "rest: of Jo",
        file: "lib/rules.mzn",
        line: 4,
        text: "forall(i in 1..n - k)(exists(j in i..i + k)(not on[j]))",
        calledFrom: [{ file: "model.mzn", line: 3 }],
        instances: [{ values: { p: "Zoë B", k: 2, i: 2 } }],
      },
      {
        kind: "constraint",
        name: `Zoë's 3 "days"`,
        file: "lib/rules.mzn",
        line: 6,
        text: "forall(d in 2..4)(x['Zoë B', d] = 'Früh')",
        instances: [2, 3, 4].map((d) => ({ values: { d } })),
      },
    ]);
  });

  it("names a stretch's limits at the sequence's own indices", async () => {
    const model = `include "stretch_globals.mzn"; enum Shift = {Off, Early, Night}; array[0..7] of var Shift: x;
      constraint stretch_path_after([Night, Night], x, [Off, Night], [1, 3], [9, 3], [{Early, Night}, {Off}]);
      constraint x[1] = Early;`;
    expect((await conflictOf(model, kind)).rules[0].instances[0].limits).toEqual([
      { kind: "minimum", of: ["Night"], span: 3, positions: [1], indices: [0] },
      { kind: "next", of: ["Night"], allowed: ["Off"], positions: [1, 2], indices: [0, 1] },
    ]);
  });
});

describeInstalled("a conflict", () => {
  it.each([
    ["that the compiler finds", "int: n = 3; var bool: b;\nconstraint n > 5;\nconstraint b;", ["2"]],
    ["with a domain", "var 1..3: x;\nvar 1..3: y;\nconstraint x > 5000;\nconstraint y = x", ["1", "3"]],
    ["that needs no domain", "var 1..5: x; var 1..5: y;\nconstraint x < y;\nconstraint y < x;", ["2", "3"]],
    ["of an empty domain", "var 1..0: x;\nvar bool: b; constraint b;", ["1"]],
    ["of a defined variable's domain", "var bool: b;\nvar 0..1: y = 2 * b;\nconstraint b;", ["2", "3"]],
    [
      "with a definition that is not total",
      "array[1..3] of int: a = [1, 2, 3]; var 0..9: i;\nvar int: y = a[i];\nconstraint i > 5;",
      ["2", "3"],
    ],
    [
      "of a loop over an undefined set",
      "array[1..2] of var bool: b; constraint b[1];\nconstraint forall(i in 1..2, d in [{1}, {2}][i + 1])(b[d]);",
      ["2"],
    ],
    [
      "of a rule that another makes redundant",
      "var int: x; var int: y; var bool: b;\nconstraint x < y \\/ b;\nconstraint not b;\nconstraint x = y;",
      ["2", "3", "4"],
    ],
    [
      "in a loop over variables",
      "array[1..2, 1..2] of var bool: x;\nconstraint forall(v in x)(v);\nconstraint not x[2, 1];",
      ["2 v=x[2, 1]", "3"],
    ],
    [
      "under a condition on variables",
      "array[1..3] of var bool: x; var bool: b;\nconstraint b -> forall(i, j in 1..3 where i < j /\\ x[i])(x[j]);\nconstraint b /\\\nx[1] /\\\nnot x[2];",
      ["2 i=1 j=2", "3", "4", "5"],
    ],
    [
      "with globals that MiniZinc will not reify",
      'include "globals.mzn"; enum E = {A, B, C}; array[E] of var E: x;\nconstraint circuit(x);\nconstraint value_precede_chain([A, B], x);\nconstraint x[A] != C;',
      ["2", "3", "4"],
    ],
  ])("%s", async (_, model, expected) => {
    const { rules, minimal } = await conflictOf(model);
    expect({ keys: keysOf(rules), minimal }).toEqual({ keys: expected, minimal: true });
  });

  it("counts pigeons and holes", async () => {
    const model = 'include "globals.mzn"; array[1..20] of var 1..16: x;\nconstraint alldifferent(x) :: domain;';
    const { rules, minimal } = await conflictOf(model);
    expect(rules.map(({ kind, instances }) => [kind, instances.length])).toEqual([
      ["domain", 17],
      ["constraint", 1],
    ]);
    expect(minimal).toBe(true);
  });

  it("blames a local definition only while a rule that uses it is on", async () => {
    const model = `var int: i; constraint i = 7;
      constraint let { var int: v = [1, 2, 3][i] } in v > 0;
      constraint i > 5;`;
    const { rules, wayOut } = await conflictOf(model);
    expect(keysOf(rules)).toContain("2");
    expect(keysOf(wayOut!)).toEqual(["2"]);
  });

  it("is one nurse's week rather than a day's cover, and the way out mends both", async () => {
    const away = Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13].map((number) => [number, [3]]));
    const { rules, wayOut } = await explainConflict(driverOf(), wardWith({ ...away, 17: [8, 9, 12] }));
    expect(keysOf(rules)).toEqual(["25 n=N17", "26 n=N17", "31 n=N17 d=8", "31 n=N17 d=9", "31 n=N17 d=12"]);
    expect(rules.flatMap(({ instances }) => instances[0].limits ?? [])).toEqual([
      { kind: "maximum", of: ["Off"], span: 4, positions: [8, 9, 10, 11, 12] },
      { kind: "minimum", of: [true], span: 3, positions: [9, 10, 11, 12] },
    ]);
    expect(keysOf(wayOut!)).toEqual(["28 d=3", expect.stringContaining("n=N17")]);
  });

  it("is just enough leave for a shortage of cover", async () => {
    const away = Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((number) => [number, [3]]));
    const { rules, minimal } = await explainConflict(driverOf(), wardWith(away));
    expect(rules.map(({ line, instances }) => [line, instances.length])).toEqual([
      [28, 1],
      [31, 11],
    ]);
    expect(minimal).toBe(true);
  });

  it("is not called minimal when it is cut short", async () => {
    const stop = new AbortController();
    const model = `array[1..3] of var bool: x; constraint forall(x);
      constraint not x[2];`;
    const onProof = () => stop.abort();
    const explanation = await explainConflict(driverOf(), instanceOf(model), { signal: stop.signal, onProof });
    expect(explanation.minimal).toBe(false);
    expect(keysOf(explanation.rules)).toEqual(["1", "2"]);
    expect(describeExplanation(explanation)).toContain("may not be minimal");
  });

  it("is refused for a model that has a solution", async () => {
    await expect(conflictOf("var bool: b; constraint b;")).rejects.toThrow("the model has a solution");
  });
});
