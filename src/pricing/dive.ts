import type { FreeRow, Master } from "./master.js";
import type { Task } from "./row/pricer.js";

/** A cell with this much weight on one choice counts as decided. */
const WHOLE = 0.999;

/** A cell, and the letters of it that have the most weight: all of one kind, or one alone. */
export interface Choice {
  readonly row: number;
  readonly position: number;
  /** As the graph numbers it. */
  readonly letter: number;
  readonly isKind: boolean;
  readonly weight: number;
}

/** The cells in which a row's columns differ in kind or, if there are none, those in which they differ at all. */
export function fractionalCells(master: Master): Choice[] {
  const [kinds, letters]: Choice[][] = [[], []];
  for (const { index: row, pricer, columns: all } of master.rows) {
    const columns = all.filter(({ weight }) => weight > 0);
    if (columns.length === 1) continue;
    const { moveLetters, kindOfLetter } = pricer.graph;
    for (let position = pricer.subgraph.from; position < pricer.subgraph.to; position++) {
      let [kindWeight, kindLetter, letterWeight, letter] = [0, 0, 0, 0];
      for (let index = 0; index < columns.length && letterWeight <= 0.5; index++) {
        const own = moveLetters[columns[index].path.moves[position]];
        let [sameKind, same] = [0, 0];
        for (let rest = index; rest < columns.length; rest++) {
          const other = moveLetters[columns[rest].path.moves[position]];
          if (other === own) same += columns[rest].weight;
          if (kindOfLetter[other] === kindOfLetter[own]) sameKind += columns[rest].weight;
        }
        if (sameKind > kindWeight) [kindWeight, kindLetter] = [sameKind, own];
        if (same > letterWeight) [letterWeight, letter] = [same, own];
      }
      if (kindWeight < WHOLE) kinds.push({ row, position, letter: kindLetter, isKind: true, weight: kindWeight });
      else if (letterWeight < WHOLE) letters.push({ row, position, letter, isKind: false, weight: letterWeight });
    }
    master.workshop.work += 10 * columns.length * (pricer.subgraph.to - pricer.subgraph.from);
  }
  return kinds.length > 0 ? kinds : letters;
}

/** Rules out the cell's letters outside the choice or, if it is not `taken`, those inside it. */
export function impose({ pricers }: Master, choice: Choice, taken: boolean): void {
  const { graph, allowed } = pricers[choice.row];
  for (let letter = graph.firstLetter[choice.position]; letter < graph.firstLetter[choice.position + 1]; letter++) {
    if (covers(graph.kindOfLetter, choice, letter) !== taken) allowed[letter] = 0;
  }
}

function covers(kindOfLetter: Int32Array, choice: Choice, letter: number): boolean {
  return choice.isKind ? kindOfLetter[letter] === kindOfLetter[choice.letter] : letter === choice.letter;
}

/**
 * Fixes the surest `share` of the fractional cells, runs a round, and repeats until each row has one path. False if it
 * gives up because the master's estimate has stayed above `limit`.
 */
export function* dive(master: Master, share: number, limit: number): Task<boolean> {
  const { random, tuning } = master.workshop;
  const rows = new Map(master.rows.map((row) => [row.index, { row, fixes: 0 }]));
  for (let excesses = 0; excesses < tuning.divePatience; excesses = master.estimate() > limit ? excesses + 1 : 0) {
    const choices = fractionalCells(master);
    if (choices.length === 0) return true;
    const count = Math.ceil(choices.length * share * (choices[0].isKind ? 1 : tuning.letterHaste));
    const ranks = Float64Array.from(choices, ({ weight }) => weight + tuning.diveNoise * random.fraction());
    const threshold = ranks.toSorted().at(-Math.min(count, ranks.length))!;
    master.workshop.work += 100 * choices.length;
    for (const [index, choice] of choices.entries()) {
      const state = rows.get(choice.row)!;
      if (ranks[index] < threshold || !isInUse(state.row, choice)) continue;
      const { from, to } = state.row.pricer.subgraph;
      const isStale = ++state.fixes > tuning.staleShare * (to - from);
      if (isStale) state.fixes = 0;
      impose(master, choice, true);
      master.narrow(state.row, isStale);
      if (master.workshop.shouldPause()) yield "paused";
    }
    yield* master.round();
  }
  return false;
}

function isInUse({ columns, pricer: { graph } }: FreeRow, choice: Choice): boolean {
  return columns.some(
    ({ path, weight }) =>
      weight > 0 && covers(graph.kindOfLetter, choice, graph.moveLetters[path.moves[choice.position]]),
  );
}
