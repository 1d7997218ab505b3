import { TokenType } from "./token.js";

export const enum Byte {
  /** What `Scanner` reads past the end of the file. */
  None = -1,
  Tab = 9,
  LineFeed = 10,
  FormFeed = 12,
  CarriageReturn = 13,
  Space = 32,
  DoubleQuote = 34,
  Percent = 37,
  Quote = 39,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Colon = 58,
  Semicolon = 59,
  Equals = 61,
  UpperE = 69,
  Backslash = 92,
  LowerA = 97,
  LowerE = 101,
  LowerO = 111,
  LowerX = 120,
}

/** 1 for each byte that may continue an identifier. */
export const identifierBytes = Uint8Array.from({ length: 256 }, (_, byte) => +/\w/.test(String.fromCharCode(byte)));

/** The type of the token that a byte makes whatever follows it, or 0. */
export const punctuation = tableOf({
  ",": TokenType.Comma,
  ";": TokenType.Semicolon,
  "=": TokenType.Equals,
  "(": TokenType.OpenParenthesis,
  ")": TokenType.CloseParenthesis,
  "[": TokenType.OpenBracket,
  "]": TokenType.CloseBracket,
  "{": TokenType.OpenBrace,
  "}": TokenType.CloseBrace,
});

/** 1 for an opening bracket of any kind, and −1 for a closing one. */
export const nesting = Int8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return Number("([{".includes(character)) - Number(")]}".includes(character));
});

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte < Byte.Zero + 10;
}

/** The value of a hexadecimal digit, or 16 for any other byte. */
export function digitValue(byte: number): number {
  if (isDigit(byte)) return byte - Byte.Zero;
  const letter = (byte | 0x20) - Byte.LowerA;
  return letter >= 0 && letter < 6 ? 10 + letter : 16;
}

export function endsLine(byte: number): boolean {
  return byte === Byte.LineFeed || byte === Byte.CarriageReturn || byte === Byte.None;
}

function tableOf(types: Record<string, TokenType>): Uint8Array {
  const table = new Uint8Array(256);
  for (const [character, type] of Object.entries(types)) table[character.charCodeAt(0)] = type;
  return table;
}
