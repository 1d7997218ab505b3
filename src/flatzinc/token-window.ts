import { InputError } from "../support/input-error.js";
import { textOf } from "./encoding.js";
import { NameTable } from "./name-table.js";
import { Scanner } from "./scanner.js";
import { positionOf, quoted, Token, type TokenType } from "./token.js";

const enum Window {
  /** A power of two. */
  Size = 8,
}

/** The part of ANTLR's token stream that an LL(1) parser uses: one token ahead, and the last few behind. */
export class TokenWindow {
  readonly names = new NameTable();
  readonly scanner: Scanner;
  private readonly ring = Array.from({ length: Window.Size }, () => new Token());
  private index = 0;
  /** The token ahead, once `consume` has been called for the first time. */
  next = this.ring[0];

  constructor(protected readonly bytes: Uint8Array) {
    this.scanner = new Scanner(bytes, this.names);
  }

  consume(): void {
    this.index = (this.index + 1) & (Window.Size - 1);
    this.next = this.ring[this.index];
    this.scanner.scan(this.next);
  }

  /** The type of the token ahead. */
  LA(): TokenType {
    return this.next.type;
  }

  /** The token ahead for 1; the last one consumed for -1, the one before it for -2, and so on. */
  LT(distance: number): Token {
    return distance > 0 ? this.next : this.ring[(this.index + distance) & (Window.Size - 1)];
  }

  text(token: Token): string {
    return textOf(this.bytes, token.start, token.end);
  }

  /** An error at `token`, whose message starts with the token's text. */
  errorAbout(token: Token, complaint: string): InputError {
    return new InputError(`${quoted(this.text(token))} ${complaint}`, positionOf(token));
  }
}
