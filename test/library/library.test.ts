import { describe, expect, test } from "vitest";
import { checkSequence, InputError, solveFlatZinc, type Solving } from "../../src/index.js";
import { fewestHoles, permutations, tooManyPigeons } from "../cli/fzn-models.js";
import { sample } from "../flatzinc/sample.js";

async function all(solving: Solving) {
  const solutions = [];
  for await (const solution of solving) solutions.push(solution);
  return solutions;
}

describe("solveFlatZinc", () => {
  test("yields typed values, and ends on the optimum", async () => {
    const solving = solveFlatZinc(sample);
    const values = { x: 2, y: 5, b: true, s: new Set([1, 2]), z: 2, xs: [2, 5] };
    expect((await all(solving)).at(-1)).toEqual({ values, objective: 5 });
    expect(solving.status).toBe("OPTIMAL_SOLUTION");
  });

  test("runs two searches side by side", async () => {
    const searches = [solveFlatZinc(permutations(5)), solveFlatZinc(tooManyPigeons(5), { freeSearch: true })];
    expect((await Promise.all(searches.map(all))).map(({ length }) => length)).toEqual([120, 0]);
    expect(searches.map(({ status }) => status)).toEqual(["ALL_SOLUTIONS", "UNSATISFIABLE"]);
    expect(searches[1].statistics.failures).toBeGreaterThan(0);
  });

  test("claims no more than the caller has seen", async () => {
    const solving = solveFlatZinc(permutations(2));
    for await (const { values } of solving) if (values.p0) break;
    expect(solving.status).toBe("SATISFIED");
  });

  test("lets timers run, and stops at the signal", async () => {
    const hopeless = solveFlatZinc(tooManyPigeons(30), { signal: AbortSignal.timeout(100) });
    expect([await all(hopeless), hopeless.status]).toEqual([[], "UNKNOWN"]);

    const controller = new AbortController();
    const improving = solveFlatZinc(fewestHoles(30), { signal: controller.signal });
    let count = 0;
    for await (const { objective } of improving) controller.abort([objective, count++]);
    expect([count, improving.status]).toEqual([1, "SATISFIED"]);
  });

  test("keeps an output called __proto__", async () => {
    const [{ values }] = await all(solveFlatZinc("var 1..1: __proto__ :: output_var; solve satisfy;"));
    expect(Object.entries(values)).toEqual([["__proto__", 1]]);
  });

  test("throws a located InputError", async () => {
    const error = await all(solveFlatZinc("\nconstraint int_le(x, 1);")).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ message: "'x' is not declared", position: { line: 2, column: 19 } });
  });
});

describe("checkSequence", () => {
  const sequence = [6, 6, 3, 1, 1, 1, 6, 6];
  const catalog = { val: [1, 2, 3, 6], lmin: [2, 2, 1, 2], lmax: [4, 3, 6, 2] };

  test("accepts the Catalog's example as a path, but not as a circuit", () => {
    expect(checkSequence(sequence, catalog)).toEqual([]);
    expect(checkSequence(sequence, { ...catalog, shape: "circuit" })).toEqual([
      { kind: "too-long", position: 6, span: 4, value: 6, limit: 2 },
    ]);
  });

  test("takes parts, successors, open ends and no maximum", () => {
    const limits = { parts: [[1, 2]], lmin: [3], lmax: [Infinity], next: [[0]], shape: "open" } as const;
    expect(checkSequence([1, 0, 1, 2, 9, 2], limits)).toEqual([
      { kind: "too-short", position: 2, span: 2, value: 1, limit: 3 },
      { kind: "forbidden-successor", position: 2, span: 2, value: 1, successor: 9 },
    ]);
  });

  test("refuses invalid limits and values", () => {
    expect(() => checkSequence(sequence, { ...catalog, lmin: [5, 2, 1, 2] })).toThrow(/value 1 has lmin 5/);
    expect(() => checkSequence([1, "2" as never], catalog)).toThrow(/the string 2 at index 1/);
  });
});
