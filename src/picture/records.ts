// What mzn-lib/picture/stretch_draw.mzn and `arrayRecordsModel` add to each solution, and how it is taken out again.

/** `names` are the elements as MiniZinc shows them. */
export type PictureRecord = { readonly names: readonly string[] } & (
  | { readonly kind: "sequence"; readonly values: readonly number[] }
  | { readonly kind: "cycle" }
  /** For each position, the number of its part, or 0. */
  | { readonly kind: "parts"; readonly parts: readonly number[] }
  /** One of the model's arrays, row by row, with the names of the indices in each dimension. */
  | { readonly kind: "array"; readonly name: string; readonly indices: readonly (readonly string[])[] }
);

/** What `minizinc --model-interface-only` prints. */
export interface ModelInterface {
  readonly output: Record<string, { type: string; dim?: number; set?: boolean; optional?: boolean }>;
  readonly has_output_item: boolean;
}

const MARK = "%%%stretch-draw ";
const SEPARATOR = "----------";
/** How `--output-output-item` shows the output items, and with them the records. */
const QUOTED_OUTPUT = /^_output = (".*");$/;
/** MiniZinc has `index_set_1of6` and no more. */
const MOST_DIMENSIONS = 6;

/** A model file that adds a record for each array that a sequence might be a slice of. */
export function arrayRecordsModel({ output }: ModelInterface): string {
  const items = Object.entries(output).flatMap(([name, { type, dim: dimensions = 0, set, optional }]) => {
    if (!["int", "bool"].includes(type) || set || optional || dimensions < 1 || dimensions > MOST_DIMENSIONS) return [];
    const array = name.startsWith("'") ? name : `'${name}'`;
    const indices = Array.from({ length: dimensions }, (_, axis) => {
      const indexSet = dimensions === 1 ? "index_set" : `index_set_${axis + 1}of${dimensions}`;
      return `showJSON([show(stretch_index) | stretch_index in ${indexSet}(${array})])`;
    });
    const opening = JSON.stringify(`"name": ${JSON.stringify(name)}, "indices": [`);
    const fields = `${opening} ++ ${indices.join(' ++ ", " ++ ')} ++ "]"`;
    const names = `[show(stretch_element) | stretch_element in ${array}]`;
    return [`constraint output_to_section("stretch_draw", stretch_draw_record("array", ${names}, ${fields}));\n`];
  });
  return `include "stretch_draw.mzn";\n${items.join("")}`;
}

/** Takes the records out of MiniZinc's output, and keeps those of the last whole solution. */
export class RecordFilter {
  private pending: string[] = [];
  private kept: string[] | undefined;

  /** `isQuoted` says that MiniZinc runs with `--output-output-item`. */
  constructor(private readonly isQuoted: boolean) {}

  /** What is left of one line for the user, with its line break. */
  filter(line: string): string {
    const quoted = this.isQuoted ? QUOTED_OUTPUT.exec(line) : null;
    if (quoted) {
      const lines = (JSON.parse(quoted[1]) as string).split("\n").filter((inner) => inner !== "");
      return lines.map((inner) => this.filter(inner)).join("");
    }
    const start = line.indexOf(MARK);
    if (start >= 0) {
      this.pending.push(line.slice(start + MARK.length));
      // The model's own output did not end with a line break.
      return start > 0 ? `${line.slice(0, start)}\n` : "";
    }
    // The model's own output may hold a line like the separator, but never after a record.
    if (line === SEPARATOR && (this.pending.length > 0 || !this.kept)) [this.kept, this.pending] = [this.pending, []];
    return `${line}\n`;
  }

  /** Undefined if there was no solution. */
  lastRecords(): PictureRecord[] | undefined {
    return this.kept?.map((text) => JSON.parse(text) as PictureRecord);
  }
}
