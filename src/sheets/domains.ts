// The sets that a sheet's labels and values are taken from, and the matching of names as people write them.
import { type Driver, outputOf } from "../driver/driver.js";
import { withFiles } from "../instance/instance.js";
import type { Outline } from "../instance/outline.js";
import { type Member, memberOf, parseShown } from "../instance/values.js";
import { type IntegerSet, setOfRanges } from "../support/integer-set.js";
import type { Cell } from "./table.js";

/** It has members, integers, or neither if the data so far does not tell. */
export interface Domain {
  /** As the model writes it. */
  readonly title: string;
  readonly members?: readonly Member[];
  readonly integers?: IntegerSet;
}

const MARK = "%%%ts-stretch-sets ";
const MOST_LISTED = 12;

/** Has MiniZinc evaluate those of the expressions that it can, on just the part of the instance that they need. */
export async function evaluateDomains(
  driver: Driver,
  outline: Outline,
  expressions: Iterable<string>,
  signal?: AbortSignal,
): Promise<Map<string, Domain>> {
  const titles = [...new Set(expressions)].filter(
    (title) =>
      !/^(?:int|bool|string|ann|any|record|tuple)\b/.test(title) &&
      outline.kindOf(title) !== "float" &&
      outline.canEvaluate(title),
  );
  if (titles.length === 0) return new Map();
  const shown = titles.map((title) => `showJSON(${title}\n)`).join(' ++ "," ++ ');
  const text = `constraint trace_stdout("${MARK}[" ++ ${shown} ++ "]${MARK}\\n");\n`;
  const probe = withFiles(outline.slice(titles), { name: "ts-stretch-sets.mzn", text, generated: true });
  const output = await outputOf(driver, probe, ["-c", "--output-fzn-to-stdout", "--no-output-ozn"], signal);
  const sets = parseShown(output.split(MARK)[1] ?? "[]") as { set?: unknown[] }[];
  return new Map(sets.map(({ set = [] }, index) => [titles[index], domainOf(titles[index], set)]));
}

function domainOf(title: string, parts: readonly unknown[]): Domain {
  if (parts.some((part) => typeof part === "object" && !Array.isArray(part))) {
    return { title, members: (parts as Parameters<typeof memberOf>[0][]).map(memberOf) };
  }
  const ranges = parts.map((part) => (Array.isArray(part) ? part : [part, part]) as [number, number]);
  return ranges.flat().some((bound) => Number.isFinite(bound) && !Number.isInteger(bound))
    ? { title }
    : { title, integers: setOfRanges(ranges) };
}

/** Such as `Shift (Off, Early, Late)` or `Day (1..14)`. */
export function describeDomain({ title, members, integers = [] }: Domain): string {
  const parts =
    members?.map(({ name }) => name) ?? integers.map(([low, high]) => (low === high ? low : `${low}..${high}`));
  const contents = listed(parts.map(String));
  return contents === title || contents === "" ? title : `${title} (${contents})`;
}

export function listed(names: readonly string[]): string {
  return [...names.slice(0, MOST_LISTED), ...(names.length > MOST_LISTED ? ["…"] : [])].join(", ");
}

/** Equal for names that differ only in letter case, in blanks, underscores and hyphens, or in their apostrophes. */
export function folded(name: string): string {
  const plain = name.normalize("NFKC").toUpperCase().toLowerCase().replace(/[’ʼ]/g, "'");
  return plain.replace(/(?<=[\p{L}\p{N}])[\s_-]+(?=[\p{L}\p{N}])/gu, "");
}

/** The items that go by this text: those of just this name, or else those that fold to it. */
export function matching<Item extends { readonly name: string }>(items: readonly Item[], text: string): Item[] {
  const exact = items.filter(({ name }) => name === text);
  const key = folded(text);
  return exact.length > 0 ? exact : items.filter(({ name }) => folded(name) === key);
}

/** The one item that the text names, if any. Throws if there are several. */
export function theOne<Item extends { readonly name: string }>(
  items: readonly Item[],
  cell: Cell,
  text: string = cell.text,
): Item | undefined {
  const found = matching(items, text);
  if (found.length > 1) throw cell.error(`"${text}" could be ${found.map(({ name }) => name).join(" or ")}`);
  return found[0];
}
