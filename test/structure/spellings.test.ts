// What MiniZinc really makes of the ways to write a roster of 5 people and 14 days.
import { describe, expect, it } from "vitest";
import { describeStructure, rosterCost, type Structure } from "../../src/structure/index.js";
import { Dice } from "../support/dice.js";
import { compileModel, describeEachMiniZinc, runModel, solveModel } from "../support/minizinc.js";
import { engineCost, expectRelaxation, firstLetters, lettersNear, readRoster } from "../support/structure.js";

const HEAD = `include "globals.mzn"; include "stretch_globals.mzn";
  set of int: P = 1..5; set of int: D = 1..14; set of int: S = 1..3; set of int: W = 1..2;
  function int: need(int: d, int: s) = 1 + (d + s) mod 2;
  function int: wish(int: p, int: d) = (3 * p + d * d) mod 4;`;

interface Spelling {
  readonly model: string;
  readonly rows?: number;
  readonly letters?: number;
  readonly links?: number;
  readonly counters?: number;
  readonly hasResidue?: boolean;
  /** Also for the embedded MiniZinc, which is slow to start. It flattens arrays, so their axes must be inferred. */
  readonly isEmbeddedToo?: boolean;
}

const SPELLINGS: Record<string, Spelling> = {
  "days before people, implications, if, abs, and a negated and scaled cost": {
    isEmbeddedToo: true,
    model: `array[D, P] of var 0..3: x;
      constraint forall(p in P, d in 1..13)(x[d, p] = 3 -> (x[d + 1, p] = 0 \\/ x[d + 1, p] = 3));
      constraint forall(p in P, d in 2..13)((x[d - 1, p] = 0 /\\ x[d, p] > 0) -> x[d + 1, p] > 0);
      constraint forall(p in P, d in 1..9)(exists(j in d..d + 5)(x[j, p] = 0));
      var int: cost = sum(d in D, s in S)(let { var int: n = sum(p in P)(x[d, p] = s) } in
          if n < need(d, s) then 20 * (need(d, s) - n) else 3 * (n - need(d, s)) endif)
        + sum(p in P)(2 * abs(sum(d in D)(if x[d, p] = 0 then 0 elseif x[d, p] = 3 then 10 else 8 endif) - 80))
        + sum(p in P, d in D)(if x[d, p] = wish(p, d) then 0 else 1 endif);
      solve maximize 1000 - 5 * cost;`,
    counters: 5,
    links: 42,
  },
  "one Boolean for each value, with flags and slacks": {
    isEmbeddedToo: true,
    model: `array[P, D, 0..3] of var bool: y;
      array[P, W] of var bool: weekend; array[D, S] of var 0..5: under; array[D, S] of var 0..5: over;
      array[P, D] of var bool: lone; var int: objective;
      constraint forall(p in P, d in D)(sum(s in 0..3)(y[p, d, s]) = 1);
      constraint forall(p in P, d in 1..13)(y[p, d, 3] -> not y[p, d + 1, 1]);
      constraint forall(p in P, d in 2..13)((y[p, d - 1, 0] /\\ not y[p, d, 0] /\\ y[p, d + 1, 0]) -> lone[p, d]);
      constraint forall(p in P, w in W)((not y[p, 7 * w - 1, 0] \\/ not y[p, 7 * w, 0]) -> weekend[p, w]);
      constraint forall(p in P)(sum(weekend[p, ..]) <= 1 /\\ count(d in D)(y[p, d, 0]) in 3..6);
      constraint forall(d in D, s in S)(sum(p in P)(y[p, d, s]) + under[d, s] >= need(d, s)
                                     /\\ sum(p in P)(y[p, d, s]) - over[d, s] <= need(d, s));
      constraint objective >= 10 * sum(under) + sum(over) + 4 * sum(lone);
      solve minimize objective;`,
    counters: 5,
    links: 42,
  },
  "0/1 variables by shift, day and person, with a stretch call on their sums": {
    model: `array[S, D, P] of var 0..1: y;
      array[D, S] of var 0..5: under; array[D, S] of var 0..5: over;
      constraint forall(p in P, d in D)(sum(y[.., d, p]) <= 1);
      constraint forall(p in P)(stretch_path([sum(y[.., d, p]) | d in D], [0, 1], [1, 2], [3, 5]));
      constraint forall(p in P)(sliding_sum(0, 2, 5, y[3, .., p]));
      constraint forall(d in D, s in S)(sum(y[s, d, ..]) + under[d, s] - over[d, s] = need(d, s));
      solve minimize 10 * sum(under) + sum(over);`,
    counters: 0,
    links: 42,
  },
  "0/1 variables by day, shift and person, with pairwise exclusion and squares": {
    isEmbeddedToo: true,
    model: `array[D, S, P] of var 0..1: y;
      constraint forall(p in P, d in D, s, t in S where s < t)(y[d, s, p] + y[d, t, p] <= 1);
      constraint forall(p in P, d in 1..13)(y[d, 3, p] + y[d + 1, 1, p] <= 1);
      constraint forall(p in P)(sum(d in D, s in S)(y[d, s, p]) <= 10);
      solve minimize sum(d in D, s in S)(pow(sum(y[d, s, ..]) - need(d, s), 2));`,
    counters: 5,
    links: 42,
  },
  "a flat array, with regular, a history and ranged cardinalities": {
    model: `array[1..70] of var 1..4: x;
      function array[int] of var int: row(int: p) = [x[14 * (p - 1) + d] | d in D];
      constraint x[1] = 4 /\\ x[20] = 4;
      constraint forall(p in P)(regular(row(p), 2, 4, [| 1, 1, 2, 1 | 0, 0, 2, 1 |], 1, 1..2));
      constraint forall(p in P)(stretch_path_open([1 | i in 1..p mod 3] ++ [bool2int(v != 4) | v in row(p)], [1], [1], [5]));
      constraint forall(p in P)(global_cardinality(row(p), [3, 4], [1, 2], [5, 7]));
      constraint forall(d in D)(global_cardinality([row(p)[d] | p in P], S, [0, 1, 0], [2, 2, 1]));
      solve minimize sum(p in P, d in D)([3, 1, 4, 2][row(p)[d]] * (1 + wish(p, d)));`,
    counters: 10,
  },
  "twin arrays, of which one is hidden, with a table and prices of stretches": {
    model: `array[P, D] of var 0..3: x; array[P, D, S] of var bool: y; array[P, D] of var 0..600: minutes;
      constraint forall(p in P, d in D, s in S)(y[p, d, s] <-> x[p, d] = s);
      constraint forall(p in P, d in D)(table([x[p, d], minutes[p, d]], [| 0, 0 | 1, 480 | 2, 480 | 3, 600 |]));
      constraint forall(p in P)(sum(minutes[p, ..]) in 3000..5000);
      constraint forall(d in D)(alldifferent_except_0(x[.., d]));
      solve minimize sum(p in P)(stretch_path_after_cost([0, 1], x[p, ..], [0, 1, 3], [2, 2, 2], [3, 4, 3], [5, 3, 3], [1, 1, 9]))
        + sum(d in D, s in S)(20 * (not exists(p in P)(y[p, d, s])));
      output [show(y)];`,
    counters: 5,
  },
  "a shift and a hidden role": {
    model: `array[P, D] of var 0..2: x; array[P, D] of var 1..2: role;
      constraint forall(p in P, d in D)(x[p, d] = 0 -> role[p, d] = 1);
      constraint forall(p in P, d in 1..13)(x[p, d] = 2 -> x[p, d + 1] != 1);
      constraint forall(p in P)(count(x[p, ..], 0) >= 4);
      solve minimize sum(d in D, s in 1..2, r in 1..2)(max(0, 1 - count(p in P)(x[p, d] = s /\\ role[p, d] = r)));
      output [show(x)];`,
    letters: 5,
    counters: 5,
    links: 56,
  },
  "one Boolean for each shift and role": {
    isEmbeddedToo: true,
    model: `array[D, P, S, 1..2] of var bool: y;
      constraint forall(p in P, d in D)(sum(y[d, p, .., ..]) <= 1);
      constraint forall(p in P, d in 1..13)(forall(r, q in 1..2)(y[d, p, 3, r] -> not y[d + 1, p, 1, q]));
      constraint forall(p in P)(sum(y[.., p, .., ..]) <= 10);
      solve minimize sum(d in D, s in S, r in 1..2)(r * max(0, 1 - sum(y[d, .., s, r])));`,
    letters: 7,
    counters: 5,
    links: 84,
  },
  "one array for each shift": {
    isEmbeddedToo: true,
    model: `array[P, D] of var bool: early; array[P, D] of var bool: late; array[P, D] of var bool: night;
      constraint forall(p in P, d in D)(early[p, d] + late[p, d] + night[p, d] <= 1);
      constraint forall(p in P, d in 1..13)(night[p, d] -> not (early[p, d + 1] \\/ late[p, d + 1]));
      constraint forall(d in D)(sum(early[.., d]) >= 1 /\\ sum(late[.., d]) >= 1 /\\ sum(night[.., d]) = 1);
      solve minimize sum(p in P)(abs(sum(d in D)(early[p, d] + late[p, d] + night[p, d]) - 9));`,
    counters: 5,
    links: 42,
  },
  "a single row, with set-up costs and all its stock levels": {
    model: `array[D] of var 0..3: x;
      constraint forall(s in S, d in {7, 14})(count(x[1..d], s) >= d div 5);
      solve minimize sum(d in 1..13)([| 0, 2, 3, 1 | 0, 0, 5, 2 | 0, 4, 0, 6 | 0, 1, 7, 0 |][x[d] + 1, x[d + 1] + 1]);`,
    rows: 1,
    links: 0,
  },
  "weeks and weekdays as two axes": {
    isEmbeddedToo: true,
    model: `array[P, W, 1..7] of var 0..3: x;
      constraint forall(p in P)(stretch_path(array1d(x[p, .., ..]), [0, 3], [1, 2], [3, 3]));
      solve minimize sum(w in W, d in 1..7, s in S)(abs(count(x[.., w, d], s) - 1));`,
    links: 42,
  },
  "rules on pairs of people": {
    model: `array[P, D] of var 0..3: x;
      constraint forall(p in P)(stretch_path(x[p, ..], [0, 3], [1, 2], [3, 3]));
      constraint forall(d in D)(x[1, d] = 0 \\/ x[1, d] != x[2, d]);
      solve minimize sum(d in D)(5 * (x[3, d] != x[4, d]) + abs(x[4, d] - x[5, d]) * (x[5, d] > 0));`,
    counters: 0,
  },
  "run counters, and sets of successors": {
    model: `array[P, D] of var 0..3: x; array[P, 0..14] of var 0..14: run;
      array[1..4] of set of int: next = [0..3, 0..3, {0, 2, 3}, {0, 3}];
      constraint forall(p in P, d in 1..13)(x[p, d + 1] in next[x[p, d] + 1]);
      constraint forall(p in P)(run[p, 0] = p mod 3);
      constraint forall(p in P, d in D)(run[p, d] = if x[p, d] > 0 then run[p, d - 1] + 1 else 0 endif /\\ run[p, d] <= 5);
      solve minimize sum(d in D, s in S)(abs(count(x[.., d], s) - need(d, s)))
        + sum(p in P, d in D)(x[p, d] = 0 /\\ run[p, d - 1] = 1);`,
    counters: 0,
    links: 42,
  },
  "slacks without bounds, set in the branches of an if or squared": {
    model: `array[D, P] of var 0..3: x; array[D, S] of var int: under; array[D, S] of var int: over;
      array[P] of var int: extra;
      constraint forall(p in P, d in 1..13)(x[d, p] = 3 -> x[d + 1, p] != 1);
      constraint forall(d in D, s in S)(let { var int: gap = need(d, s) - count(x[d, ..], s) } in
        if s = 1 then under[d, s] >= 0 /\\ over[d, s] >= 0 /\\ under[d, s] - over[d, s] = gap
        elseif gap > 0 then under[d, s] = gap /\\ over[d, s] = 0 else under[d, s] = 0 /\\ over[d, s] = -gap endif);
      constraint forall(p in P)(extra[p] in 0..14 /\\ count(x[.., p], 3) - extra[p] <= 2);
      solve minimize 10 * sum(under) + sum(over) + sum(p in P)(extra[p] * extra[p]);`,
    counters: 5,
    links: 42,
  },
  "a set of people for each shift": {
    model: `array[D, S] of var set of P: crew;
      constraint forall(d in D)(all_disjoint(crew[d, ..]));
      constraint forall(d in 1..13)(crew[d, 3] intersect crew[d + 1, 1] = {});
      constraint forall(p in P)(count(d in D, s in S)(p in crew[d, s]) <= 10);
      solve minimize sum(d in D, s in S)(abs(card(crew[d, s]) - need(d, s)));`,
    counters: 5,
    links: 42,
  },
  "fairness by a maximum": {
    model: `array[P, D] of var 0..3: x;
      constraint forall(p in P)(stretch_path(x[p, ..], [0, 3], [1, 2], [3, 3]));
      constraint forall(d in D, s in S)(count(x[.., d], s) >= 1);
      solve minimize 10 * max(p in P)(count(x[p, ..], 3)) + sum(p in P, d in D)(x[p, d] != wish(p, d));`,
    links: 42,
    hasResidue: true,
  },
};

function lettersOf({ rows }: Structure) {
  return Math.max(...rows.flatMap(({ cells }) => cells.map(({ letterCount }) => letterCount)));
}

describeEachMiniZinc("the structure of a compiled model", (minizinc) => {
  const spellings = Object.entries(SPELLINGS).filter(([, own]) => minizinc === "installed" || own.isEmbeddedToo);
  it.each(spellings)("%s", async (_, spelling) => {
    const { rows = 5, letters = 4, links, counters, hasResidue = false } = spelling;
    const text = await compileModel(`${HEAD}\n${spelling.model}`, { minizinc });
    const { model, structure } = readRoster(text);
    const found = describeStructure(model, structure).join("\n");
    expect(structure, found).toMatchObject({ rows: { length: rows }, positionCount: 14 });
    expect(lettersOf(structure!), found).toBe(letters);
    expect(structure!.residue.length > 0, found).toBe(hasResidue);
    if (links !== undefined) expect(structure!.links.length, found).toBe(links);
    if (counters !== undefined) expect(structure!.rows.flatMap((row) => row.counters).length, found).toBe(counters);
    for (const roster of lettersNear(new Dice(1), structure!, firstLetters(model, structure!)!, 4)) {
      expectRelaxation(model, structure!, rosterCost(structure!, roster), engineCost(text, model, structure!, roster));
    }
  });
});

describe("roster_grid", () => {
  const model = (annotation: string) => `include "roster_grid.mzn";
    enum Shift = {Off, On};
    array[1..4, 1..3] of var Shift: x;
    constraint forall(d in 1..4)(count(p in 1..3)(x[d, p] = On) = 1)
      /\\ forall(p in 1..3)(exists(d in 1..4)(x[d, p] = On));
    solve :: ${annotation} satisfy;`;

  describeEachMiniZinc("in a model", (minizinc) => {
    it("names the axes, and is no unknown annotation", async () => {
      const { structure } = readRoster(await compileModel(model("roster_grid(x, 2, 1)"), { minizinc }));
      expect(structure).toMatchObject({ rows: { length: 3 }, array: { shape: [4, 3], rowAxis: 1, positionAxis: 0 } });
      expect(await runModel(model("roster_grid(x, 2, 1)"), { minizinc })).toMatchObject({ code: 0, stderr: "" });
    });

    it("changes nothing for another solver", async () => {
      const solver = minizinc === "installed" ? "gecode" : "chuffed";
      const { solutions } = await solveModel(model("roster_grid(x, 2, 1)"), { minizinc, solver, flags: ["-a"] });
      expect(solutions).toHaveLength(36);
    });

    it("refuses an axis that the array does not have", async () => {
      const { code, stderr } = await runModel(model("roster_grid(x, 1, 3)"), { minizinc });
      expect(code).not.toBe(0);
      expect(stderr).toContain("roster_grid: the positions are on axis 3, but the array's axes are 1..2");
    });
  });
});
