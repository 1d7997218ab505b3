// The values of a solution come from MiniZinc, since it alone knows enums' names and the variables that it has fixed
// or replaced. One more output item writes them as a record, which `solveInstance` takes out of the output again.
import type { SourceFile } from "../instance/instance.js";
import type { Declaration, Outline } from "../instance/outline.js";
import { type NaturalValue, nameLiteral, naturalOf, parseShown } from "../instance/values.js";

/** One variable or array in one solution. */
export interface Recorded {
  readonly declaration: Declaration;
  readonly value: NaturalValue;
  /** For each dimension, the names of its indices. */
  readonly indices: readonly (readonly string[])[];
  /** The names of the values that it may take, if they are an enum's. */
  readonly members: readonly string[];
}

const [OPENING, CLOSING] = ["%%%ts-stretch-record ", "%%%ts-stretch-end"];

/** The record would silence a model without an output item, so such a model prints as data, with the record quoted. */
export function recordingFlags(outline: Outline): string[] {
  return outline.hasOutputItem ? [] : ["--output-mode", "dzn", "--output-output-item"];
}

export function recordingFile(declarations: readonly Declaration[], outline: Outline): SourceFile {
  const entries = declarations.map(({ name, indexSets, domain }) => {
    const { length } = indexSets;
    const axes = indexSets.map(
      (_, axis) => `index_set${length > 1 ? `_${axis + 1}of${length}` : ""}(${nameLiteral(name)})`,
    );
    const shown = [nameLiteral(name), outline.kindOf(domain) === "enum" ? domain : "false", ...axes];
    return `"[" ++ ${shown.map((expression) => `showJSON(${expression})`).join(' ++ "," ++ ')} ++ "]"`;
  });
  const record = ['"["', entries.join(', ",",\n  ') || '""', '"]"'].join(",\n  ");
  const text = `output :: "ts_stretch_record" ["${OPENING}", ${record}, "${CLOSING}\\n"];\n`;
  return { name: "ts-stretch-record.mzn", text, generated: true };
}

/** Splits what MiniZinc printed for a solution. The record is read only when it is asked for. */
export function takeRecord(
  solution: string,
  declarations: readonly Declaration[],
): { readonly text: string; readonly read: () => Recorded[] } {
  const printed = solution.includes(OPENING)
    ? solution.replace(/^_output = "(.*)";\n/m, (line, quoted: string) =>
        quoted.includes(OPENING) ? unescaped(quoted) : line,
      )
    : solution;
  const [start, end] = [printed.lastIndexOf(OPENING), printed.lastIndexOf(CLOSING)];
  if (start < 0) return { text: printed, read: () => [] };
  const text = printed.slice(0, start) + printed.slice(end + CLOSING.length + 1);
  const namesOf = (set: unknown): string[] => (set ? [...(naturalOf(set) as Set<unknown>)].map(String) : []);
  const read = (): Recorded[] =>
    (parseShown(printed.slice(start + OPENING.length, end)) as unknown[][]).map(([value, domain, ...axes], index) => ({
      declaration: declarations[index],
      value: naturalOf(value),
      indices: axes.map(namesOf),
      members: namesOf(domain),
    }));
  // MiniZinc ends a solution's last line itself, unless the record has.
  return { text: text === "" || text.endsWith("\n") ? text : `${text}\n`, read };
}

function unescaped(quoted: string): string {
  return quoted.replace(/\\(.)/g, (_, letter: string) => ({ n: "\n", t: "\t" })[letter] ?? letter);
}
