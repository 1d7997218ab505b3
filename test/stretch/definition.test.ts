import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { accepts, runOf } from "../../src/constraints/regular/automaton.js";
import { stateCountOf, stretchAutomaton, wordOf } from "../../src/stretch/automaton.js";
import { satisfies, stretchesOf, UNLISTED, violationsOf } from "../../src/stretch/definition.js";
import { checkedRules, PREDICATES, type StretchArguments } from "../../src/stretch/restrictions.js";
import type { Shape, StretchRules } from "../../src/stretch/rules.js";
import { contains, type IntegerSet, membersOf, setOf } from "../../src/support/integer-set.js";
import { truthOf } from "../../src/verify/truths.js";
import { scale } from "./family-cases.js";
import { VALUES, sequenceWithRules } from "./rules-cases.js";

const options = { seed: 1, numRuns: 1500 * scale };
const catalog = { x: [6, 6, 3, 1, 1, 1, 6, 6], val: [1, 2, 3, 6], lmin: [2, 2, 1, 2], lmax: [4, 3, 6, 2] };
const rulesOf = (shape: Shape, call: StretchArguments, length = 8) => checkedRules("test", shape, length, call);

/** The truth function of `--verify`, which is the Catalog's graph model. */
function graphModel(name: string, ...values: (number | readonly number[] | readonly IntegerSet[])[]) {
  const argument = (index: number) => values[index] as never;
  return truthOf(name)!({ arity: values.length, integer: argument, integers: argument, set: argument, sets: argument });
}

describe("the Catalog's examples", () => {
  it("stretch_path holds, with 16 states and the Catalog's run", () => {
    const rules = rulesOf("path", catalog);
    const automaton = stretchAutomaton(rules, 8);
    expect(satisfies(catalog.x, rules)).toBe(true);
    expect(automaton.states).toHaveLength(16);
    const run = runOf(automaton, catalog.x).map((state) => automaton.states[state].label);
    expect(run.join(" ")).toBe("s (4,1) (4,2) (3,1) (1,1) (1,2) (1,3) (4,1) (4,2)");
  });

  it("stretch_circuit counts the stretch across the seam as one", () => {
    expect(satisfies(catalog.x, rulesOf("circuit", { ...catalog, lmax: [4, 3, 6, 4] }))).toBe(true);
    expect(violationsOf(catalog.x, rulesOf("circuit", catalog))).toEqual([
      { kind: "too-long", position: 6, span: 4, limit: 2, value: 6, classIndex: 3 },
    ]);
  });

  it("stretch_circuit does not hold the cut ends to lmin, as the Catalog's reformulation does", () => {
    const rules = rulesOf("circuit", { val: [1], lmin: [2], lmax: [2] });
    expect(satisfies([1, 2, 2, 1], rules)).toBe(true);
    expect(accepts(stretchAutomaton(rules, 4), wordOf([1, 2, 2, 1], rules))).toBe(true);
  });

  it("stretch_path_partition and pattern hold", () => {
    const rules = rulesOf("path", { parts: [setOf([1, 2]), setOf([3])], lmin: [2, 0], lmax: [4, 2] });
    expect(satisfies([1, 2, 0, 0, 2, 2, 2, 0], rules)).toBe(true);
    expect(graphModel("pattern", [1, 1, 2, 2, 2, 1, 3, 3], 3, [1, 2, 1, 1, 2, 3, 2, 1, 3])).toBe(true);
    expect(graphModel("pattern", [1, 1, 2, 2, 2, 1, 2, 2], 3, [1, 2, 1, 1, 2, 3, 2, 1, 3])).toBe(false);
  });
});

describe("stretches and violations", () => {
  it("keeps different unlisted values apart", () => {
    expect(stretchesOf([8, 8, 9, 1], rulesOf("path", catalog))).toEqual([
      { position: 0, span: 2, value: 8, classIndex: UNLISTED },
      { position: 2, span: 1, value: 9, classIndex: UNLISTED },
      { position: 3, span: 1, value: 1, classIndex: 0 },
    ]);
  });

  it("names each broken limit and each forbidden successor", () => {
    const rules = rulesOf("path", { val: [1, 2], lmin: [2, 1], lmax: [2, 1], next: [setOf([3]), setOf([1, 3])] });
    expect(violationsOf([1, 2, 2, 3], rules)).toEqual([
      { kind: "too-short", position: 0, span: 1, limit: 2, value: 1, classIndex: 0 },
      { kind: "forbidden-successor", position: 0, span: 1, successor: 2, value: 1, classIndex: 0 },
      { kind: "too-long", position: 1, span: 2, limit: 1, value: 2, classIndex: 1 },
    ]);
  });
});

describe("the definition", () => {
  it("is tested on cases of both outcomes", () => {
    const sample = fc.sample(sequenceWithRules, { seed: 1, numRuns: 500 });
    const share = sample.filter(({ sequence, rules }) => satisfies(sequence, rules)).length / sample.length;
    expect(share).toBeGreaterThan(0.2);
    expect(share).toBeLessThan(0.8);
  });

  it("agrees with the graph model", () => {
    const property = fc.property(sequenceWithRules, ({ sequence, rules }) => {
      const { shape, classes } = rules;
      const limits = [classes.map(({ minimum }) => minimum), classes.map(({ maximum }) => maximum)];
      const parts = classes.map(({ values }) => values);
      const next = classes.map(({ next }) => next ?? setOf(VALUES));
      const expected = graphModel(PREDICATES[shape], sequence, parts, ...limits, next);
      expect(satisfies(sequence, rules)).toBe(expected);
    });
    fc.assert(property, options);
  });

  it("agrees with the automaton", () => {
    const property = fc.property(sequenceWithRules, ({ sequence, rules }) => {
      const automaton = stretchAutomaton(rules, sequence.length);
      expect(accepts(automaton, wordOf(sequence, rules))).toBe(satisfies(sequence, rules));
      expect(automaton.states).toHaveLength(stateCountOf(rules, sequence.length));
    });
    fc.assert(property, options);
  });

  const keepsTruth = (
    change: (sequence: number[], rules: StretchRules, order: number[]) => [number[], StretchRules],
  ) => {
    const orders = fc.shuffledSubarray(VALUES, { minLength: VALUES.length });
    const property = fc.property(sequenceWithRules, orders, ({ sequence, rules }, order) => {
      expect(satisfies(...change(sequence, rules, order))).toBe(satisfies(sequence, rules));
    });
    fc.assert(property, options);
  };

  it("is kept by reversing a sequence without successor rules", () => {
    keepsTruth((sequence, rules) => {
      fc.pre(!rules.classes[0].next);
      return [sequence.toReversed(), rules];
    });
  });

  it("is kept by rotating a circuit", () => {
    keepsTruth(([first, ...others], rules) => {
      fc.pre(rules.shape === "circuit");
      return [[...others, first], rules];
    });
  });

  it("is kept by reordering the listed values", () => {
    keepsTruth((sequence, rules, order) => {
      const rank = (values: IntegerSet) => order.findIndex((value) => contains(values, value));
      return [sequence, { ...rules, classes: rules.classes.toSorted((a, b) => rank(a.values) - rank(b.values)) }];
    });
  });

  it.for([
    ["swapping", 1],
    ["renaming", -17],
  ] as const)("is kept by %s values", ([, factor]) => {
    keepsTruth((sequence, rules, order) => {
      const rename = (value: number) => factor * order[VALUES.indexOf(value)];
      const renameAll = (values: IntegerSet) => setOf(membersOf(values).map(rename));
      const classes = rules.classes.map((each) => ({
        ...each,
        values: renameAll(each.values),
        next: each.next && renameAll(each.next),
      }));
      return [sequence.map(rename), { ...rules, classes }];
    });
  });
});

it("the automaton has no states for an lmax that no stretch can pass", () => {
  expect(stateCountOf(rulesOf("path", { val: [1, 2], lmin: [3, 0], lmax: [2 ** 53 - 1, 8] }), 8)).toBe(5);
});
