import { expect, it } from "vitest";
import { type CostPart, describeExplanation, explainCost } from "../../src/explain/index.js";
import { describeEachMiniZinc, describeInstalled } from "../support/minizinc.js";
import { driverOf, instanceOf } from "./support.js";

const outline = ({ text, cost, parts }: CostPart): unknown[] => [text, cost, ...(parts ? [parts.map(outline)] : [])];

describeEachMiniZinc("a cost", (kind) => {
  it("is split by part and by row, also where the rows are the second axis and a rule fixes a cell", async () => {
    const model = `include "stretch_globals.mzn"; enum Person = {Ida, 'Zoë B'}; enum Shift = {Off, Work};
      array[1..5, Person] of var Shift: x; constraint x[1, Ida] = Work;
      var int: runs = sum(p in Person)(stretch_path_cost(x[.., p], [Work], [2], [2], [10], [1]));
      var int: cover; constraint cover = sum(d in 1..5)(
        let { var int: present = count(x[d, ..], Work) } in 100 * max(0, 1 - present) + max(0, present - 1));
      var int: cost = runs + 2 * cover - 3 * (x[1, Ida] = Work) + 7;
      solve minimize cost;`;
    const [ida, zoe] = ["WOWWW", "WWOOO"].map((row) => [...row].map((letter) => (letter === "W" ? "Work" : "Off")));
    const values = { x: ida.map((shift, day) => [shift, zoe[day]]) };
    const explanation = await explainCost(driverOf(kind), instanceOf(model), { values, objective: 17 });
    expect(describeExplanation(explanation)).toBe(`The cost of 17 is made of:

  11  runs  (model.mzn:3)
   2  2 * cover  (model.mzn:4)
   2    max(0, present - 1)  (model.mzn:5)
  -3  - 3 * (x[1, Ida] = Work)  (model.mzn:6)
   7  7  (model.mzn:6)

By row:

   8  Ida
   0  Zoë B
   9  not of one row
`);
    expect(explanation.parts.map(({ name }) => name)).toEqual(["runs", "cover", undefined, undefined]);
  });
});

describeInstalled("a cost", () => {
  it("follows optional cells and conditions on variables", async () => {
    const model = `array[1..2, 1..3] of var opt 1..2: x; array[1..1] of var 0..1: broken;
      constraint occurs(x[2, 1]) \\/ broken[1] = 1;
      solve maximize sum(r in 1..2, d in 1..3 where occurs(x[r, d]))(d) - 5 * sum(broken);`;
    const values = { x: [[1, null, 2], [null, 2, null]], broken: [1] }; // prettier-ignore
    const { parts, rows, direction } = await explainCost(driverOf(), instanceOf(model), { values, objective: 1 });
    expect(parts.map(outline)).toEqual([
      ["sum(r in 1..2, d in 1..3 where occurs(x[r, d]))(d)", 6],
      ["- 5 * sum(broken)", -5],
    ]);
    expect({ direction, first: rows[0] }).toEqual({ direction: "maximize", first: { row: 1, cost: 4 } });
  });

  it("gives a row the terms under an `if`, and no row the largest workload", async () => {
    const model = `array[1..2, 1..3] of var 0..1: x; var 0..3: most;
      constraint forall(r in 1..2)(most >= sum(x[r, ..]));
      solve minimize sum(r in 1..2, d in 1..2)(if x[r, d] = 1 then 2 + x[r, d + 1] else 5 endif) + 100 * most;`;
    const values = { x: [1, 1, 0, 0, 0, 1], most: 2 };
    const { rows, shared } = await explainCost(driverOf(), instanceOf(model), { values, objective: 215 });
    expect([...rows.map(({ cost }) => cost), shared]).toEqual([5, 10, 200]);
  });

  it("is refused for values that have another", async () => {
    const instance = instanceOf("var 1..3: x; solve minimize 2 * x;");
    await expect(explainCost(driverOf(), instance, { values: { x: 1 }, objective: 4 })).rejects.toThrow(
      "not a solution",
    );
  });
});
