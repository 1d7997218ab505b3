// Makes `.dzn` and `.json` files as other programs write them fit for MiniZinc, or says what is wrong with them.
import { InputError } from "../support/input-error.js";
import type { SourceFile } from "./instance.js";
import { blanked } from "./items.js";
import type { Declaration, Outline } from "./outline.js";

const SEPARATOR = /^-{10}\r?$/gm;
const STATUS = /^={5}([A-Za-z]*)={5}\r?$/gm;
const STRING_OR_FRACTION = /"(?:[^"\\]|\\.)*"|-?\d+(?:\.\d+)?[eE][+-]?\d+|-?\d+\.\d+/g;

/** Throws `InputError`. Other kinds of file are returned as they are. */
export function cleanData(file: SourceFile, outline: Outline): SourceFile {
  if (file.name.endsWith(".dzn")) return { ...file, text: lastSolutionOf(file) };
  if (!file.name.endsWith(".json")) return file;
  const text = withoutEscapes(lastSolutionOf(file));
  checkFields({ ...file, text }, outline);
  return { ...file, text: withoutExponents(text) };
}

/** Of saved output, only the last solution, in its place. Other data stays as it is. */
function lastSolutionOf({ name, text }: SourceFile): string {
  if (text.search(SEPARATOR) < 0) {
    const status = [...text.matchAll(STATUS)].find(([, word]) => word !== "");
    if (status) throw new InputError(`${name}: this is saved output without a solution: ${status[0].trim()}`);
    return text.replace(STATUS, blanked);
  }
  const data = text
    .replace(STATUS, blanked)
    .replace(/^(?:%%%mzn-stat|% Generated FlatZinc|_objective = ).*|,\s*"_objective" *: *[-\d.e+]+/gm, blanked);
  const blocks = data.split(new RegExp(`(${SEPARATOR.source})`, "m"));
  const firstNameOf = (block: string): string | undefined => /^\s*\{?\s*(["']?[^\s=:%]+)\s*[=:]/.exec(block)?.[1];
  const last = blocks.findLastIndex(firstNameOf);
  const isSuperseded = (block: string, index: number): boolean =>
    index < last && firstNameOf(block) === firstNameOf(blocks[last]);
  const kept = blocks.map((block, index) => (isSuperseded(block, index) ? blanked(block) : block));
  return kept.join("").replace(SEPARATOR, blanked);
}

/** MiniZinc 2.6 does not decode `\u00eb` or `\/`. */
function withoutEscapes(json: string): string {
  return json.replace(/(?:\\u[\da-fA-F]{4})+|\\./g, (escape) =>
    escape[1] === "u" || escape[1] === "/" ? JSON.stringify(JSON.parse(`"${escape}"`)).slice(1, -1) : escape,
  );
}

/** Nor does it read `1e-05`. */
function withoutExponents(json: string): string {
  const digits = { useGrouping: false, maximumSignificantDigits: 17 };
  return json.replace(STRING_OR_FRACTION, (token) =>
    token[0] === '"' || !/e/i.test(token)
      ? token
      : Number(token)
          .toLocaleString("en", digits)
          .replace(/^-?\d+$/, "$&.0"),
  );
}

/** MiniZinc's own message on a value of the wrong type names neither the file nor the field. */
function checkFields({ name: file, text }: SourceFile, outline: Outline): void {
  let fields: unknown;
  try {
    // Parsing would make an integer of 7.0.
    fields = JSON.parse(
      text.replace(STRING_OR_FRACTION, (token) => (token[0] === '"' ? token : `{"fraction":"${token}"}`)),
    );
  } catch {
    // MiniZinc says where, or reads it all the same.
    return;
  }
  for (const [name, value] of Object.entries(fields ?? {})) {
    const declaration = outline.declarations.get(name);
    const fault = declaration && !declaration.isEnum && faultIn(value, declaration, outline);
    if (fault) throw new InputError(`${file}: "${name}"${fault}`);
  }
}

function faultIn(value: unknown, declaration: Declaration, outline: Outline): string | undefined {
  const kind = outline.kindOf(declaration.domain);
  const wanted = {
    integer: "an integer",
    float: "a number",
    boolean: "true or false",
    string: "a string",
    enum: `a member of ${declaration.domain}`,
    other: `a member of ${declaration.domain}`,
  }[kind];
  const search = (part: unknown): string | undefined => {
    if (Array.isArray(part)) {
      for (const [index, element] of part.entries()) {
        const fault = search(element);
        if (fault) return `[${index}]${fault}`;
      }
      return undefined;
    }
    const { fraction, set } = (part ?? {}) as { fraction?: string; set?: unknown };
    if (set !== undefined) return search(set);
    const isWrong =
      part === null
        ? !declaration.isOptional && !/^(?:record|tuple)\b/.test(declaration.domain)
        : fraction !== undefined
          ? kind !== "float" && kind !== "other"
          : typeof part === "string"
            ? ["integer", "float", "boolean"].includes(kind)
            : typeof part === "number" && (kind === "boolean" || kind === "string");
    return isWrong ? ` must be ${wanted}, but is ${fraction ?? JSON.stringify(part)}` : undefined;
  };
  return search(value);
}
