// Splits MiniZinc text into items and tokens. It checks nothing: MiniZinc itself reports what is wrong with a model.

export interface Token {
  /** A quoted name loses its quotes. A string comes in pieces, with the tokens of its interpolations between them. */
  readonly text: string;
  readonly kind: "name" | "number" | "string" | "symbol";
  readonly start: number;
  readonly end: number;
  /** How many brackets enclose it. A bracket does not enclose itself. */
  readonly depth: number;
}

const TOKEN = new RegExp(
  [
    /\s+|%[^\n]*|\/\*[^]*?(?:\*\/|$)/,
    /([\p{L}_$][\p{L}\p{M}\p{N}_$]*|'[^'\n]*')/u,
    /(0[xo][\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)/,
    /(::|\.\.|[=!<>]=|[^])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "uy",
);

/** From inside a string up to its closing quote, or to the start of an interpolation. */
const STRING_PIECE = /(?:[^"\\\n]|\\[^(])*(\\\(|"|)/y;

/** The tokens of each item, without its semicolon. */
export function* itemsOf(text: string): Generator<Token[]> {
  let item: Token[] = [];
  for (const token of tokensOf(text)) {
    if (!isSymbol(token, ";") || token.depth > 0) item.push(token);
    else if (item.length > 0) {
      yield item;
      item = [];
    }
  }
  if (item.length > 0) yield item;
}

export function* tokensOf(text: string): Generator<Token> {
  /** The open brackets, with a quote for an interpolation. */
  const open: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    const endsInterpolation = text[start] === ")" && open.at(-1) === '"';
    if (endsInterpolation || text[start] === '"') {
      if (endsInterpolation) open.pop();
      STRING_PIECE.lastIndex = start + 1;
      const [, ending] = STRING_PIECE.exec(text)!;
      end = STRING_PIECE.lastIndex;
      yield { text: text.slice(start, end), kind: "string", start, end, depth: open.length };
      if (ending === "\\(") open.push('"');
      continue;
    }
    TOKEN.lastIndex = start;
    const [whole, name, number, symbol] = TOKEN.exec(text)!;
    end = start + whole.length;
    if (name) yield { text: name.replaceAll("'", ""), kind: "name", start, end, depth: open.length };
    else if (number) yield { text: number, kind: "number", start, end, depth: open.length };
    else if (symbol) {
      if (")]}".includes(symbol)) open.pop();
      yield { text: symbol, kind: "symbol", start, end, depth: open.length };
      if ("([{".includes(symbol)) open.push(symbol);
    }
  }
}

export function isSymbol(token: Token | undefined, symbol: string): boolean {
  return token?.kind === "symbol" && token.text === symbol;
}

/** A quoted name is never a keyword. */
export function isKeyword(token: Token | undefined, keyword: string): boolean {
  return token?.kind === "name" && token.text === keyword && token.end - token.start === keyword.length;
}

export function namesIn(tokens: Iterable<Token>): string[] {
  return [...tokens].flatMap(({ kind, text }) => (kind === "name" ? text : []));
}

/** Blanks in place of the text, so that what follows keeps its line and column. */
export function blanked(text: string): string {
  return text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));
}
