import Table from "cli-table3";
import { instanceLabel } from "../results/record.js";
import type { Comparison } from "../scoring/comparison.js";
import { standings } from "../scoring/standings.js";
import { notesOn } from "./notes.js";
import { standingColumns } from "./standing-columns.js";
import { boundOf, outcome, OUTCOME_KEY } from "./wording.js";

const HEADING_WIDTH = 12;

export function terminalReport(comparison: Comparison): string {
  const notes = notesOn(comparison).map(({ text, isGrave }) => `${isGrave ? "FAULT" : "Note"}: ${text}`);
  return `${[resultTable(comparison), OUTCOME_KEY, "", standingTable(comparison), ...notes].join("\n")}\n`;
}

function resultTable({ entrants, rows }: Comparison): string {
  const hasReferences = rows.some((row) => row.instance.reference !== undefined);
  const names = entrants.map(({ name }) => name);
  return table(
    ["instance", ...(hasReferences ? ["reference"] : []), ...names],
    rows.map(({ instance, cells }) => [
      instanceLabel(instance),
      ...(hasReferences ? [String(instance.reference ?? "")] : []),
      ...names.map((name) => cells.get(name)).map((run) => (run ? `${outcome(run)}\n${boundOf(run)}`.trim() : "")),
    ]),
  );
}

function standingTable({ entrants, rows }: Comparison): string {
  const all = standings(entrants, rows);
  const columns = standingColumns(all);
  return table(
    ["entrant", ...columns.map(({ heading }) => heading)],
    all.map((standing) => [standing.entrant.name, ...columns.map((column) => column.text(standing))]),
  );
}

function table(headings: readonly string[], rows: readonly string[][]): string {
  const result = new Table({
    head: headings.map(wrap),
    colAligns: headings.map((_, index) => (index === 0 ? "left" : "right")),
    style: { head: [], border: [], compact: true },
  });
  result.push(...rows);
  return result.toString();
}

function wrap(heading: string): string {
  return heading.match(new RegExp(`\\S.{0,${HEADING_WIDTH - 1}}(?= |$)|\\S+`, "gu"))?.join("\n") ?? heading;
}
