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
  const western = (part: string): string => strictly(WESTERN, bytesOf(part))!;
  const words = [...new Set(raw.match(FOREIGN_WORD))];
  const brokenWords = words.filter((word) => strictly("utf-8", bytesOf(word)) === undefined);
  const strays = raw.replace(UTF8_SEQUENCE, "").match(/[\x80-\xff]/g)!.length;
  const isMostlyUtf8 =
    words.length > brokenWords.length
      ? words.length >= 2 * brokenWords.length || brokenWords.every((word) => looksWestern(western(word)))
      : strays === 1 && raw.search(UTF8_SEQUENCE) >= 0;
  if (isMostlyUtf8) {
    const text = raw.replace(
      new RegExp(`(?:${UTF8_SEQUENCE.source})+|[\\x80-\\xff]`, "g"),
      (part) => strictly("utf-8", bytesOf(part)) ?? western(part),
    );
    const line = raw
      .slice(0, raw.replace(UTF8_SEQUENCE, (part) => " ".repeat(part.length)).search(/[\x80-\xff]/))
      .split("\n").length;
    warn(`line ${line} has a byte that is not UTF-8, as the rest is, and was read as ${sample(text, line)}`);
    return text;
  }
  if (words.every((word) => looksWestern(western(word)))) return western(raw);

  const guess = await guessEncoding(bytes, words);
  const text = strictly(guess, bytes)!;
  const line = raw.slice(0, raw.search(/[\x80-\xff]/)).split("\n").length;
  warn(
    `the file is not in UTF-8, and was read as ${guess}, so that line ${line} is ${sample(text, line)}. ` +
      "If that is wrong, save it as UTF-8 or name its encoding",
  );
  return text;
}

/** A word of mostly plain letters, or a letter or sign that stands alone in Western text. */
function looksWestern(word: string): boolean {
  const core = word.replace(/^[\xa0«„“‘‚¡¿€£§–—•°]+|[\xa0»”“’…€°ºª²™®–—]+$/gu, "");
  if (/^(?:|[àáéèíóúåøöÀÉÈÅØÖ©±×·µ½¼¾])$/u.test(core)) return true;
  const accented = core.replace(/[A-Za-z’–\xa0]/g, "");
  return (
    /^[À-ÖØ-öø-ÿŒœŠšŽž]*$/u.test(accented) &&
    accented.length <= Math.min(core.length - 1, core.length / 2 + 1) &&
    !/\p{Ll}[À-Þ]/u.test(core)
  );
}

/** Files of data hold few words, too few for statistics alone. So each code page must also give one script's words. */
const CODE_PAGES: Readonly<Record<string, RegExp>> = {
  "windows-1251": /^(?:[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+|[А-ЯЁЄІЇҐ]+)$/u,
  "euc-kr": /^[A-Za-z]*[가-힣]+[A-Za-z]*$/u,
  gb18030: /^[A-Za-z]*\p{Script=Han}+[A-Za-z]*$/u,
  shift_jis: /^[A-Za-z]*[\p{Script=Han}ぁ-ヿ]+[A-Za-z]*$/u,
  big5: /^[A-Za-z]*\p{Script=Han}+[A-Za-z]*$/u,
  "windows-1250": /^(?=.*[A-Za-z])\p{Script=Latin}+$/u,
  "windows-1253": /^(?:[Ά-Ω]?[ά-ώ]+|[Ά-Ω]+)$/u,
  [WESTERN]: /^(?=.*[A-Za-z])\p{Script=Latin}+$/u,
};

async function guessEncoding(bytes: Uint8Array, words: readonly string[]): Promise<string> {
  const { analyse } = await import("chardet");
  const matches = analyse(bytesOf(words.join(" ")));
  const scores = Object.entries(CODE_PAGES).map(([label, pattern]) => {
    const found = strictly(label, bytes)?.match(/[A-Za-z]*[^\0-\x7f\s\p{P}][^\0-@[-`{-\x7f\s\p{P}]*/gu) ?? [];
    const fit = found.length === 0 ? -1 : found.filter((word) => pattern.test(word)).length / found.length;
    const confidence = matches.find(({ name }) => name.toLowerCase() === label)?.confidence ?? 0;
    // Confidence is in percent, and up to about 30 it says little.
    return { label, score: fit + (confidence > 30 ? confidence / 1000 : 0) };
  });
  const { label, score } = scores.reduce((best, next) => (next.score > best.score ? next : best));
  return score > 0 ? label : WESTERN;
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

function bytesOf(raw: string): Uint8Array {
  return Uint8Array.from(raw, (character) => character.charCodeAt(0));
}

function sample(text: string, line: number): string {
  const whole = text.split("\n")[line - 1].trim();
  const start = Math.max(0, whole.search(/[^\0-\x7f]/) - 20);
  return `"${start > 0 ? "…" : ""}${whole.slice(start, start + 60)}${whole.length > start + 60 ? "…" : ""}"`;
}
