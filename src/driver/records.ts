// The values of a solution come from MiniZinc, since it alone knows enums' names and the variables that it has fixed
// or replaced. One more output item writes them as a record, which `solveInstance` takes out of the output again.
import type { SourceFile } from "../instance/instance.js";
import type { Declaration, Outline } from "../instance/outline.js";
import { type NaturalValue, nameLiteral, naturalOf, parseShown, unquoted } from "../instance/values.js";

/** One variable or array in one solution. */
export interface Recorded {
  readonly declaration: Declaration;
  readonly value: NaturalValue;
  /** For each dimension, the names of its indices. */
  readonly indices: readonly (readonly string[])[];
  /** The names of the values that it may take, if they are an enum's. */
  readonly members: readonly string[];
}

export function valuesIn(record: readonly Recorded[]): Record<string, NaturalValue> {
  return Object.fromEntries(record.map(({ declaration, value }) => [declaration.name, value]));
}

const [OPENING, CLOSING] = ["%%%ts-stretch-record ", "%%%ts-stretch-end"];

const SECTION = "ts_stretch_record";
const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;

/** How MiniZinc prints a solution. `stream` is `--json-stream`, in any of the others. */
export type Form = "item" | "dzn" | "json" | "stream";

export function formOf(flags: readonly string[]): Form {
  if (flags.includes("--json-stream")) return "stream";
  return (flags.find((_, index) => flags[index - 1] === "--output-mode") ?? "item") as Form;
}

/**
 * The form in which a solution with a record is printed, and the flags for that. The record would silence a model
 * without an output item, which therefore prints as data. Among data, the output items are one more field.
 */
export function recordingForm(wanted: Form, outline: Outline): { form: Form; flags: string[] } {
  if (wanted === "stream" || (wanted === "item" && outline.hasOutputItem)) return { form: wanted, flags: [] };
  const form = wanted === "item" ? "dzn" : wanted;
  return { form, flags: ["--output-mode", form, "--output-output-item"] };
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
  const text = `output :: "${SECTION}" ["${OPENING}", ${record}, "${CLOSING}\\n"];\n`;
  return { name: "ts-stretch-record.mzn", text, generated: true };
}

/** Splits what MiniZinc printed for a solution. The record is read only when it is asked for. */
export function takeRecord(
  solution: string,
  form: Form,
  declarations: readonly Declaration[],
): { readonly text: string; readonly read: () => Recorded[] } {
  if (!solution.includes(OPENING)) return { text: solution, read: () => [] };
  const [text, holder] = SPLITTERS[form](solution);
  const namesOf = (set: unknown): string[] => (set ? [...(naturalOf(set) as Set<unknown>)].map(String) : []);
  const read = (): Recorded[] => {
    const record = holder.slice(holder.lastIndexOf(OPENING) + OPENING.length, holder.lastIndexOf(CLOSING));
    return (parseShown(record) as unknown[][]).map(([value, domain, ...axes], index) => ({
      declaration: declarations[index],
      value: naturalOf(value),
      indices: axes.map(namesOf),
      members: namesOf(domain),
    }));
  };
  return { text, read };
}

/** Each gives the solution as it would be without the record, and a text that holds the record. */
const SPLITTERS: Readonly<Record<Form, (solution: string) => [text: string, holder: string]>> = {
  item(solution) {
    const text = withoutRecord(solution, "\n");
    // MiniZinc ends a solution's last line itself, unless the record has.
    return [text === "" || text.endsWith("\n") ? text : `${text}\n`, solution];
  },
  dzn: (solution) => withoutField(solution, `^_output = (${QUOTED});\\n`),
  json: (solution) => withoutField(solution, `,\\s*"_output" : (${QUOTED})|"_output" : (${QUOTED}),?`),
  stream(solution) {
    const [text, holder] = withoutField(solution, `"${SECTION}": (${QUOTED}), `);
    const rest = withoutRecord(text, "\\n").replace(`"${SECTION}", `, "");
    return [rest.includes('{"raw": "", ') ? rest.replace('"raw": "", ', "").replace('["raw", ', "[") : rest, holder];
  },
};

function withoutRecord(text: string, lineEnd: string): string {
  const [start, end] = [text.lastIndexOf(OPENING), text.lastIndexOf(CLOSING)];
  return start < 0 ? text : text.slice(0, start) + text.slice(end + CLOSING.length + lineEnd.length);
}

/** The text without the field, and the string that the field holds. */
function withoutField(text: string, field: string): [string, string] {
  const [whole, ...groups] = new RegExp(field, "m").exec(text)!;
  return [text.replace(whole, ""), unquoted(groups.find(Boolean)!)];
}
