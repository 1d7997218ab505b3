// What was recognised, in a few lines for `-v`.
import type { Model } from "../model/model.js";
import { FORBIDDEN, type LocalTerm, type Structure, type Tariff } from "./structure.js";

const MOST_RESIDUE_NAMES = 8;

export function describeStructure(model: Model, structure: Structure | undefined): string[] {
  if (!structure) return ["no roster was recognised; the annotation roster_grid can name its array"];
  const { rows, links } = structure;
  const automata = rows.flatMap((row) => row.automata);
  const isPriced = ({ tariff }: { tariff: Tariff }): boolean =>
    tariff.some(({ cost, slope }) => slope !== 0 || cost !== tariff[0].cost);
  const parts = [
    tally(
      rows.flatMap((row) => row.terms),
      ["local term", "local terms"],
      isPricedTerm,
    ),
    tally(automata, ["automaton", "automata"], ({ weight }) => weight !== 0),
    tally(
      rows.flatMap((row) => row.counters),
      ["counter", "counters"],
      isPriced,
    ),
    tally(links, ["link", "links"], isPriced),
  ];
  return [describeGrid(structure), `rules: ${parts.join(", ")}`, ...describeResidue(model, structure)];
}

function counted(count: number, [one, many]: readonly [string, string]): string {
  return `${count} ${count === 1 ? one : many}`;
}

function tally<Item>(items: readonly Item[], noun: [string, string], isPriced: (item: Item) => boolean): string {
  const priced = items.filter(isPriced).length;
  return counted(items.length, noun) + (priced > 0 ? ` (${priced} priced)` : "");
}

function isPricedTerm({ diagram }: LocalTerm): boolean {
  return diagram.layers.some(({ targets, values }) =>
    values.some((value, arc) => value !== 0 && targets[arc] !== FORBIDDEN),
  );
}

function describeGrid({ rows, positionCount, array }: Structure): string {
  const letters = rows.reduce(
    (most, { cells }) => cells.reduce((own, cell) => Math.max(own, cell.letterCount), most),
    1,
  );
  const size = `${counted(rows.length, ["row", "rows"])} of ${positionCount} positions`;
  const rowAxis = array?.rowAxis === undefined ? "" : `rows on axis ${array.rowAxis + 1}, `;
  const place = array
    ? ` in ${array.name ?? `an array of ${array.shape.join(" × ")}`} (${rowAxis}positions on axis ${array.positionAxis + 1})`
    : "";
  return `roster: ${size}${place}, with up to ${counted(letters, ["letter", "letters"])} in a cell`;
}

function describeResidue({ constraints }: Model, { residue }: Structure): string[] {
  if (residue.length === 0) return ["residue: none"];
  const byName = new Map<string, number[]>();
  for (const constraint of residue) {
    const name = constraints.name(constraint).replace(/^fzn_/, "");
    if (!byName.get(name)?.push(constraint)) byName.set(name, [constraint]);
  }
  const lines = [...byName]
    .sort(([, left], [, right]) => right.length - left.length)
    .map(([name, own]) => {
      const { line } = constraints.position(own[0]);
      return `residue: ${own.length} ${name}${line > 0 ? `, ${own.length > 1 ? "the first " : ""}on FlatZinc line ${line}` : ""}`;
    });
  const others = lines.splice(MOST_RESIDUE_NAMES).length;
  return others > 0 ? [...lines, `residue: constraints of ${counted(others, ["more name", "more names"])}`] : lines;
}
