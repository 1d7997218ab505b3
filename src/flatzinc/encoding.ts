import { InputError } from "../support/input-error.js";

/** The text of a file in UTF-8, UTF-16 or, failing those, Latin-1. A byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const narrow = asciiCompatible(bytes);
  return textOf(narrow, 0, narrow.length);
}

/** Decodes part of a text in UTF-8 or Latin-1. Short ASCII, the usual case, is quicker done without a decoder. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  const part = bytes.subarray(start, end);
  if (part.length < 256 && part.every((byte) => byte < 0x80)) return Reflect.apply(String.fromCharCode, null, part);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(part);
  } catch {
    return new TextDecoder("latin1").decode(part);
  }
}

/** The same text with each ASCII character as one byte, and no byte-order mark. Only UTF-16 is copied. */
export function asciiCompatible(bytes: Uint8Array): Uint8Array {
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-32") throw new InputError("the file is in UTF-32; save it as UTF-8");
  if (encoding !== undefined) return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** By the byte-order mark or else by the zeros beside the first character, which in these languages is ASCII. */
function detectEncoding([first, second, third, fourth]: Uint8Array): "utf-16le" | "utf-16be" | "utf-32" | undefined {
  const littleEndian = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  if (littleEndian) return third === 0 && fourth === 0 ? "utf-32" : "utf-16le";
  if (first === 0 && second === 0 && fourth > 0) return "utf-32";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : undefined;
}
