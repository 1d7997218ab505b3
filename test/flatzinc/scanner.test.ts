import { BaseErrorListener, CharStream } from "antlr4ng";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FlatZincLexer } from "../../src/flatzinc/generated/FlatZincLexer.js";
import { keywords, TokenType } from "../../src/flatzinc/token.js";
import { TokenWindow } from "../../src/flatzinc/token-window.js";
import { InputError } from "../../src/support/input-error.js";
import { sample } from "./sample.js";

const runs = { seed: 1, numRuns: 3000 * Number(process.env.TEST_SCALE ?? 1) };

/** The tokens up to the first error, and that error's position. */
function scanned(text: string) {
  const tokens: unknown[] = [];
  const window = new TokenWindow(new TextEncoder().encode(text));
  try {
    for (window.consume(); window.LA() !== TokenType.EndOfFile; window.consume()) {
      tokens.push([window.LA(), window.text(window.next), window.next.line, window.next.column]);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tokens.push(error.message.includes("is outside") ? "too large" : error.position);
  }
  return tokens;
}

function lexed(text: string) {
  const tokens: unknown[] = [];
  const lexer = new FlatZincLexer(CharStream.fromString(text));
  const listener = new BaseErrorListener();
  let failed = false;
  listener.syntaxError = (_lexer, _symbol, line, column) => {
    if (!failed) tokens.push({ line, column: column + 1 });
    failed = true;
  };
  lexer.removeErrorListeners();
  lexer.addErrorListener(listener);
  for (let token = lexer.nextToken(); !failed && token.type !== -1; token = lexer.nextToken()) {
    if (token.type === FlatZincLexer.Integer && BigInt(token.text!.replace("-", "")) >= 2n ** 53n) {
      return [...tokens, "too large"];
    }
    tokens.push([token.type, token.text, token.line, token.column + 1]);
  }
  return tokens;
}

test("agrees with the generated lexer on a whole model, and on each of its prefixes", () => {
  expect(scanned(sample).at(-1)).toEqual([TokenType.Semicolon, ";", 17, sample.split("\n")[16].length]);
  for (let end = 0; end <= sample.length; end += 3) {
    expect(scanned(sample.slice(0, end))).toEqual(lexed(sample.slice(0, end)));
  }
});

test("agrees with the generated lexer on random and malformed text", () => {
  const wellFormed = [
    ..."0179aeExoF_,;:=()[]{} \t\n\f",
    "..",
    "0x",
    "0o",
    "-1",
    "-infinity",
    "1.5",
    "e-3",
    "\r\n",
    "x".repeat(70),
  ];
  const risky = [..."\"'\\%-+.*/é#\0", "/*", "*/", '"é"', "'a b'"];
  const piece = fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(...wellFormed) },
    { weight: 1, arbitrary: fc.constantFrom(...keywords) },
    { weight: 2, arbitrary: fc.constantFrom(...risky) },
  );
  const text = fc.array(piece, { maxLength: 30, size: "max" }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(text, (text) => void expect(scanned(text)).toEqual(lexed(text))),
    runs,
  );
});

test("gives equal spellings one name, wherever they stand, and unequal ones two", () => {
  const spellings = Array.from({ length: 5000 }, (_, index) => `${"x".repeat(1 + (index % 90))}${index}`);
  const window = new TokenWindow(new TextEncoder().encode([...spellings, ...spellings].join(" ")));
  const names = [...spellings, ...spellings].map(() => (window.consume(), window.next.name));
  expect(names.slice(5000)).toEqual(names.slice(0, 5000));
  expect(names.slice(5000).map((name) => window.names.spelling(name))).toEqual(spellings);
});

test("counts single variables without reading them", () => {
  const text = `predicate p(var int: a);\nvar 1..2: x :: f("=;"); % var int: c;\nvar int: y = x; /* ; var */ var bool: z;`;
  const check = (limit: number) => new TokenWindow(new TextEncoder().encode(text)).scanner.checkVariableCount(limit);
  expect(() => check(2)).not.toThrow();
  expect(() => check(1)).toThrow(expect.objectContaining({ position: { line: 3, column: 29 } }));
});
