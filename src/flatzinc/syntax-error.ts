import type { Vocabulary } from "antlr4ng";
import { InputError } from "../support/input-error.js";
import { positionOf, quoted, TokenType } from "./token.js";
import type { TokenWindow } from "./token-window.js";

const descriptions: Partial<Record<TokenType, string>> = {
  [TokenType.EndOfFile]: "the end of the file",
  [TokenType.Identifier]: "a name",
  [TokenType.Integer]: "an integer",
  [TokenType.Float]: "a float",
  [TokenType.String]: "a string",
};

/** Too rare to be what the writer meant. */
const unmentioned = [TokenType.OutputArray, TokenType.OutputVar, TokenType.PlusInfinity, TokenType.Union];

/** Says that the token ahead is none of the `expected` ones. */
export function syntaxError(window: TokenWindow, expected: readonly TokenType[], vocabulary: Vocabulary): InputError {
  const token = window.next;
  const found = token.type === TokenType.EndOfFile ? descriptions[token.type] : quoted(window.text(token));
  return new InputError(`expected ${describe(expected, vocabulary)} but found ${found}`, positionOf(token));
}

function describe(types: readonly TokenType[], vocabulary: Vocabulary): string {
  if (types.includes(TokenType.Constraint)) return "a declaration, a constraint or the solve item";
  if (types.includes(TokenType.True)) return "a value";
  if (types.includes(TokenType.Bool)) return "a type";
  const words = types
    .filter((type) => !unmentioned.includes(type))
    .map((type) => descriptions[type] ?? vocabulary.getDisplayName(type));
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : `${words[0]}`;
}
