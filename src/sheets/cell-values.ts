// The value of one cell, as a MiniZinc expression. Whatever could mean two things is an error that names the cell.
import type { Declaration, ValueKind } from "../instance/outline.js";
import { floatLiteral, type Member, nameLiteral, stringLiteral } from "../instance/values.js";
import { difference, rangeSet } from "../support/integer-set.js";
import { describeDomain, type Domain, theOne } from "./domains.js";
import type { Cell } from "./table.js";

export interface ValueType extends Pick<Declaration, "isSet" | "isOptional"> {
  readonly kind: ValueKind;
  readonly domain: Domain;
}

const TRUTHS = /^(?:true|yes|y|x|1(?:[.,]0+)?|wahr|ja|vrai|oui|✓)$/i;
const FALSEHOODS = /^(?:false|no|n|0(?:[.,]0+)?|falsch|nein|faux|non)$/i;
const RANGE = /^(.+?) ?\.\. ?(.+)$|^(\d+) ?[-–] ?(\d+)$/;

export function valueOf(cell: Cell, type: ValueType): string {
  const { text } = cell;
  if (type.isOptional && (text === "" || text === "<>")) return "<>";
  if (type.isSet) return setOf(cell, type);
  if (text === "" && type.kind !== "string") throw cell.error("the cell is empty, but it needs a value");
  return scalarOf(cell, text, type);
}

/** The member that the text names. A number may have another form than in the name, such as `7.0` for `7`. */
export function memberIn(members: readonly Member[], cell: Cell, text: string): Member | undefined {
  return theOne(members, cell, text) ?? theOne(members, cell, text.replace(/^(\d+)[.,]0{1,2}$/, "$1"));
}

/** Undefined if the text is no number. */
export function numberOf(cell: Cell, text: string, isWhole: boolean): number | undefined {
  const signed = text.replace(/[．０-９]/g, (wide) => wide.normalize("NFKC")).replace(/^[−–]/, "-");
  const [, whole, mark, digits] = /^([+-]?[1-9]\d{0,2})([.,])(\d{3})$/.exec(signed) ?? [];
  if (mark === "," || (mark === "." && isWhole)) {
    const [small, large] = [Number(`${whole}.${digits}`), whole + digits];
    throw cell.error(`"${text}" could be ${small} or ${large}; write it without a mark for thousands or extra zeros`);
  }
  const grouped = /^([+-]?[1-9]\d{0,2}([ ,.'’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(signed);
  const plain =
    grouped && !mark ? `${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? 0}` : signed.replace(",", ".");
  return /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(plain) ? Number(plain) + 0 : undefined;
}

export function integerOf(cell: Cell, text: string, domain: Domain): number {
  const value = numberOf(cell, text, true);
  if (value === undefined || !Number.isSafeInteger(value)) {
    throw cell.error(`"${text}" is not a whole number${domain.integers ? ` in ${describeDomain(domain)}` : ""}`);
  }
  checkRange(cell, value, value, domain);
  return value;
}

function scalarOf(cell: Cell, text: string, { kind, domain }: ValueType): string {
  if (domain.members) return requireMember(cell, text, domain).literal;
  if (kind === "string") return stringLiteral(text);
  if (kind === "boolean") {
    if (TRUTHS.test(text) || FALSEHOODS.test(text)) return String(TRUTHS.test(text));
    throw cell.error(`"${text}" is neither true nor false; write yes or no`);
  }
  if (kind === "integer" || domain.integers) return String(integerOf(cell, text, domain));
  const number = kind === "enum" ? undefined : numberOf(cell, text, false);
  if (number !== undefined && Number.isFinite(number)) return kind === "float" ? floatLiteral(number) : String(number);
  if (kind === "float") throw cell.error(`"${text}" is not a number`);
  return nameLiteral(text);
}

export function requireMember(cell: Cell, text: string, domain: Domain): Member {
  const member = memberIn(domain.members!, cell, text);
  if (!member) throw cell.error(`"${text}" is not in ${describeDomain(domain)}`);
  return member;
}

function setOf(cell: Cell, type: ValueType): string {
  const { members } = type.domain;
  const isMember = (text: string): boolean => members !== undefined && memberIn(members, cell, text) !== undefined;
  const text = isMember(cell.text) ? cell.text : cell.text.replace(/^\{ ?(.*?) ?\}$|^\[ ?(.*?) ?\]$/, "$1$2");
  if (!members && /^\d+,0+$/.test(text)) {
    throw cell.error(`"${text}" could be one number or two; write one without decimals, or a blank after the comma`);
  }
  const parts = isMember(text)
    ? [text]
    : text
        .split(/ ?[,;] ?/)
        .flatMap((part) => {
          const words = part.replace(/ ?(\.\.|–| - ) ?/g, (_, dash: string) => dash.trim()).split(" ");
          const isNames = members ? !isMember(part) && words.every(isMember) : type.kind !== "enum";
          return isNames ? words : [part];
        })
        .filter((part) => part !== "");
  const singles: string[] = [];
  const ranges: string[] = [];
  for (const part of parts) {
    const ends = isMember(part) ? undefined : RANGE.exec(part)?.slice(1).filter(Boolean);
    if (!ends) singles.push(scalarOf(cell, part, type));
    else {
      const [first, last] = ends.map((end) =>
        members ? members.indexOf(requireMember(cell, end, type.domain)) : integerOf(cell, end, type.domain),
      );
      if (first > last) throw cell.error(`the range "${part}" runs backwards`);
      if (members) singles.push(...members.slice(first, last + 1).map(({ literal }) => literal));
      else {
        checkRange(cell, first, last, type.domain);
        ranges.push(`(${first}..${last})`);
      }
    }
  }
  return [...(singles.length > 0 ? [`{${singles.join(", ")}}`] : []), ...ranges].join(" union ") || "{}";
}

function checkRange(cell: Cell, first: number, last: number, domain: Domain): void {
  const outside = domain.integers && difference(rangeSet(first, last), domain.integers)[0];
  if (outside) throw cell.error(`${outside[0]} is not in ${describeDomain(domain)}`);
}
