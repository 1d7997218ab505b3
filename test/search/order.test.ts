import { describe, expect, it } from "vitest";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { bruteForce, variablesOf } from "../support/brute-force.js";
import { Dice, seeds, times } from "../support/dice.js";
import { span, textOf, typeOf } from "../support/draft.js";
import { hardDraft } from "../support/hard-draft.js";
import { HECTIC, inContext, outputsOf, runSearch } from "../support/search.js";

type Domain = number[];

const last = (domain: Domain) => domain[domain.length - 1];
const mean = (domain: Domain) => (domain[0] + last(domain)) / 2;
const median = (domain: Domain) => domain[(domain.length - 1) >> 1];
const lowerHalf = (domain: Domain) => domain.filter((value) => value <= mean(domain));

/** The specification's choices, on lists. The first variable with the least score is taken. */
const VARIABLE_CHOICES: Record<string, (domain: Domain, degree: number) => number> = {
  input_order: () => 0,
  first_fail: (domain) => domain.length,
  anti_first_fail: (domain) => -domain.length,
  smallest: (domain) => domain[0],
  largest: (domain) => -last(domain),
  occurrence: (_, degree) => -degree,
  most_constrained: (domain, degree) => 100 * domain.length - degree,
  max_regret: (domain) => domain[0] - domain[1],
  dom_w_deg: (domain, degree) => domain.length / degree,
};

/** The values of the first branch. */
const VALUE_CHOICES: Record<string, (domain: Domain) => Domain> = {
  indomain: (domain) => [domain[0]],
  indomain_min: (domain) => [domain[0]],
  indomain_max: (domain) => [last(domain)],
  indomain_median: (domain) => [median(domain)],
  indomain_middle: (domain) =>
    domain.toSorted((a, b) => Math.abs(a - mean(domain)) - Math.abs(b - mean(domain))).slice(0, 1),
  indomain_split: lowerHalf,
  indomain_reverse_split: (domain) => domain.filter((value) => value > mean(domain)),
  indomain_interval: (domain) => {
    const first = domain.filter((value, index) => value === domain[0] + index);
    return first.length < domain.length ? first : lowerHalf(domain);
  },
  outdomain_min: (domain) => domain.slice(1),
  outdomain_max: (domain) => domain.slice(0, -1),
  outdomain_median: (domain) => domain.filter((value) => value !== median(domain)),
};

function* depthFirst(
  domains: Domain[],
  degrees: number[],
  variableChoice: string,
  valueChoice: string,
): Generator<string> {
  const scores = domains.map((domain, index) =>
    domain.length > 1 ? VARIABLE_CHOICES[variableChoice](domain, degrees[index]) : Infinity,
  );
  if (Math.min(...scores) === Infinity) return yield domains.join(" ");
  const chosen = scores.indexOf(Math.min(...scores));
  const first = VALUE_CHOICES[valueChoice](domains[chosen]);
  for (const branch of [first, domains[chosen].filter((value) => !first.includes(value))]) {
    yield* depthFirst(domains.with(chosen, branch), degrees, variableChoice, valueChoice);
  }
}

function order(declarations: string, annotation: string, seed = 0) {
  return runSearch(`${declarations} solve :: ${annotation} satisfy;`, { seed }).solutions;
}

describe("int_search", () => {
  it.each(Object.keys(VARIABLE_CHOICES))(
    "visits all solutions in the order of %s with each value choice",
    (variableChoice) => {
      for (const [index, valueChoice] of Object.keys(VALUE_CHOICES).entries()) {
        for (const seed of seeds(3)) {
          const dice = new Dice(100 * seed + index + variableChoice.length);
          const short = () =>
            dice
              .shuffled(span(-4, 5))
              .slice(0, dice.between(1, 4))
              .sort((a, b) => a - b);
          const domains = seed % 3 === 0 ? [short().slice(0, 2), [...span(-40, 20), ...span(30, 36)]] : times(3, short);
          const degrees = domains.map(() => dice.between(1, 3));
          const lines = [
            ...domains.map((domain, index) => `var {${domain}}: x${index} :: output_var;`),
            ...degrees.flatMap((degree, index) =>
              times(degree, (extra) => `constraint int_le(x${index}, ${99 + extra});`),
            ),
          ].join("\n");
          const search = `int_search([${domains.map((_, index) => `x${index}`)}], ${variableChoice}, ${valueChoice}, complete)`;
          const expected = [...depthFirst(domains, degrees, variableChoice, valueChoice)];
          expect(order(lines, search), `${lines}\n${search}`).toEqual(expected);
        }
      }
    },
  );

  it.each(["indomain_random", "outdomain_random", "indomain_split_random"])(
    "%s depends on the seed alone",
    (choice) => {
      const run = (seed: number) =>
        order("var 1..6: x :: output_var;", `int_search([x], input_order, ${choice}, complete)`, seed);
      expect(run(1)).toEqual(run(1));
      expect(new Set(times(60, (seed) => run(seed)[0])).size).toBe(6);
    },
  );

  it.each([
    ["indomain_min", ["-1000000000", "-999999999"]],
    ["indomain_max", ["1000000000", "999999999"]],
    ["indomain_median", ["0", "-1"]],
    ["indomain_middle", ["0", "-1"]],
    ["indomain_reverse_split", ["1000000000", "999999999"]],
  ])("follows %s on a billion-wide domain", (choice, expected) => {
    const model = `var -1000000000..1000000000: x :: output_var; solve :: int_search([x], input_order, ${choice}, complete) satisfy;`;
    expect(runSearch(model, { mostSolutions: 2 }).solutions).toEqual(expected);
  });
});

describe("other searches", () => {
  it("bool_search and seq_search take their parts in turn, and constants do no harm", () => {
    const declarations = "var 1..2: x :: output_var; var bool: b :: output_var;";
    const search = `seq_search([bool_search([true, b], input_order, indomain_max, complete),
      int_search([3, x], first_fail, indomain_min, complete)])`;
    expect(order(declarations, search)).toEqual(["1 1", "2 1", "1 0", "2 0"]);
  });

  it.each([
    ["indomain_min", ["{1,2}", "{1}", "{2}", "{}"]],
    ["indomain_max", ["{1,2}", "{2}", "{1}", "{}"]],
    ["outdomain_min", ["{}", "{2}", "{1}", "{1,2}"]],
    ["outdomain_max", ["{}", "{1}", "{2}", "{1,2}"]],
  ])("set_search follows %s", (choice, expected) => {
    expect(order("var set of 1..2: s :: output_var;", `set_search([s], input_order, ${choice}, complete)`)).toEqual(
      expected,
    );
  });

  it("completes the variables outside the annotation", () => {
    const declarations = "var 1..2: x :: output_var; var 1..3: y :: output_var; constraint int_lt(x, y);";
    const solutions = order(declarations, "int_search([x], input_order, indomain_max, complete)");
    expect([solutions[0], solutions.slice(1).sort()]).toEqual(["2 3", ["1 2", "1 3"]]);
  });

  it("ignores unknown annotations with one warning", () => {
    const model =
      "var 1..2: x :: output_var; solve :: mystery(x) :: enigma :: int_search([x], input_order, indomain_max, complete) satisfy;";
    expect(runSearch(model)).toMatchObject({ solutions: ["2", "1"], warnings: [expect.stringContaining("mystery")] });
  });
});

describe("a static order, whatever is learnt", () => {
  it.each(["satisfy", "minimize"])("gives the solutions of hard models in lexicographic order to %s", (goal) => {
    for (const seed of seeds(10)) {
      const draft = hardDraft(new Dice(seed), 10);
      const { dice, variables, constraints } = draft;
      const searched = dice.shuffled(variables.filter(({ type }) => type !== "set"));
      const signs = searched.map(() => dice.pick([1, -1]));
      const searches = searched.map((variable, index) => {
        const choices = signs[index] > 0 ? ["min", "split"] : ["max", "reverse_split"];
        return `${variable.type}_search(${textOf([variable])}, input_order, indomain_${dice.pick(choices)}, complete)`;
      });
      const cost = searched.findLast(({ type }) => type === "int")!;
      const shown = searched.filter(() => seed % 2 === 0 || dice.chance(0.5));
      const text = [
        ...variables.map((each) => `var ${typeOf(each)}: ${each.text}${shown.includes(each) ? " :: output_var" : ""};`),
        ...constraints,
        `solve :: seq_search([${searches}]) ${goal} ${goal === "satisfy" ? "" : cost.text};`,
      ].join("\n");

      const model = parseFlatZinc(text);
      const terms = searched.map((variable) => variablesOf(model)[variables.indexOf(variable)]);
      const sorted = bruteForce(model).sort((left, right) => {
        const index = terms.findIndex((term) => left.integer(term) !== right.integer(term));
        return index < 0 ? 0 : signs[index] * (left.integer(terms[index]) - right.integer(terms[index]));
      });
      let best = Infinity;
      const improving = sorted.filter(
        (solution) => best > (best = Math.min(best, solution.integer(terms[searched.indexOf(cost)]))),
      );
      const expected =
        goal === "satisfy"
          ? [...new Set(sorted.map((each) => outputsOf(model, each)))]
          : improving.map((each) => outputsOf(model, each));
      const tuning = { ...HECTIC, blockingClauses: Infinity };
      inContext(text, () => expect(runSearch(text, { tuning }).solutions).toEqual(expected));
    }
  });
});
