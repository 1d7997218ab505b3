import { InputError, type Position } from "../support/input-error.js";
import { Byte, digitValue, endsLine, identifierBytes, isDigit, nesting, punctuation } from "./characters.js";
import { textOf } from "./encoding.js";
import { Limit, pastLimit } from "./limits.js";
import type { Name, NameTable } from "./name-table.js";
import { keywords, quoted, type Token, TokenType } from "./token.js";

const MINUS_INFINITY = "-infinity";

/** Where a token starts. */
export type Bookmark = Pick<Token, "start" | "line" | "column">;

/** Finds the tokens of FlatZinc.g4 in bytes, allocating nothing. Tests hold it against the generated lexer. */
export class Scanner {
  private offset = 0;
  private line = 1;
  /** Moved on by each continuation byte of UTF-8, so that columns count characters. */
  private lineStart = 0;
  private readonly length: number;
  private words = new Int32Array(16);
  /** The keywords are the table's first names, and mean their token types. */
  private lastKeyword: Name = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly names: NameTable,
  ) {
    this.length = bytes.length;
    const encoder = new TextEncoder();
    keywords.forEach((keyword, index) => {
      this.lastKeyword = this.intern(encoder.encode(keyword));
      names.setMeaning(this.lastKeyword, TokenType.Array + index);
    });
  }

  /** Overwrites `token` with the next one. */
  scan(token: Token): void {
    let byte = this.peek(this.offset);
    if (byte === Byte.Space) byte = this.peek(++this.offset);
    if (byte <= Byte.Space || byte === Byte.Percent || byte === Byte.Slash) byte = this.skipSpace();
    token.start = this.offset;
    token.line = this.line;
    token.column = this.offset - this.lineStart + 1;
    token.type = this.scanFrom(byte, token);
    token.end = this.offset;
  }

  seek({ start, line, column }: Bookmark): void {
    this.offset = start;
    this.line = line;
    this.lineStart = start - column + 1;
  }

  /** The name that a string token spells; nothing if it has an escape or is a keyword, which `internText` takes. */
  internString({ start, end }: Token): Name | undefined {
    for (let offset = start + 1; offset < end; offset++)
      if (this.bytes[offset] === 0 || this.bytes[offset] === Byte.Backslash) return undefined;
    const name = this.intern(this.bytes, start + 1, end - 1);
    return name > this.lastKeyword ? name : undefined;
  }

  /** A name that is never a keyword. */
  internText(text: string): Name {
    const encoder = new TextEncoder();
    const name = this.intern(encoder.encode(text.replaceAll("\0", "\\0")));
    return name > this.lastKeyword ? name : this.intern(encoder.encode(`"${text}"`));
  }

  /** Passes over any text, up to the next comma or the end of the list that it stands in. */
  skipExpression(): void {
    const start = this.position();
    if (this.skipSpace() === Byte.None || !this.skipUntil(Byte.Comma))
      throw new InputError("a value is missing", start);
  }

  /**
   * Refuses a file that declares too many single variables, in a fraction of the time that reading them would take.
   * It uses the scanner up.
   */
  checkVariableCount(limit: number): void {
    for (let count = 0; this.skipSpace() !== Byte.None; this.offset++) {
      const [line, column] = [this.line, this.offset - this.lineStart + 1];
      const isVariable = this.isAt("var") && identifierBytes[this.peek(this.offset + 3)] === 0;
      this.skipUntil(Byte.Equals);
      if (this.peek(this.offset) === Byte.Equals) this.skipUntil(Byte.Semicolon);
      else if (isVariable && ++count > limit) throw pastLimit(limit, "variables", { line, column });
    }
  }

  /** Stops, outside brackets, at `stop`, a semicolon or a closing bracket. False if it was there already. */
  private skipUntil(stop: number): boolean {
    const { bytes, length } = this;
    const start = this.offset;
    for (let depth = 0; ;) {
      let { offset } = this;
      while (offset < length && (identifierBytes[bytes[offset]] !== 0 || bytes[offset] === Byte.Space)) offset++;
      this.offset = offset;
      const byte = this.skipSpace();
      const step = byte === Byte.None ? 0 : nesting[byte];
      if (byte === Byte.None || (depth === 0 && (byte === stop || byte === Byte.Semicolon || step < 0))) break;
      depth += step;
      if (byte === Byte.DoubleQuote) this.scanString();
      else if (byte === Byte.Quote) this.advanceTo(this.quotedNameEnd());
      else this.advance();
    }
    return this.offset > start;
  }

  private scanFrom(byte: number, token: Token): TokenType {
    if (byte === Byte.None) return TokenType.EndOfFile;
    if (punctuation[byte] !== 0) return this.take(1, punctuation[byte]);
    if (isDigit(byte)) return this.scanNumber(token, this.offset);
    if (identifierBytes[byte] !== 0) return this.scanWord(token);
    const next = this.peek(this.offset + 1);
    if (byte === Byte.Colon) return next === byte ? this.take(2, TokenType.DoubleColon) : this.take(1, TokenType.Colon);
    if (byte === Byte.Dot && next === Byte.Dot) return this.take(2, TokenType.Dots);
    if (byte === Byte.Minus && isDigit(next)) return this.scanNumber(token, this.offset + 1);
    if (byte === Byte.Minus && this.isAt(MINUS_INFINITY))
      return this.take(MINUS_INFINITY.length, TokenType.MinusInfinity);
    if (byte === Byte.DoubleQuote) return this.scanString();
    if (byte === Byte.Quote) return this.scanQuotedName(token);
    const printable = byte > Byte.Space && byte < 0x7f;
    const what = printable
      ? `character '${String.fromCharCode(byte)}'`
      : `byte 0x${byte.toString(16).padStart(2, "0")}`;
    throw new InputError(`unexpected ${what}`, this.position());
  }

  private take(length: number, type: TokenType): TokenType {
    this.offset += length;
    return type;
  }

  /** Most of a file is identifiers, so they are packed, hashed and compared four bytes at a time. */
  private scanWord(token: Token): TokenType {
    const { bytes, words } = this;
    const isPart = identifierBytes;
    const last = Math.min(this.length, this.offset + 4 * words.length) - 4;
    for (let offset = this.offset, count = 0; offset <= last; offset += 4) {
      let word = bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
      let used = 4;
      if (isPart[word & 0xff] === 0) used = 0;
      else if (isPart[(word >> 8) & 0xff] === 0) used = 1;
      else if (isPart[(word >> 16) & 0xff] === 0) used = 2;
      else if (isPart[word >>> 24] === 0) used = 3;
      if (used < 4) word &= (1 << (8 * used)) - 1;
      words[count++] = word;
      if (used === 4) continue;
      const length = offset + used - this.offset;
      this.offset += length;
      return this.classify(token, this.names.intern(words, length));
    }
    return this.scanAwkwardWord(token);
  }

  /** One that is longer than any before it, or at the very end of the file. */
  private scanAwkwardWord(token: Token): TokenType {
    let end = this.offset;
    while (end < this.length && identifierBytes[this.bytes[end]] !== 0) end++;
    const name = this.intern(this.bytes, this.offset, end);
    this.offset = end;
    return this.classify(token, name);
  }

  private classify(token: Token, name: Name): TokenType {
    token.name = name;
    return name <= this.lastKeyword ? this.names.meaning(name) : TokenType.Identifier;
  }

  /** Packs a spelling as `scanWord` does: the last word is never full. */
  private intern(bytes: Uint8Array, start: number = 0, end: number = bytes.length): Name {
    const length = end - start;
    if (length > Limit.NameLength) throw pastLimit(Limit.NameLength, "bytes in a name", this.position());
    const count = (length >> 2) + 1;
    if (count > this.words.length) this.words = new Int32Array(count);
    const { words } = this;
    for (let index = 0; index < count; index++) words[index] = 0;
    for (let index = 0; index < length; index++) words[index >> 2] |= bytes[start + index] << (8 * (index & 3));
    return this.names.intern(words, length);
  }

  private scanQuotedName(token: Token): TokenType {
    const end = this.quotedNameEnd();
    token.name = this.intern(this.bytes, this.offset, end);
    this.advanceTo(end);
    return TokenType.Identifier;
  }

  private quotedNameEnd(): number {
    let end = this.offset + 1;
    while (this.peek(end) > 0 && this.peek(end) !== Byte.Quote && !endsLine(this.peek(end))) end++;
    if (this.peek(end) !== Byte.Quote || end === this.offset + 1) {
      throw new InputError("this quoted name is empty or never closed", this.position());
    }
    return end + 1;
  }

  private scanString(): TokenType {
    let end = this.offset + 1;
    for (; this.peek(end) !== Byte.DoubleQuote; end++) {
      if (this.peek(end) === Byte.Backslash) end++;
      if (endsLine(this.peek(end))) throw new InputError("this string is never closed", this.position());
    }
    this.advanceTo(end + 1);
    return TokenType.String;
  }

  /** `first` is the offset of the first digit, after any sign. */
  private scanNumber(token: Token, first: number): TokenType {
    const radix = this.radixAt(first);
    let end = radix === 10 ? first : first + 2;
    let value = 0;
    for (let digit; (digit = digitValue(this.peek(end))) < radix; end++) value = value * radix + digit;
    const floatEnd = radix === 10 ? this.skipExponent(this.skipFraction(end)) : end;
    if (floatEnd > end) {
      token.value = Number(textOf(this.bytes, this.offset, floatEnd));
      return this.take(floatEnd - this.offset, TokenType.Float);
    }
    if (value > Number.MAX_SAFE_INTEGER) {
      const text = quoted(textOf(this.bytes, this.offset, end));
      throw new InputError(`the integer ${text} is outside ±${Number.MAX_SAFE_INTEGER}`, this.position());
    }
    token.value = first > this.offset ? 0 - value : value;
    return this.take(end - this.offset, TokenType.Integer);
  }

  private radixAt(offset: number): number {
    if (this.peek(offset) !== Byte.Zero) return 10;
    const letter = this.peek(offset + 1);
    const radix = letter === Byte.LowerX ? 16 : letter === Byte.LowerO ? 8 : 10;
    return digitValue(this.peek(offset + 2)) < radix ? radix : 10;
  }

  private skipFraction(offset: number): number {
    return this.peek(offset) === Byte.Dot && isDigit(this.peek(offset + 1)) ? this.skipDigits(offset + 1) : offset;
  }

  private skipExponent(offset: number): number {
    if (this.peek(offset) !== Byte.LowerE && this.peek(offset) !== Byte.UpperE) return offset;
    const sign = this.peek(offset + 1);
    const first = sign === Byte.Plus || sign === Byte.Minus ? offset + 2 : offset + 1;
    return isDigit(this.peek(first)) ? this.skipDigits(first) : offset;
  }

  private skipDigits(offset: number): number {
    while (isDigit(this.peek(offset))) offset++;
    return offset;
  }

  /** Skips blanks and comments, and returns the byte after them. */
  private skipSpace(): number {
    for (;;) {
      const byte = this.peek(this.offset);
      if (byte === Byte.None) return byte;
      if (endsLine(byte) || byte === Byte.Space || byte === Byte.Tab || byte === Byte.FormFeed) this.advance();
      else if (byte === Byte.Percent) while (!endsLine(this.peek(this.offset))) this.advance();
      else if (byte === Byte.Slash && this.peek(this.offset + 1) === Byte.Star) this.skipBlockComment();
      else return byte;
    }
  }

  private skipBlockComment(): void {
    let end = this.offset + 2;
    for (; this.peek(end) !== Byte.Star || this.peek(end + 1) !== Byte.Slash; end++) {
      if (end >= this.length) throw new InputError("this comment is never closed", this.position());
    }
    this.advanceTo(end + 2);
  }

  private advanceTo(end: number): void {
    while (this.offset < end) this.advance();
  }

  /** Passes one byte of any kind, keeping count of lines and columns. */
  private advance(): void {
    const byte = this.bytes[this.offset++];
    if (byte === Byte.LineFeed || (byte === Byte.CarriageReturn && this.peek(this.offset) !== Byte.LineFeed)) {
      this.line++;
      this.lineStart = this.offset;
    } else if ((byte & 0xc0) === 0x80) {
      this.lineStart++;
    }
  }

  private isAt(text: string): boolean {
    let matched = 0;
    while (matched < text.length && this.peek(this.offset + matched) === text.charCodeAt(matched)) matched++;
    return matched === text.length;
  }

  private peek(offset: number): number {
    return offset < this.length ? this.bytes[offset] : Byte.None;
  }

  private position(): Position {
    return { line: this.line, column: this.offset - this.lineStart + 1 };
  }
}
