// Whatever the model, its structure is a relaxation, and is exact if it has no residue.
import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { lettersOf, rosterCost, type Structure } from "../../src/structure/index.js";
import { bruteForce } from "../support/brute-force.js";
import { builtins } from "../support/builtins.js";
import { Dice, seeds, times } from "../support/dice.js";
import { Draft, textOf, typeOf } from "../support/draft.js";
import { inContext } from "../support/search.js";
import { spelledRoster } from "../support/spelled-roster.js";
import { engineCost, expectRelaxation, firstLetters, lettersNear, readRoster } from "../support/structure.js";

/** The builtins that bound a variable from one side, and so lead to best values. */
const ONE_SIDED = /^(bool2int|int_(eq|ne|le)(_reif|_imp)?|int_lin_(eq|le)(_reif|_imp)?|bool_clause|int_max|int_min)$/;
const oneSided = builtins.filter(({ name }) => ONE_SIDED.test(name));

/** Random builtins, with some of the variables declared to be a roster. */
function arbitraryModel(dice: Dice) {
  const style = { constants: 0.2, repeats: 0.45, mostVariables: 9, gaps: 0.2, extremes: dice.pick([0, 0, 0, 0.1]) };
  const draft = new Draft(dice, style);
  const share = dice.pick([0.3, 0.9]);
  for (let count = dice.between(2, 7); draft.constraints.length < count;) {
    const { name, create } = dice.pick(dice.chance(share) ? oneSided : builtins);
    const [variables, constraints] = [draft.variables.length, draft.constraints.length];
    draft.addPlanted(name, () => create(draft));
    if (draft.assignmentCount() > 5000) [draft.variables.length, draft.constraints.length] = [variables, constraints];
  }
  const scalars = dice.shuffled(draft.variables.filter(({ type }) => type !== "set"));
  const extents = dice.pick([[1, 2, 1], [1, 3, 1], [2, 2, 1], [1, 2, 2], [1, 5, 1], [2, 3, 1]]); // prettier-ignore
  const cells = times(extents[0] * extents[1] * extents[2], (index) => scalars[index]?.text ?? "0");
  const summed = scalars.filter(({ type, values }) => type === "int" && values.every((value) => Math.abs(value) < 100));
  const weights = summed.map(() => dice.between(-2, 3));
  const goal = dice.pick(["satisfy", "minimize cost", "minimize cost", "maximize cost"]);
  const declarations = draft.variables.map((variable) => `var ${typeOf(variable)}: ${variable.text};`);
  const text = [
    ...declarations,
    "var -9000..9000: cost;",
    ...draft.constraints,
    `constraint int_lin_eq([${[...weights, -1]}], [${[...summed.map(textOf), "cost"]}], 0);`,
    `solve :: fzn_roster_grid([${cells}], [${extents}], 1, 2) ${goal};`,
  ].join("\n");
  const narrow = parseFlatZinc([...declarations, ...draft.constraints, "solve satisfy;"].join("\n"));
  const names = new Map(times(narrow.terms.count, (term) => [narrow.terms.name(term), term] as const));
  const sign = goal === "satisfy" ? 0 : goal.startsWith("minimize") ? 1 : -1;
  const solutions = bruteForce(narrow).map((solution) => {
    const valueOf = (name?: string) => solution.integer(names.get(name)!);
    return {
      valueOf,
      cost: sign * summed.reduce((sum, { text }, index) => sum + weights[index] * valueOf(text), 0) + 0,
    };
  });
  return { text, solutions };
}

function modelOfSets(dice: Dice) {
  const set = () => dice.pick(["a", "b", "c", "d", "a", "b", "{1}", "{2, 3}"]);
  const relation = () => dice.pick(["set_eq", "set_ne", "set_subset", "set_superset", "set_le"]);
  const suffix = () => dice.pick(["_reif", "_imp"]);
  const makers = [
    () => `${relation()}(${set()}, ${set()})`,
    () => `${relation()}${suffix()}(${set()}, ${set()}, ${dice.pick(["p", "p", "false"])})`,
    () => `set_in${suffix()}(${dice.pick(["1", "2", "3", "cost"])}, ${set()}, p)`,
    () => `set_${dice.pick(["union", "intersect", "diff", "symdiff"])}(${set()}, ${set()}, ${dice.pick(["d", set()])})`,
    () => `array_set_element(cost, [{1}, {}, {1, 3}], ${dice.pick(["d", "d", set()])})`,
    () => "bool2int(p, cost)",
  ];
  const constraints = [`set_card(${set()}, cost)`, ...times(dice.between(1, 3), () => dice.pick(makers)())];
  return [
    ...["a", "b", "c", "d"].map((name) => `var set of 1..2: ${name};`),
    "var bool: p;",
    "var 0..2: cost;",
    "array [1..3] of var set of int: crews :: output_array([1..3]) = [a, b, c];",
    ...constraints.map((constraint) => `constraint ${constraint};`),
    "solve minimize cost;",
  ].join("\n");
}

function allLetters({ rows }: Structure) {
  const product = (lists: number[][][]): number[][][] =>
    lists.reduce<number[][][]>((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);
  const rowLetters = rows.map(({ cells }) =>
    product(cells.map((cell) => times(cell.letterCount, (letter) => [letter]))),
  );
  return product(rowLetters.map((list) => list.map((letters) => letters.flat())));
}

/** Small edits that turn a model's best values into wrong ones. */
function mutated(dice: Dice, text: string) {
  const edits: [RegExp, (...groups: string[]) => string][] = [
    [/^(constraint \w+)_reif\(/, (_, start) => `${start}_imp(`],
    [/^(constraint \w+)_imp\(/, (_, start) => `${start}_reif(`],
    [/^(constraint int_lin_\w+\(\[)(-?)/, (_, start, minus) => start + (minus ? "" : "-")],
    [/^constraint int_lin_le/, () => "constraint int_lin_eq"],
    [/^constraint int_lin_eq/, () => "constraint int_lin_le"],
    [/^constraint int_max/, () => "constraint int_min"],
    [/^constraint bool_clause\((\[.*\]), (\[.*\])\)/, (_, left, right) => `constraint bool_clause(${right}, ${left})`],
    [/^var (-?\d)\.\.([2-9]):/, (_, low, high) => `var ${low}..${Number(high) - 1}:`],
    [/^var 0\.\.([2-9]):/, (_, high) => dice.pick([`var 1..${high}:`, `var {0, ${high}}:`])],
    [/^constraint.*/, () => ""],
    [/(min|max)imize/, (_, own) => (own === "min" ? "maximize" : "minimize")],
  ];
  const lines = text.replace(/^var (int|-?\d+\.\.1000000):/m, "var -2000..2000:").split("\n");
  times(dice.between(1, 3), () => {
    const [pattern, replace] = dice.pick(edits);
    const index = dice.pick(lines.flatMap((line, own) => (pattern.test(line) ? [own] : [])).concat(0));
    lines[index] = lines[index].replace(pattern, replace);
  });
  return lines.join("\n");
}

describe("the structure is a relaxation, and exact without residue", () => {
  it("of random builtins, against brute force", () => {
    const counts = { exact: 0, relaxed: 0 };
    for (const seed of seeds(900)) {
      const { text, solutions } = arbitraryModel(new Dice(seed));
      inContext(`seed ${seed}\n${text}`, () => {
        const { model, structure } = readRoster(text);
        if (!structure) return;
        counts[structure.residue.length === 0 ? "exact" : "relaxed"]++;
        const best = new Map<string, number>();
        for (const { valueOf, cost } of solutions) {
          const key = lettersOf(structure, {
            integer: (term) => valueOf(model.terms.name(term)),
            set: () => [],
          }).join();
          best.set(key, Math.min(cost, best.get(key) ?? Infinity));
        }
        expect([...best.keys()].filter((key) => key.includes("-1"))).toEqual([]);
        for (const letters of allLetters(structure)) {
          expectRelaxation(model, structure, rosterCost(structure, letters), best.get(letters.join()) ?? Infinity);
        }
      });
    }
    expect(Math.min(counts.exact, counts.relaxed)).toBeGreaterThan(60);
  });

  it("of random constraints on an array of sets, against brute force", () => {
    const counts = { exact: 0, relaxed: 0 };
    for (const seed of seeds(200)) {
      const text = modelOfSets(new Dice(seed));
      inContext(`seed ${seed}\n${text}`, () => {
        const { model, structure } = readRoster(text);
        if (!structure) return;
        counts[structure.residue.length === 0 ? "exact" : "relaxed"]++;
        const best = new Map<string, number>();
        for (const solution of bruteForce(model)) {
          const key = lettersOf(structure, solution).join();
          best.set(key, Math.min(solution.integer(model.goal.objective!.term), best.get(key) ?? Infinity));
        }
        expect([...best.keys()].filter((key) => key.includes("-1"))).toEqual([]);
        for (const letters of allLetters(structure)) {
          expectRelaxation(model, structure, rosterCost(structure, letters), best.get(letters.join()) ?? Infinity);
        }
      });
    }
    expect(counts.exact).toBeGreaterThan(40);
    expect(counts.relaxed).toBeGreaterThan(10);
  });

  it("of rosters with random edits, against the engine", () => {
    let checked = 0;
    for (const seed of seeds(100)) {
      const dice = new Dice(seed);
      const size = { rows: dice.between(1, 3), days: dice.between(3, 6), shifts: dice.between(2, 3) };
      const text = mutated(dice, spelledRoster(dice, { ...size, ruleCount: 4, hasObjective: true }).text);
      inContext(`seed ${seed}\n${text}`, () => {
        const { model, structure } = readRoster(text);
        const start = structure && firstLetters(model, structure);
        if (!start) return;
        checked++;
        expect(start.some((row) => row.includes(-1))).toBe(false);
        for (const letters of lettersNear(dice, structure, start, 6)) {
          expectRelaxation(
            model,
            structure,
            rosterCost(structure, letters),
            engineCost(text, model, structure, letters),
          );
        }
      });
    }
    expect(checked).toBeGreaterThan(50);
  });
});
