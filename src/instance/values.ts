// Values in their natural form, as programs give and get them, and their way to and from MiniZinc.
import { InputError } from "../support/input-error.js";
import type { SourceFile } from "./instance.js";
import type { Declaration, Outline } from "./outline.js";

/** An enum's member is a string, an absent value is `null`, and an array is nested by its dimensions. */
export type NaturalValue =
  number | boolean | string | null | Set<number | string> | NaturalValue[] | { [field: string]: NaturalValue };

/** An enum's member: the name that people use, and the expression that MiniZinc needs. */
export interface Member {
  readonly name: string;
  readonly literal: string;
}

type MemberJson = { readonly e: string | number | MemberJson; readonly c?: string; readonly i?: number };

/** No name in MiniZinc can hold the first of each pair, so a letter that looks the same stands in for it. */
const STAND_INS = [
  ["'", "\u02bc"],
  ["\\", "\u29f5"],
] as const;

export function nameLiteral(name: string): string {
  return `'${STAND_INS.reduce((text, [own, standIn]) => text.replaceAll(own, standIn), name.replace(/\p{Cc}+/gu, " "))}'`;
}

export function stringLiteral(text: string): string {
  return `"${text
    .replace(/["\\]/g, "\\$&")
    .replace(/\r\n?|\n/g, "\\n")
    .replaceAll("\t", "\\t")
    .replace(/\p{Cc}/gu, " ")}"`;
}

/** The text of a string that MiniZinc has written. */
export function unquoted(literal: string): string {
  return literal.slice(1, -1).replace(/\\(.)/g, (_, escaped: string) => ({ n: "\n", t: "\t" })[escaped] ?? escaped);
}

export function floatLiteral(value: number): string {
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** Reads what MiniZinc's `showJSON` writes, which is JSON but for infinite bounds. */
export function parseShown(text: string): unknown {
  return JSON.parse(text.replace(/([[,]\s*-?)\+?infinity(?=\s*[\],])/g, "$11e999"));
}

export function memberOf({ e, c, i }: MemberJson): Member {
  if (i !== undefined) return { name: `to_enum(${e},${i})`, literal: `to_enum(${nameLiteral(String(e))},${i})` };
  const inner =
    typeof e === "object"
      ? memberOf(e)
      : typeof e === "number"
        ? { name: String(e), literal: String(e) }
        : {
            name: STAND_INS.reduce((text, [own, standIn]) => text.replaceAll(standIn, own), e),
            literal: nameLiteral(e),
          };
  return c === undefined ? inner : { name: `${c}(${inner.name})`, literal: `${nameLiteral(c)}(${inner.literal})` };
}

export function naturalOf(json: unknown): NaturalValue {
  if (Array.isArray(json)) return json.map(naturalOf);
  if (json === null || typeof json !== "object") return json as NaturalValue;
  const fields = Object.keys(json).sort().join();
  if (["e", "c,e", "e,i"].includes(fields)) return memberOf(json as MemberJson).name;
  if (fields !== "set")
    return Object.fromEntries(Object.entries(json).map(([name, value]) => [name, naturalOf(value)]));
  const members = (json as { set: unknown[] }).set.flatMap((part): unknown =>
    Array.isArray(part) ? Array.from({ length: part[1] - part[0] + 1 }, (_, step) => part[0] + step) : naturalOf(part),
  );
  return new Set(members as (number | string)[]);
}

/** Data files that give each field to the declaration of its name. Throws `InputError`, which names the field. */
export function dataFilesOf(data: Readonly<Record<string, unknown>>, outline: Outline): SourceFile[] {
  return Object.entries(data).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const declaration = outline.declarations.get(name);
    if (!declaration) throw new InputError(`data.${name}: the model declares nothing of this name`);
    // MiniZinc's messages name the file, and so the field.
    const file = `data.${name.replace(/[^\p{L}\p{N}_]/gu, "_")}`;
    if (/^(?:record|tuple)\b/.test(declaration.domain)) {
      const text = JSON.stringify({ [name]: value }, (_, part) => (part instanceof Set ? { set: [...part] } : part));
      return { name: `${file}.json`, text, generated: true };
    }
    const literal = new LiteralWriter(declaration, outline).write(value, `data.${name}`);
    return { name: `${file}.dzn`, text: `${nameLiteral(name)} = ${literal};\n`, generated: true };
  });
}

class LiteralWriter {
  constructor(
    private readonly declaration: Declaration,
    private readonly outline: Outline,
  ) {}

  write(value: unknown, path: string): string {
    const { indexSets } = this.declaration;
    if (indexSets.length === 0) return this.element(value, path);
    const lengths: number[] = [];
    const flatten = (part: unknown, place: string, axis: number): string[] => {
      if (axis === indexSets.length) return [this.element(part, place)];
      if (!isList(part)) throw mismatch(place, "an array", part);
      if (part.length !== (lengths[axis] ??= part.length)) {
        throw new InputError(`${place} has ${part.length} elements, but the arrays before it have ${lengths[axis]}`);
      }
      return Array.from(part, (element, index) => flatten(element, `${place}[${index}]`, axis + 1)).flat();
    };
    const elements = flatten(value, path, 0);
    const sets = indexSets.map((set, axis) => (set === "int" ? `1..${lengths[axis] ?? 0}` : `(${set})`));
    // MiniZinc compares only the number of all elements, and would take an array that is turned on its side.
    return lengths.reduce(
      (array, length, axis) => {
        const fault = stringLiteral(`${path}${"[0]".repeat(axis)} has ${length} elements, but ${indexSets[axis]} has `);
        return `assert(card(${sets[axis]}) = ${length}, ${fault} ++ show(card(${sets[axis]})), ${array})`;
      },
      `array${sets.length}d(${sets.join(", ")}, [${elements.join(", ")}])`,
    );
  }

  private element(value: unknown, path: string): string {
    const { isSet, isOptional, isVariable, isEnum } = this.declaration;
    if (value === null && isOptional) return "<>";
    if ((value === null || value === undefined) && isVariable) return "_";
    if (!isSet) return this.scalar(value, path);
    if (!(value instanceof Set || isList(value))) throw mismatch(path, "a Set or an array", value);
    const members = Array.from(value, (member, index) => {
      if (!isEnum) return this.scalar(member, `${path}[${index}]`);
      if (typeof member !== "string" || member === "") throw mismatch(`${path}[${index}]`, "a name", member);
      return nameLiteral(member);
    });
    return `{${members.join(", ")}}`;
  }

  private scalar(value: unknown, path: string): string {
    const kind = this.outline.kindOf(this.declaration.domain);
    if (typeof value === "boolean" && kind === "boolean") return String(value);
    if (typeof value === "string" && kind === "string") return stringLiteral(value);
    if (typeof value === "string" && value !== "" && (kind === "enum" || kind === "other")) return this.member(value);
    if (Number.isFinite(value) && kind === "float") return floatLiteral(value as number);
    if (Number.isSafeInteger(value) && (kind === "integer" || kind === "other")) return String(value);
    if (Number.isFinite(value) && kind === "other") return floatLiteral(value as number);
    const member = `a member of ${this.declaration.domain}`;
    const wanted = { boolean: "true or false", string: "a string", float: "a number", integer: "an integer" };
    throw mismatch(path, kind === "enum" || kind === "other" ? member : wanted[kind], value);
  }

  /** The inverse of `memberOf`. */
  private member(name: string): string {
    const [, maker, inner] = /^(\w+)\((.*)\)$/.exec(name) ?? [];
    if (maker === "to_enum" && /^\w+, ?\d+$/.test(inner)) return name;
    if (maker === undefined || !this.outline.isTaken(maker)) return nameLiteral(name);
    return `${maker}(${/^-?\d+$/.test(inner) ? inner : this.member(inner)})`;
  }
}

function isList(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function mismatch(path: string, wanted: string, value: unknown): InputError {
  const shown = isList(value)
    ? "an array"
    : value instanceof Set
      ? "a Set"
      : typeof value === "string"
        ? `"${value}"`
        : typeof value === "object" && value
          ? "an object"
          : String(value);
  return new InputError(`${path} must be ${wanted}, but is ${shown}`);
}
