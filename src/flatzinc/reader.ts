import type { TokenStream } from "antlr4ng";
import type { Model } from "../model/model.js";
import { InputError } from "../support/input-error.js";
import { Byte } from "./characters.js";
import type { Instrumentation } from "./decimals/scaling.js";
import { asciiCompatible } from "./encoding.js";
import { FlatZincParser } from "./generated/FlatZincParser.js";
import { checkFileSize, Limit } from "./limits.js";
import { NameTable } from "./name-table.js";
import { Scanner } from "./scanner.js";
import { positionOf, TokenType } from "./token.js";
import { TokenWindow } from "./token-window.js";

/** Reads FlatZinc a slice at a time, so that its caller can watch the clock and signals. Throws `InputError`. */
export class ModelReader {
  private readonly window: TokenWindow;
  private readonly parser: FlatZincParser;

  constructor(input: string | Uint8Array, private readonly instrumentation?: Instrumentation) {
    checkFileSize(input.length);
    const bytes = asciiCompatible(typeof input === "string" ? new TextEncoder().encode(input) : input);
    if (mayHaveMoreItems(bytes, Limit.Variables))
      new Scanner(bytes, new NameTable()).checkVariableCount(Limit.Variables);
    this.window = new TokenWindow(bytes);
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
    return parser.model.finished(this.instrumentation);
  }
}

function mayHaveMoreItems(bytes: Uint8Array, count: number): boolean {
  if (bytes.length < count * "var int:x;".length) return false;
  let semicolons = 0;
  for (let offset = 0; offset < bytes.length; offset++) if (bytes[offset] === Byte.Semicolon) semicolons++;
  return semicolons > count;
}

export function parseFlatZinc(input: string | Uint8Array): Model {
  return new ModelReader(input).read(Infinity)!;
}
