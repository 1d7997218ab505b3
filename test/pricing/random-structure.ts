// Small structures with arbitrary rules, wilder than any model gives, and their rosters listed by brute force.
import { PRICING_TUNING, type PricingTuning } from "../../src/pricing/tuning.js";
import {
  type Cell,
  FORBIDDEN,
  type LocalTerm,
  type Row,
  rowCost,
  type Structure,
  type Tariff,
} from "../../src/structure/index.js";
import { type Dice, times } from "../support/dice.js";

function randomTerm(
  dice: Dice,
  cells: readonly Cell[],
  mostCells: number,
  values: number[],
  forbids: number,
): LocalTerm {
  const positions = dice
    .shuffled([...cells.keys()])
    .slice(0, dice.between(1, mostCells))
    .sort((left, right) => left - right);
  const widths = [1, ...positions.slice(1).map(() => dice.between(1, 3)), 1];
  const layers = positions.map((position, index) => {
    const arcs = widths[index] * cells[position].letterCount;
    return {
      targets: times(arcs, () => (dice.chance(forbids) ? FORBIDDEN : dice.between(0, widths[index + 1] - 1))),
      values: times(arcs, () => dice.pick(values)),
    };
  });
  return { positions, diagram: { id: 0, layers }, weight: dice.pick([1, 1, 1, 2, -1]) };
}

/** Over the values from `-reach` to `reach`. It may have holes and steps, and need not be convex. */
function randomTariff(dice: Dice, reach: number, unit: number): Tariff {
  const cuts = [...new Set([-reach, ...times(dice.between(1, 3), () => dice.between(-1, 5)), reach])].sort(
    (left, right) => left - right,
  );
  const isContinuous = dice.chance(0.7);
  let cost = unit * dice.between(0, 20);
  const pieces = cuts.slice(1).map((end, index) => {
    const piece = { first: cuts[index], last: end - 1, cost, slope: unit * dice.between(-3, 3) * dice.between(0, 1) };
    cost = isContinuous ? cost + piece.slope * (end - piece.first) : unit * dice.between(0, 20);
    return piece;
  });
  return pieces.filter(() => dice.chance(0.93));
}

export function randomRow(dice: Dice, length: number, unit: number): Row {
  const cells = times(length, () => ({ decisions: [], letterCount: dice.pick([1, 2, 2, 3, 3]), values: [] }));
  const costs = [0, 0, 1, 2, 7, -3].map((cost) => cost * unit);
  const counter = () => {
    const steps = dice.pick([
      [0, 1],
      [0, 0, 1, 2],
      [0, 2],
      [0, 4, 5],
    ]);
    return {
      terms: times(dice.between(1, length + 2), () => randomTerm(dice, cells, 2, steps, 0)),
      tariff: randomTariff(dice, 200, unit),
    };
  };
  const transitions = times(6, () => ({ next: dice.chance(0.05) ? -1 : dice.between(0, 2), cost: dice.pick(costs) }));
  const finalCosts = times(3, () => dice.pick([...costs, Infinity]));
  const automaton = {
    symbols: [],
    start: 0,
    key: "",
    next: (state: number, symbol: number) => transitions[2 * state + symbol].next,
    cost: (state: number, symbol: number) => transitions[2 * state + symbol].cost,
    finalCost: (state: number) => finalCosts[state],
  };
  const positions = [...cells.keys()].filter((position) => position === 0 || dice.chance(0.8));
  const symbols = positions.map((position) => times(cells[position].letterCount, () => dice.between(0, 1)));
  return {
    cells,
    terms: times(dice.between(0, 5), () => randomTerm(dice, cells, 3, costs, 0.02)),
    automata: dice.chance(0.5) ? [{ automaton, weight: dice.pick([1, 2, -1]), positions, symbols }] : [],
    counters: times(dice.between(0, 3), counter),
  };
}

export function randomStructure(dice: Dice, rowCount: number, length: number): Structure {
  const unit = dice.pick([1, 1, 5, 1_000_003]);
  const rows = times(rowCount, () => randomRow(dice, dice.chance(0.9) ? length : dice.between(1, length), unit));
  const links = times(dice.between(1, 6), () => ({
    terms: rows.flatMap(({ cells }, row) =>
      times(dice.between(0, 2), () => ({
        row,
        ...randomTerm(
          dice,
          cells,
          2,
          dice.pick([
            [0, 1],
            [0, 1],
            [0, 1, 3],
          ]),
          0,
        ),
      })),
    ),
    tariff: randomTariff(dice, 200, unit),
  }));
  return { rows, links, positionCount: length, constant: dice.between(-9, 9), residue: [] };
}

export function product<Item>(choices: Item[][]): Item[][] {
  return choices.reduce<Item[][]>(
    (tuples, items) => tuples.flatMap((tuple) => items.map((item) => [...tuple, item])),
    [[]],
  );
}

export function allowedLetters(row: Row) {
  const all = product(row.cells.map(({ letterCount }) => times(letterCount, (letter) => letter)));
  return all.filter((letters) => rowCost(row, letters) < Infinity);
}

/** Often with no room for exact counters, or with a beam too narrow to find the cheapest path. */
export function randomTuning(dice: Dice): PricingTuning {
  return {
    ...PRICING_TUNING,
    exactWork: { ...PRICING_TUNING.exactWork, position: dice.pick([0, 40, 25_000]) },
    breaches: dice.between(1, 3),
    beamWidth: dice.pick([1, 2, 12]),
    boundBeamWidth: dice.pick([1, 100]),
    vectorKernel: dice.chance(0.3),
    roundsPerBound: 2,
    openingStages: [{ rounds: dice.pick([2, 10]), diveShare: 0.3 }],
    stageRounds: 4,
    coolings: 0,
    sliceWork: 20_000,
    partCells: 6,
    partRounds: 2,
    nodeRounds: dice.pick([3, 9]),
    leastBoundShare: 5,
    mostBoundShare: 20,
  };
}
