// What `-s` and `-v` tell the user about the structure that was read.
import type { Model } from "../model/model.js";
import type { Row, Structure } from "../structure/structure.js";
import type { Statistics } from "./contract.js";

/** The log names this many kinds of constraint in the residue. */
const MOST_KINDS = 8;

/** A model that is no roster has no rows, and all its constraints are residue. */
export function rosterStatistics(model: Model, structure: Structure | undefined): Statistics {
  return {
    rosterRows: structure?.rows.length ?? 0,
    rosterPositions: structure?.positionCount ?? 0,
    rosterResidue: structure?.residue.length ?? model.constraints.count,
  };
}

export function rosterLog(model: Model, structure: Structure | undefined): string[] {
  if (!structure) return ["no roster recognised"];
  const { rows, positionCount, links, array } = structure;
  const total = (count: (row: Row) => number): number => rows.reduce((sum, row) => sum + count(row), 0);
  const letters = rows.reduce((most, { cells }) => cells.reduce((own, cell) => Math.max(own, cell.letterCount), most), 0);
  const rules = [
    counted(total(({ automata }) => automata.length), "automaton", "automata"),
    counted(total(({ terms }) => terms.length), "local term"),
    counted(total(({ counters }) => counters.length), "counter"),
    counted(links.length, "link"),
  ];
  const grid = `${counted(rows.length, "row")} of ${counted(positionCount, "position")}`;
  return [
    `roster${array ? ` on ${array.name}` : ""}: ${grid}, up to ${counted(letters, "letter")} in a cell`,
    `recognised: ${rules.join(", ")}`,
    `residue: ${describeResidue(model, structure.residue)}`,
  ];
}

/** The constraints by name, in the order of their first appearance. */
function describeResidue({ constraints }: Model, residue: readonly number[]): string {
  const counts = new Map<string, number>();
  for (const constraint of residue) {
    const name = constraints.name(constraint).replace(/^fzn_/, "");
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const kinds = Array.from(counts, ([name, count]) => `${count} × ${name}`);
  if (kinds.length > MOST_KINDS) kinds.splice(MOST_KINDS, Infinity, counted(kinds.length - MOST_KINDS, "more kind"));
  return kinds.join(", ") || "none";
}

function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
