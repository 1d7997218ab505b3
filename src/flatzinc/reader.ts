import type { TokenStream } from "antlr4ng";
import type { Model } from "../model/model.js";
import { InputError } from "../support/input-error.js";
import { asciiCompatible } from "./encoding.js";
import { FlatZincParser } from "./generated/FlatZincParser.js";
import { checkFileSize } from "./limits.js";
import { positionOf, TokenType } from "./token.js";
import { TokenWindow } from "./token-window.js";

/** Reads FlatZinc a slice at a time, so that its caller can watch the clock and signals. Throws `InputError`. */
export class ModelReader {
  private readonly window: TokenWindow;
  private readonly parser: FlatZincParser;

  constructor(input: string | Uint8Array) {
    checkFileSize(input.length);
    this.window = new TokenWindow(asciiCompatible(typeof input === "string" ? new TextEncoder().encode(input) : input));
    this.parser = new FlatZincParser(this.window as unknown as TokenStream);
    this.window.consume();
  }

  /** Reads the items that start in the next `bytes` bytes. Returns the model once the whole file is read. */
  read(bytes: number): Model | undefined {
    const { window, parser } = this;
    const end = window.next.start + bytes;
    while (window.LA() !== TokenType.Solve) {
      if (window.next.start >= end) return undefined;
      if (window.LA() === TokenType.EndOfFile) {
        throw new InputError("the file ends without a solve item", positionOf(window.next));
      }
      parser.item();
    }
    parser.lastItem();
    return parser.model;
  }
}

export function parseFlatZinc(input: string | Uint8Array): Model {
  return new ModelReader(input).read(Infinity)!;
}
