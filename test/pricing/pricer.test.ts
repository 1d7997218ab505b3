import { describe, expect, it } from "vitest";
import { buildRowGraph } from "../../src/pricing/row/graph-builder.js";
import { addLoads, lettersOfPath, pathOfLetters, type RowGraph } from "../../src/pricing/row/graph.js";
import { Kernel } from "../../src/pricing/row/kernel.js";
import { Pricer, Workshop } from "../../src/pricing/row/pricer.js";
import { rowCost, termValue } from "../../src/structure/index.js";
import { Random } from "../../src/support/random.js";
import { Dice, seeds, times } from "../support/dice.js";
import { allowedLetters, product, randomStructure, randomTuning } from "./random-structure.js";

function randomCase(seed: number) {
  const dice = new Dice(seed);
  const { rows, links } = randomStructure(dice, 1, dice.between(1, 6));
  const shares = links.flatMap(({ terms }, link) => terms.map((term) => ({ link, term })));
  const steps = buildRowGraph(rows[0], shares, 5000);
  let step = steps.next();
  while (!step.done) step = steps.next();
  const loadsOf = (letters: ArrayLike<number>) =>
    links.map(({ terms }) => terms.reduce((load, term) => load + termValue(term, rows[0], letters), 0));
  return { dice, row: rows[0], graph: step.value as RowGraph, linkCount: links.length, loadsOf };
}

/** Prices a row several times over, each time with other letters allowed. Gives how far path and bound are off. */
function errorsOf(seed: number, exactWork: number, beamWidth: number, vectorKernel = seed % 4 === 0) {
  const { dice, row, graph, linkCount, loadsOf } = randomCase(seed);
  if (graph.constant === Infinity) return [];
  const pricer = new Pricer(
    graph,
    new Workshop({ ...randomTuning(dice), vectorKernel }, exactWork, new Random(0), () => false),
  );
  const paths = allowedLetters(row);
  return times(6, () => {
    pricer.allowed.forEach((_, letter) => (pricer.allowed[letter] = Number(dice.chance(0.9))));
    pricer.restrict();
    const prices = Float64Array.from({ length: linkCount }, () => dice.between(-30, 30) / 7);
    const fixedLoads = new Float64Array(linkCount);
    const { fixedMoves, from, to } = pricer.subgraph;
    addLoads(graph, fixedMoves, 1, fixedLoads, 0, from);
    addLoads(graph, fixedMoves, 1, fixedLoads, to);
    const priceOf = (letters: ArrayLike<number>) =>
      loadsOf(letters).reduce(
        (total, load, link) => total + prices[link] * (load - fixedLoads[link]),
        rowCost(row, letters),
      );
    const isAllowed = (letters: number[]) =>
      letters.every((letter, position) => pricer.allowed[graph.firstLetter[position] + letter] === 1);
    const least = Math.min(...paths.filter(isAllowed).map(priceOf));

    const path = pricer.cheapest(prices, Infinity, beamWidth, dice.between(1, 3));
    const size = 1 + Math.abs(least) + 2 ** 28 / pricer.scale;
    if (least < Infinity) expect(pricer.bound, `seed ${seed}`).toBeLessThanOrEqual(least + 1e-12 * size);
    if (!path) return least === Infinity ? 0 : Infinity;
    const letters = Array.from(lettersOfPath(graph, path));
    expect(isAllowed(letters), `seed ${seed}`).toBe(true);
    expect(path.cost + 0, `seed ${seed}`).toBe(rowCost(row, letters));
    return (priceOf(letters) - pricer.bound) / size;
  });
}

describe("a row's graph", () => {
  it("has a path for just the allowed letters, with their cost and their loads", () => {
    let paths = 0;
    for (const seed of seeds(300)) {
      const { row, graph, linkCount, loadsOf } = randomCase(seed);
      for (const letters of product(row.cells.map(({ letterCount }) => times(letterCount, (letter) => letter)))) {
        const path = graph.constant < Infinity ? pathOfLetters(graph, letters) : undefined;
        expect((path?.cost ?? Infinity) + 0, `seed ${seed}`).toBe(rowCost(row, letters));
        if (!path) continue;
        const loads = new Float64Array(linkCount);
        addLoads(graph, path.moves, 1, loads);
        expect([...loads], `seed ${seed}`).toEqual(loadsOf(letters));
        paths++;
      }
    }
    expect(paths).toBeGreaterThan(2000);
  });
});

describe("the cheapest row", () => {
  it.each([0, 40, 1e9])("is found and proven by a wide beam, with %d work for exact counters", (exactWork) => {
    const errors = seeds(300).flatMap((seed) => errorsOf(seed, exactWork, 1000));
    expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(1e-6);
  });

  it("may be missed by a narrow beam, but its bound still holds", () => {
    const errors = seeds(600).flatMap((seed) => errorsOf(seed, 0, 1));
    expect(errors.filter((error) => error > 1e-6).length).toBeGreaterThan(10);
  });

  it("is the same with and without vector instructions", () => {
    const [vector, plain] = [true, false].map((vectorKernel) =>
      seeds(100).flatMap((seed) => errorsOf(seed, 1e9, 2, vectorKernel)),
    );
    expect(vector).toEqual(plain);
    expect([new Kernel(true).hasVectors, new Kernel(false).hasVectors]).toEqual([true, false]);
  });
});
