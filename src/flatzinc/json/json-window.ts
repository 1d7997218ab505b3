import { InputError } from "../../support/input-error.js";
import { Byte } from "../characters.js";
import { Limit, pastLimit } from "../limits.js";
import type { Name } from "../name-table.js";
import type { Bookmark } from "../scanner.js";
import { positionOf, quoted, type Token, TokenType } from "../token.js";
import { TokenWindow } from "../token-window.js";

/** The names of the members that the reader knows. */
const KEYS = [
  ...["variables", "arrays", "constraints", "output", "solve", "version"],
  ...["type", "domain", "rhs", "a", "id", "args", "ann", "method", "objective", "set", "string"],
] as const;

export type Key = (typeof KEYS)[number];

/**
 * JSON's syntax over FlatZinc's tokens, which include its own. `JSON.parse` would lose the positions, round
 * integers past 2^53 in silence, and hold the whole tree in memory.
 */
export class JsonWindow extends TokenWindow {
  private readonly keys = new Map<Name, number>(KEYS.map((key, index) => [this.scanner.internText(key), index]));
  private depth = 0;

  /** A string stands for its contents. */
  override text(token: Token): string {
    const text = super.text(token);
    if (this.bytes[token.start] !== Byte.DoubleQuote) return text;
    try {
      return text.includes("\\") ? (JSON.parse(text.replaceAll("\\'", "'")) as string) : text.slice(1, -1);
    } catch {
      throw new InputError("this string has an escape that JSON does not know", positionOf(token));
    }
  }

  /** Gives the token ahead, which is recycled a few tokens later. */
  take(type: TokenType, expected: string): Token {
    const token = this.next;
    if (token.type !== type) this.refuse(expected);
    this.consume();
    return token;
  }

  /** A string, as an identifier. */
  takeName(): Token {
    const token = this.take(TokenType.String, "a name in double quotes");
    token.name = this.scanner.internString(token) ?? this.scanner.internText(this.text(token));
    return token;
  }

  refuse(expected: string): never {
    const token = this.next;
    const found = token.type === TokenType.EndOfFile ? "the end of the file" : quoted(super.text(token));
    throw new InputError(`expected ${expected} but found ${found}`, positionOf(token));
  }

  /** Enters a list; false if it is empty. Use as `for (let more = openList(); more; more = continueList())`. */
  openList(): boolean {
    return this.open(TokenType.OpenBracket, TokenType.CloseBracket, "'['");
  }

  continueList(): boolean {
    return this.continue(TokenType.CloseBracket, "',' or ']'");
  }

  /** The same for an object, each of whose members starts with `takeKey`. */
  openObject(): boolean {
    return this.open(TokenType.OpenBrace, TokenType.CloseBrace, "'{'");
  }

  continueObject(): boolean {
    return this.continue(TokenType.CloseBrace, "',' or '}'");
  }

  takeKey(): Token {
    const key = this.takeName();
    this.take(TokenType.Colon, "':'");
    return key;
  }

  /** Reads an object. `read` gives false for a member that it leaves alone, which is passed over. */
  readObject(required: readonly Key[], read: (key: Key) => boolean): void {
    const { line, column } = this.next;
    let seen = 0;
    for (let more = this.openObject(); more; more = this.continueObject()) {
      const key = this.takeKey();
      const index = this.keys.get(key.name);
      if (index !== undefined && (seen & (1 << index)) !== 0) throw this.errorAbout(key, "is given twice");
      if (index !== undefined) seen |= 1 << index;
      if (index === undefined || !read(KEYS[index])) this.skipValue();
    }
    for (const key of required) {
      if ((seen & (1 << KEYS.indexOf(key))) === 0) throw new InputError(`this object lacks "${key}"`, { line, column });
    }
  }

  skipValue(): void {
    const { type } = this.next;
    if (type === TokenType.OpenBracket) {
      for (let more = this.openList(); more; more = this.continueList()) this.skipValue();
    } else if (type === TokenType.OpenBrace) {
      for (let more = this.openObject(); more; more = this.continueObject()) {
        this.take(TokenType.String, "a name in double quotes");
        this.take(TokenType.Colon, "':'");
        this.skipValue();
      }
    } else if (SCALARS.includes(type) || (type === TokenType.Identifier && this.text(this.next) === "null")) {
      this.consume();
    } else {
      this.refuse("a value");
    }
  }

  /** Passes over a value, to which `seek` can return. */
  postpone(): Bookmark {
    const { start, line, column } = this.next;
    this.skipValue();
    return { start, line, column };
  }

  seek(bookmark: Bookmark): void {
    this.scanner.seek(bookmark);
    this.consume();
  }

  private open(opening: TokenType, closing: TokenType, expected: string): boolean {
    const token = this.take(opening, expected);
    // A level of an annotation is an object and its list of arguments.
    if (++this.depth > 2 * Limit.Nesting + 4) throw pastLimit(Limit.Nesting, "levels of nesting", token);
    return this.next.type !== closing || this.continue(closing, expected);
  }

  private continue(closing: TokenType, expected: string): boolean {
    if (this.next.type === TokenType.Comma) {
      this.consume();
      if (this.LA() !== closing) return true;
    }
    this.take(closing, expected);
    this.depth--;
    return false;
  }
}

/** The compiler writes the two infinities bare. */
const SCALARS = [
  ...[TokenType.String, TokenType.Integer, TokenType.Float, TokenType.True, TokenType.False],
  ...[TokenType.PlusInfinity, TokenType.MinusInfinity],
];
