import {
  DefaultErrorStrategy,
  Parser,
  type ParserRuleContext,
  type Token as AntlrToken,
  type TokenStream,
  type Vocabulary,
} from "antlr4ng";
import { InputError } from "../support/input-error.js";
import { DeclarationBuilder } from "./declaration-builder.js";
import { ConstraintBuilder, GoalBuilder } from "./item-builders.js";
import { Limit, pastLimit } from "./limits.js";
import { ParsedModel } from "./parsed-model.js";
import { SetLiteral } from "./set-literal.js";
import { positionOf, quoted, type Token, TokenType } from "./token.js";
import type { TokenWindow } from "./token-window.js";
import { ValueStack } from "./value-stack.js";

/** The base of the generated rule contexts. They hold nothing, which lets the optimiser drop them. */
export const RuleFrame = class {} as unknown as typeof ParserRuleContext;

const enum Depth {
  /** A level of nesting takes up to three rules. */
  Maximum = 3 * Limit.Nesting + 8,
}

/**
 * The base of the generated parser. It gives the grammar's actions their builders, and replaces the runtime's
 * bookkeeping for trees, listeners and error recovery by a stack of states: the first error ends the parse.
 */
export abstract class StreamingParser extends Parser {
  readonly model: ParsedModel;
  protected readonly set = new SetLiteral();
  protected readonly values: ValueStack;
  protected readonly declarations: DeclarationBuilder;
  protected readonly constraints: ConstraintBuilder;
  protected readonly goal: GoalBuilder;
  private readonly window: TokenWindow;
  /** The state from which each open rule was entered. */
  private readonly invokingStates = new Int32Array(Depth.Maximum);
  private depth = 0;

  /** `input` must be a `TokenWindow`; the generated constructor fixes the declared type. */
  constructor(input: TokenStream) {
    super(input);
    this.window = input as unknown as TokenWindow;
    this.model = new ParsedModel(this.window.names);
    this.values = new ValueStack(this.model, this.window);
    this.declarations = new DeclarationBuilder(this.model, this.window, this.values, this.set);
    this.constraints = new ConstraintBuilder(this.model, this.window, this.values);
    this.goal = new GoalBuilder(this.model, this.window, this.values);
    this.errorHandler = new StopAtFirstError();
  }

  override match(type: number): AntlrToken {
    if (this.window.next.type !== type) this.refuseNextToken();
    return this.consume();
  }

  override consume(): AntlrToken {
    const token = this.window.next;
    this.window.consume();
    return token as unknown as AntlrToken;
  }

  override enterRule(_context: ParserRuleContext, state: number, _ruleIndex: number): void {
    if (this.depth === Depth.Maximum) throw pastLimit(Limit.Nesting, "levels of nesting", this.window.next);
    this.invokingStates[this.depth++] = this.state;
    this.state = state;
  }

  override exitRule(): void {
    this.state = this.invokingStates[--this.depth];
  }

  override enterOuterAlt(_context: ParserRuleContext, _alternative: number): void {}

  refuseNextToken(): never {
    let context: unknown = null;
    for (const invokingState of this.invokingStates.subarray(0, this.depth))
      context = { invokingState, parent: context };
    const expected = this.atn.getExpectedTokens(this.state, context as ParserRuleContext);
    throw syntaxError(this.window, expected.toArray(), this.vocabulary);
  }

  /** A matched token: -1 is the last. */
  protected token(distance: number): Token {
    return this.window.LT(distance);
  }

  /** Passes over the MiniZinc expression that follows the token ahead. */
  protected skipExpression(): void {
    this.window.scanner.skipExpression();
  }

  /** Follows a comma without an element, which only the end of a list may have. Saying so in rules is not LL(1). */
  protected endList(): void {
    if (this.window.LA() === TokenType.Comma) throw new InputError("two commas in a row", positionOf(this.window.next));
  }
}

class StopAtFirstError extends DefaultErrorStrategy {
  override sync(): void {}

  override recoverInline(parser: Parser): never {
    return (parser as StreamingParser).refuseNextToken();
  }

  override reportError(parser: Parser): void {
    this.recoverInline(parser);
  }
}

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
function syntaxError(window: TokenWindow, expected: readonly TokenType[], vocabulary: Vocabulary): InputError {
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
