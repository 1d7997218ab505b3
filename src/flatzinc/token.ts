import type { Position } from "../support/input-error.js";
import type { Name } from "./name-table.js";

/** Numbered as in the generated lexer: the order is that of the token rules in FlatZinc.g4. */
export const enum TokenType {
  EndOfFile = -1,
  Array = 1,
  Bool,
  Constraint,
  False,
  FloatType,
  PlusInfinity,
  Int,
  Maximize,
  Minimize,
  Of,
  OutputArray,
  OutputVar,
  Predicate,
  Satisfy,
  Set,
  Solve,
  True,
  Union,
  Var,
  Comma,
  Semicolon,
  Colon,
  DoubleColon,
  Equals,
  Dots,
  OpenParenthesis,
  CloseParenthesis,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  MinusInfinity,
  Identifier,
  Integer,
  Float,
  String,
}

/** In the order of their token types, from `TokenType.Array`. */
export const keywords: readonly string[] = [
  "array",
  "bool",
  "constraint",
  "false",
  "float",
  "infinity",
  "int",
  "maximize",
  "minimize",
  "of",
  "output_array",
  "output_var",
  "predicate",
  "satisfy",
  "set",
  "solve",
  "true",
  "union",
  "var",
];

/** The scanner writes into a few of these over and over: copy what must outlast the next few tokens. */
export class Token implements Position {
  type = TokenType.EndOfFile;
  /** Byte offsets; `end` is exclusive. */
  start = 0;
  end = 0;
  line = 1;
  column = 1;
  /** Of an identifier. */
  name: Name = 0;
  /** Of an integer or a float. */
  value = 0;

  /** Keeps the place and the name of an identifier that is about to be overwritten. */
  remember(identifier: Token): void {
    this.start = identifier.start;
    this.end = identifier.end;
    this.line = identifier.line;
    this.column = identifier.column;
    this.name = identifier.name;
  }
}

/** The value of one end of a range. */
export function boundOf({ type, value }: Token): number {
  return type === TokenType.Integer ? value : type === TokenType.PlusInfinity ? Infinity : -Infinity;
}

export function positionOf({ line, column }: Position): Position {
  return { line, column };
}

/** `text` in quotes, cut to a length that suits a one-line message. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return shown.startsWith("'") ? shown : `'${shown}'`;
}
