import type { TokenStream } from "antlr4ng";
import type { Model } from "../model/model.js";
import { InputError } from "../support/input-error.js";
import { Byte } from "./characters.js";
import type { Instrumentation } from "./decimals/scaling.js";
import { asciiCompatible } from "./encoding.js";
import { FlatZincParser } from "./generated/FlatZincParser.js";
import { isJson, JsonReader } from "./json/json-reader.js";
import { checkFileSize, Limit } from "./limits.js";
import { NameTable } from "./name-table.js";
import type { ParsedModel } from "./parsed-model.js";
import { Scanner } from "./scanner.js";
import { positionOf, TokenType } from "./token.js";
import { TokenWindow } from "./token-window.js";

/**
 * Reads FlatZinc, as text or as JSON, a slice at a time, so that its caller can watch the clock and signals. Throws
 * `InputError`.
 */
export class ModelReader {
  /** Pauses between items, with the offset that it has reached. */
  private readonly items: Generator<number, ParsedModel>;
  private offset = 0;

  constructor(
    input: string | Uint8Array,
    private readonly instrumentation?: Instrumentation,
  ) {
    checkFileSize(input.length);
    const bytes = asciiCompatible(typeof input === "string" ? new TextEncoder().encode(input) : input);
    this.items = isJson(bytes) ? new JsonReader(bytes).read() : readText(bytes);
  }

  /** Reads on for about this many bytes. Returns the model once the whole file is read. */
  read(bytes: number): Model | undefined {
    // JSON may jump back to a part that came too early.
    for (const start = this.offset; Math.abs(this.offset - start) < bytes;) {
      const step = this.items.next();
      if (step.done) return step.value.finished(this.instrumentation);
      this.offset = step.value;
    }
    return undefined;
  }
}

function* readText(bytes: Uint8Array): Generator<number, ParsedModel> {
  if (mayHaveMoreItems(bytes, Limit.Variables)) new Scanner(bytes, new NameTable()).checkVariableCount(Limit.Variables);
  const window = new TokenWindow(bytes);
  const parser = new FlatZincParser(window as unknown as TokenStream);
  window.consume();
  while (window.LA() !== TokenType.Solve) {
    if (window.LA() === TokenType.EndOfFile) {
      throw new InputError("the file ends without a solve item", positionOf(window.next));
    }
    parser.item();
    yield window.next.start;
  }
  parser.lastItem();
  return parser.model;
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
