import { describe, expect, it } from "vitest";
import { ClauseLearning, Result } from "../../src/search/clause-learning.js";
import { Engine } from "../../src/engine/engine.js";
import { not } from "../../src/engine/literal.js";
import { Scheduler, type Technique } from "../../src/search/scheduler.js";
import { finish, setUp } from "./support.js";

/** Runs techniques that each spend a fixed effort, and gives the names of the slices. */
function schedule(
  claims: Record<string, { share: (slices: number) => number; effort: number; gain?: number }>,
  scale = 1,
) {
  const { problem, incumbent } = setUp("var 0..1000000000000: cost; solve minimize cost;");
  incumbent.improve(1e6 * scale);
  incumbent.raiseBound(0);
  const slices: string[] = [];
  const techniques = Object.entries(claims).map(([name, { share, effort, gain = 0 }]): Technique => ({
    name,
    share: () => share(slices.length),
    // eslint-disable-next-line require-yield
    *work() {
      slices.push(name);
      incumbent.improve(incumbent.cost - gain * scale);
      return effort - problem.tuning.sliceOverhead;
    },
  }));
  const scheduler = new Scheduler(problem, incumbent, techniques);
  while (slices.length < 1000) finish(scheduler.runSlice());
  return slices;
}

const count = (slices: string[], name: string) => slices.filter((each) => each === name).length;

describe("the scheduler", () => {
  it("starts in the order of the list, and divides effort by the shares", () => {
    const slices = schedule({ a: { share: () => 9, effort: 9000 }, b: { share: () => 1, effort: 1000 } });
    expect([slices.slice(0, 2), count(slices, "a")]).toEqual([["a", "b"], 500]);
  });

  it("gives more to the technique that gains, whatever the scale of the costs", () => {
    const claims = { idle: { share: () => 1, effort: 1000 }, gains: { share: () => 1, effort: 1000, gain: 512 } };
    expect(count(schedule(claims), "gains")).toBeGreaterThan(600);
    expect(schedule(claims, 1024)).toEqual(schedule(claims));
  });

  it("lets a technique wait without saving up, and retire", () => {
    const share = (slices: number) => (slices >= 500 && slices < 600 ? 1 : 0);
    const slices = schedule({ late: { share, effort: 1000 }, steady: { share: () => 1, effort: 1000 } });
    expect(Math.abs(count(slices, "late") - 50)).toBeLessThanOrEqual(1);
  });
});

describe("scopes", () => {
  /** Under `guard`, five pigeons must sit in four holes. */
  function pigeons() {
    const engine = new Engine();
    const [guard, other] = [engine.newLiteral(), engine.newLiteral()];
    const seats = [0, 1, 2, 3, 4].map(() => [0, 1, 2, 3].map(() => engine.newLiteral()));
    seats.forEach((own, pigeon) => {
      engine.addClause([not(guard), ...own]);
      for (const rival of seats.slice(0, pigeon))
        own.forEach((seat, hole) => engine.addClause([not(seat), not(rival[hole])]));
    });
    const learning = new ClauseLearning(engine);
    finish(learning.propagate());
    return { engine, learning, guard, other };
  }

  it.each([
    ["global", "global"],
    ["global", "local"],
    ["local", "global"],
    ["local", "local"],
  ] as const)("nest, %s round %s, and leave nothing behind that is false outside", (outerReach, innerReach) => {
    const { engine, learning, guard, other } = pigeons();
    const clauses = engine.clauses.used;
    const outer = learning.openScope(outerReach);
    engine.assume(guard);
    finish(learning.propagate());
    const inner = learning.openScope(innerReach);
    engine.assume(other);
    expect(finish(learning.search(undefined, Infinity))).toBe(Result.Exhausted);
    inner.close();
    expect([engine.isTrue(guard), engine.isUnassigned(other), learning.floor]).toEqual([true, true, outer.level]);
    outer.close();
    expect(engine.clauses.used > clauses).toBe(outerReach === "global" && innerReach === "global");
    expect(finish(learning.search(undefined, Infinity))).toBe(Result.Solution);
  });
});
