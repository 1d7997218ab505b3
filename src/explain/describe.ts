// An explanation as text for a terminal.
import { groupBy } from "../support/arrays.js";
import type {
  ConflictExplanation,
  CostExplanation,
  CostPart,
  Explanation,
  LoopValue,
  Place,
  Rule,
  RuleInstance,
  StretchLimit,
} from "./explanation.js";

const KINDS = { constraint: "", domain: "the domain in ", definition: "the definition " };
const LONGEST_RULE = 300;
const LONGEST_PART = 70;
/** A conflict that is not minimal may hold thousands. */
const MOST_LINES_OF_VALUES = 60;

export function describeExplanation(explanation: Explanation): string {
  return explanation.kind === "cost"
    ? describeCost(explanation)
    : describeConflict(explanation) + describeWayOut(explanation);
}

export function describeConflict({ rules, minimal }: ConflictExplanation): string {
  if (rules.length === 0) return "No rule is at fault: the declarations and the data alone leave no solution.\n";
  const isOne = instanceCount(rules) === 1;
  const heading = isOne ? "This rule cannot hold." : "These rules cannot hold together.";
  const claim = !minimal
    ? " The search was cut short, so the list may not be minimal."
    : isOne
      ? ""
      : " Take any one away, and the others can.";
  return `${heading}${claim}\n\n${rules.map(describeRule).join("")}`;
}

export function describeWayOut({ rules, wayOut }: ConflictExplanation): string {
  if (!wayOut) return rules.length > 0 ? "\nNo way out was found.\n" : "";
  const count = instanceCount(wayOut);
  const heading = `One way out: there is a solution without ${count === 1 ? "this rule" : `these ${count} rules`}.`;
  return `\n${heading}\n\n${wayOut.map(describeRule).join("")}`;
}

function instanceCount(rules: readonly Rule[]): number {
  return rules.reduce((count, { instances }) => count + instances.length, 0);
}

function describeRule({ kind, name, text, calledFrom = [], instances, ...place }: Rule): string {
  const title = [placeOf(place), name === undefined ? "" : `"${name}"`].filter(Boolean).join(" ");
  const quote = `${KINDS[kind]}${shortened(text, LONGEST_RULE)}`;
  const calls = calledFrom
    .map(placeOf)
    .filter(Boolean)
    .map((call) => `called from ${call}`);
  const values = groupBy(instances, ({ limits = [] }) => JSON.stringify(limits)).flatMap((alike) => [
    ...gathered(alike),
    ...(alike[0].limits ?? []).map(describeLimit),
  ]);
  const more = values.length - MOST_LINES_OF_VALUES;
  const details = [...calls, ...values.slice(0, MOST_LINES_OF_VALUES), ...(more > 0 ? [`and ${more} more`] : [])];
  return `  ${title && `${title}: `}${quote}\n${details.map((line) => `      ${line}\n`).join("")}`;
}

/** Each line stands for every combination of its values: instances that differ in one variable share a line. */
function gathered(instances: readonly RuleInstance[]): string[] {
  return groupBy(instances, ({ values }) => Object.keys(values).join()).flatMap((alike) => {
    const names = Object.keys(alike[0].values);
    let lines = alike.map(({ values }) => names.map((name) => [values[name]]));
    for (let at = names.length - 1; at >= 0; at--) {
      const groups = groupBy(lines, (line) => JSON.stringify(line.filter((_, other) => other !== at)));
      lines = groups.map((group) =>
        group[0].map((list, other) => (other === at ? group.flatMap((line) => line[at]) : list)),
      );
    }
    if (names.length === 0) return [];
    return lines.map((line) => line.map((list, at) => `${names[at]} = ${listed(list)}`).join(", "));
  });
}

/** Three numbers or more in a row become a range. */
function listed(values: readonly LoopValue[]): string {
  if (!values.every((value) => typeof value === "number")) return values.join(", ");
  const runs: number[][] = [];
  for (const value of [...values].sort((left, right) => left - right)) {
    if (runs.at(-1)?.at(-1) === value - 1) runs[runs.length - 1].push(value);
    else runs.push([value]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}..${run[run.length - 1]}` : run.join(", "))).join(", ");
}

function describeLimit(limit: StretchLimit): string {
  const { of, positions, indices } = limit;
  const subject = of.length === 1 ? String(of[0]) : `{${listed(of)}}`;
  const [one, several] = indices ? ["index", "indices"] : ["position", "positions"];
  const where =
    positions.length === 0 ? "" : `, at ${positions.length > 1 ? several : one} ${listed(indices ?? positions)}`;
  if (limit.kind !== "next") return `a stretch of ${subject} has a ${limit.kind} span of ${limit.span}${where}`;
  return `${limit.allowed.length === 0 ? "nothing" : `only ${listed(limit.allowed)}`} may follow a stretch of ${subject}${where}`;
}

function describeCost({ direction, cost, parts, rows, shared }: CostExplanation): string {
  type Line = readonly [cost: number, text: string];
  const partLines = (part: CostPart, indent: string): Line[] => [
    [part.cost, `${indent}${shortened(part.text, LONGEST_PART)}${part.file ? `  (${placeOf(part)})` : ""}`],
    ...(part.parts ?? []).filter((inner) => inner.cost !== 0).flatMap((inner) => partLines(inner, `${indent}  `)),
  ];
  const byPart = parts.flatMap((part) => partLines(part, ""));
  const byRow = rows.map(({ row, cost }): Line => [cost, typeof row === "number" ? `row ${row}` : String(row)]);
  if (shared !== 0) byRow.push([shared, "not of one row"]);
  const width = [...byPart, ...byRow].reduce((most, [value]) => Math.max(most, String(value).length), 0);
  const table = (lines: readonly Line[]): string =>
    lines.map(([value, text]) => `  ${String(value).padStart(width)}  ${text}\n`).join("");
  const heading = `The ${direction === "minimize" ? "cost" : "objective"} of ${cost} is made of:`;
  return `${heading}\n\n${table(byPart)}${rows.length > 0 ? `\nBy row:\n\n${table(byRow)}` : ""}`;
}

function placeOf({ file, line }: Place): string {
  return file === undefined ? "" : `${file}:${line}`;
}

function shortened(text: string, longest: number): string {
  const characters = [...text];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}…` : text;
}
