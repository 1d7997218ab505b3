// The text of a user's file, whatever saved it. A guess is never silent, but for Western text in Windows-1252.
import { asciiCompatible } from "../flatzinc/encoding.js";
import { InputError } from "../support/input-error.js";
import type { StoredFile } from "./instance.js";

export interface DecodeOptions {
  /** For files that are not Unicode; a label such as `windows-1251`. */
  readonly encoding?: string;
  readonly warn: (message: string) => void;
}

const WESTERN = "windows-1252";

/** Well-formed UTF-8 beyond ASCII, in text that has one character for each byte. */
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf4][\x80-\xbf]{3}/g;
const FOREIGN_WORD = /[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*/g;

/** With every line end as `\n`: to MiniZinc a lone carriage return does not end a comment. */
export async function decodeFile({ name, bytes }: StoredFile, options: DecodeOptions): Promise<string> {
  try {
    const warn = (message: string): void => options.warn(`${name}: ${message}`);
    return (await decode(asciiCompatible(bytes), { ...options, warn })).replace(/\r(?!\n)/g, "\n");
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.describe(name)) : error;
  }
}

async function decode(bytes: Uint8Array, { encoding, warn }: DecodeOptions): Promise<string> {
  const utf8 = strictly("utf-8", bytes);
  if (utf8 !== undefined) return utf8;
  if (encoding !== undefined) {
    const text = strictly(encoding, bytes);
    if (text === undefined) throw new InputError(`the file cannot be read as ${encoding}`);
    return text;
  }
  const raw = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  const words = [...new Set(raw.match(FOREIGN_WORD))];
  const strays = raw.replace(UTF8_SEQUENCE, (sequence) => " ".repeat(sequence.length));
  const lineOf = (text: string): number => text.slice(0, text.search(/[\x80-\xff]/)).split("\n").length;
  if (isMostlyUtf8(words)) {
    const text = raw.replace(
      new RegExp(`(?:${UTF8_SEQUENCE.source})+|[\\x80-\\xff]`, "g"),
      (part) => utf8Of(part) ?? westernOf(part),
    );
    warn(
      `line ${lineOf(strays)} has a byte that is not UTF-8, as the rest is, and was read as ${sample(text, lineOf(strays))}`,
    );
    return text;
  }
  if (words.every(looksWestern)) return westernOf(raw);

  const guess = await guessEncoding(bytes, words);
  const text = strictly(guess, bytes)!;
  warn(
    `the file is not in UTF-8, and was read as ${guess}, so that line ${lineOf(raw)} is ${sample(text, lineOf(raw))}. ` +
      "If that is wrong, save it as UTF-8 or name its encoding",
  );
  return text;
}

/** In a code page with two bytes to a character, a word is now and then valid UTF-8 by chance. */
function isMostlyUtf8(words: readonly string[]): boolean {
  const broken = words.filter((word) => utf8Of(word) === undefined);
  const strays =
    broken
      .join(" ")
      .replace(UTF8_SEQUENCE, "")
      .match(/[\x80-\xff]/g) ?? [];
  if (strays.length <= 1) return words.some((word) => word.search(UTF8_SEQUENCE) >= 0);
  return words.length > broken.length && (words.length > 2 * broken.length || broken.every(looksWestern));
}

/** A word of mostly plain letters, or a letter or sign that stands alone in Western text. */
function looksWestern(raw: string): boolean {
  const core = westernOf(raw).replace(/^[\xa0«„“‘‚¡¿€£§–—•°]+|[\xa0»”“’…€°ºª²™®–—]+$/gu, "");
  if (/^(?:|[àáéèíóúåøöÀÉÈÅØÖ©±×·µ½¼¾])$/u.test(core)) return true;
  const accented = core.replace(/[A-Za-z’–\xa0]/g, "");
  return (
    /^[À-ÖØ-öø-ÿŒœŠšŽž]*$/u.test(accented) &&
    accented.length <= Math.min(core.length - 1, core.length / 2 + 1) &&
    !/\p{Ll}[À-Þ]/u.test(core)
  );
}

interface CodePage {
  /** What its words look like. */
  readonly word: RegExp;
  /** The bytes of its everyday characters, where it also has rare ones. */
  readonly usual?: RegExp;
}

const HAN_WORD = /^[A-Za-z]*[\p{Script=Han}ぁ-ヿ]+[A-Za-z]*$/u;
const LATIN_WORD = /^(?=.*[A-Za-z])\p{Script=Latin}+$/u;

/** Of two that fit equally, the first is taken. */
const CODE_PAGES: Readonly<Record<string, CodePage>> = {
  "windows-1251": { word: /^(?:[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+|[А-ЯЁЄІЇҐ]+)$/u },
  "euc-kr": { word: /^[A-Za-z]*[가-힣]+[A-Za-z]*$/u, usual: /[\xb0-\xc8][\xa1-\xfe]/g },
  gb18030: { word: HAN_WORD, usual: /[\xb0-\xf7][\xa1-\xfe]/g },
  shift_jis: { word: HAN_WORD, usual: /[\x81-\x9f][\x40-\xfc]/g },
  big5: { word: HAN_WORD, usual: /[\xa4-\xc6][\x40-\xfe]/g },
  "windows-1250": { word: LATIN_WORD },
  "windows-1253": { word: /^(?:[Ά-Ω]?[ά-ώ]+|[Ά-Ω]+)$/u },
  [WESTERN]: { word: LATIN_WORD },
};

/** Data holds too few words for chardet's statistics alone, so they only decide between code pages that fit. */
async function guessEncoding(bytes: Uint8Array, words: readonly string[]): Promise<string> {
  const { analyse } = await import("chardet");
  const foreign = words.join(" ");
  const matches = analyse(bytesOf(foreign));
  const highBytesIn = (raw: string): number => raw.replace(/[^\x80-\xff]/g, "").length;
  const scores = Object.entries(CODE_PAGES).map(([label, { word, usual }]) => {
    const found = strictly(label, bytes)?.match(/[A-Za-z]*[^\0-\x7f\s\p{P}][^\0-@[-`{-\x7f\s\p{P}]*/gu) ?? [];
    const fit = found.length === 0 ? -1 : found.filter((each) => word.test(each)).length / found.length;
    const rarity = usual ? highBytesIn(foreign.replace(usual, "")) / highBytesIn(foreign) : 0;
    const confidence = matches.find(({ name }) => name.toLowerCase() === label)?.confidence ?? 0;
    // Confidence is in percent, and up to about 30 it says little.
    return { label, score: fit - rarity / 2 + (confidence > 30 ? confidence / 1000 : 0) };
  });
  const { label, score } = scores.reduce((best, next) => (next.score > best.score ? next : best));
  return score > 0 ? label : WESTERN;
}

function utf8Of(raw: string): string | undefined {
  return strictly("utf-8", bytesOf(raw));
}

function westernOf(raw: string): string {
  return strictly(WESTERN, bytesOf(raw))!;
}

/** Undefined if the bytes are not in that encoding. */
function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  let decoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`"${encoding}" is not the name of an encoding, such as windows-1251 or shift_jis`);
  }
  try {
    // Unless it streams, Node takes Windows-1252 for Latin-1, and loses the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** A raw text has one character for each byte. */
function bytesOf(raw: string): Uint8Array {
  return Uint8Array.from(raw, (character) => character.charCodeAt(0));
}

function sample(text: string, line: number): string {
  const whole = text.split("\n")[line - 1].trim();
  const start = Math.max(0, whole.search(/[^\0-\x7f]/) - 20);
  return `"${start > 0 ? "…" : ""}${whole.slice(start, start + 60)}${whole.length > start + 60 ? "…" : ""}"`;
}
