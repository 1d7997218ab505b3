// The techniques of free search that need no roster.
import { describe, expect, it } from "vitest";
import { Dice, seeds, times } from "../support/dice.js";
import { HECTIC, inContext, type RunOptions, runSearch } from "../support/search.js";

const PLAIN = { cores: false, neighbourhoods: false, pricing: false };

/** Each of several sums must reach its demand, at least cost. */
function covering(dice: Dice, variables: number, demands: number, most: number) {
  const names = times(variables, (index) => `x${index}`);
  const sums = times(demands, () => {
    const terms = [...new Set(times(3, () => dice.pick(names)))];
    return `constraint int_lin_le([${terms.map(() => -dice.between(1, 2))}], [${terms}], ${-dice.between(1, most)});`;
  });
  const sign = dice.pick([1, -1]);
  const weights = names.map(() => sign * dice.pick([-1, 1, 1, 2, 3, 7, 20]));
  const relation = sign > 0 && dice.chance(0.3) ? "le" : "eq";
  return `${names.map((name) => `var ${dice.pick([0, 0, -1])}..${most}: ${name} :: output_var;`).join("\n")}
    var -9999..9999: cost;
    ${sums.join("\n")}
    constraint int_lin_${relation}([${weights}, -1], [${names}, cost], ${dice.between(-5, 5)});
    solve ${sign > 0 ? "minimize" : "maximize"} cost;`;
}

/** Chains of tasks share two resources, and are to end as early as possible. */
function project(dice: Dice, count: number, constraint: "cumulative" | "disjunctive") {
  const durations = times(count, () => dice.between(1, 9));
  const starts = durations.map((_, task) => `s${task}`);
  const after = (task: number, later: string) =>
    `constraint int_lin_le([1, -1], [s${task}, ${later}], ${-durations[task]});`;
  const resources = times(2, () => {
    if (constraint === "cumulative")
      return `cumulative([${starts}], [${durations}], [${starts.map(() => dice.between(0, 4))}], 6)`;
    const tasks = [...starts.keys()].filter(() => dice.chance(0.5));
    return `disjunctive([${tasks.map((task) => starts[task])}], [${tasks.map((task) => durations[task])}])`;
  });
  return `${starts.map((start) => `var 0..${9 * count}: ${start} :: output_var;`).join("\n")}
    var 0..${9 * count}: end;
    ${starts.map((_, task) => after(task, task % 3 === 2 || task === count - 1 ? "end" : starts[task + 1])).join("\n")}
    ${resources.map((call) => `constraint fzn_${call};`).join("\n")}
    solve minimize end;`;
}

/** Expects the optimum that plain branch and bound proves. */
function agreeing(text: string, options: RunOptions) {
  return inContext(text, () => {
    const run = runSearch(text, options);
    expect([run.objectives.at(-1), run.exhausted]).toEqual([
      runSearch(text, { tuning: PLAIN }).objectives.at(-1),
      true,
    ]);
    return run;
  });
}

describe("core-guided search", () => {
  it("proves the same optima as branch and bound", () => {
    const runs = seeds(150).map((seed) => {
      const dice = new Dice(seed);
      const text = covering(dice, 12, 16, dice.pick([1, 2, 5]));
      return agreeing(text, { seed, tuning: { ...HECTIC, pricing: false, leastCoreShare: 50, coreConflicts: 1 } });
    });
    expect(runs.filter(({ statistics }) => statistics.cores > 2).length).toBeGreaterThan(30);
  });

  it("proves a bound that is the sum of many small ones", () => {
    const nodes = times(90, (node) => `x${node}`);
    const edges = nodes.map((node, index) => [node, nodes[index % 3 === 2 ? index - 2 : index + 1]]);
    const triangles = `${nodes.map((node) => `var 0..1: ${node} :: output_var;`).join(" ")} var 0..90: size;
      ${edges.map((edge) => `constraint int_lin_le([-1, -1], [${edge}], -1);`).join(" ")}
      constraint int_lin_eq([${nodes.map(() => 1)}, -1], [${nodes}, size], 0); solve minimize size;`;
    const [run, control] = [true, false].map((cores) =>
      runSearch(triangles, { tuning: { cores, pricing: false }, mostFailures: 20_000 }),
    );
    expect([run.objectives.at(-1), run.exhausted, control.exhausted]).toEqual([60, true, false]);
  });
});

describe("free-form neighbourhoods", () => {
  it.each(["cumulative", "disjunctive"] as const)("leave no trace of the order that they keep under %s", (name) => {
    const tuning = { ...HECTIC, cores: false, proofShare: { least: 0.01, most: 0.2, exponent: 1 } };
    const runs = seeds(40).map((seed) => agreeing(project(new Dice(seed), 9, name), { seed, tuning }));
    expect(runs.filter(({ statistics }) => statistics.neighbourhoods > 5).length).toBeGreaterThan(5);
  });
});
