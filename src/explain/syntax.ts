// Just enough of MiniZinc's syntax to find the rules and the terms of a sum in a model that is known to compile.
import { tokensOf } from "../instance/items.js";

/** A token, or a bracket with all that it holds. `if … endif` and a string with `\(…)` count as brackets. */
export interface Node {
  /** The token, or the opening bracket. */
  readonly text: string;
  readonly start: number;
  end: number;
  readonly children?: Node[];
}

/** Neighbouring nodes, such as an item or an expression. */
export type Span = readonly Node[];

/** `forall(n in Nurse)(body)`, or the same written with a comprehension. */
export interface Loop {
  readonly generators: Span;
  readonly body: Span;
}

/** `type: name`, `type: name = value`, with any annotations between. */
export interface Declaration {
  readonly type: Span;
  readonly name: string;
  readonly value?: Span;
  /** One for each dimension of an array. */
  readonly indexSets: readonly Span[];
  /** The type of a scalar, or of an array's elements. */
  readonly element: Span;
}

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["if", "endif"],
]);
/** These come in several tokens. */
const OPERATOR = /<->|->|<-|\\\/|\/\\|<?\.\.<?|\+\+|~(?:!=|[-+*/=])|`[^`\n]*`/y;
const SPELLINGS = new Map(Object.entries({ "∧": "/\\", "∨": "\\/", "→": "->", "←": "<-", "↔": "<->", "==": "=" }));
const WORDS = new Set(
  "annotation any constraint default diff div enum function if in include intersect let mod not output predicate solve subset superset symdiff test type union xor".split(
    " ",
  ),
);

export function parse(source: string): Node[] {
  const top: Node[] = [];
  const open: Node[] = [];
  let end = 0;
  for (const token of tokensOf(source)) {
    if (token.start < end) continue;
    OPERATOR.lastIndex = token.start;
    const text = OPERATOR.exec(source)?.[0] ?? source.slice(token.start, token.end);
    end = token.start + text.length;
    const isQuoted = token.kind === "string";
    const interpolates = isQuoted && text.endsWith("\\(");
    if (isQuoted ? text.startsWith(")") : text === CLOSERS.get(open.at(-1)?.text ?? "")) {
      if (!interpolates) open.pop()!.end = end;
      continue;
    }
    const children = interpolates || CLOSERS.has(text) ? [] : undefined;
    const node = { text: SPELLINGS.get(text) ?? text, start: token.start, end, children };
    (open.at(-1)?.children ?? top).push(node);
    if (children) open.push(node);
  }
  return top;
}

export function isString(node: Node): boolean {
  return node.text.startsWith('"');
}

export function isName(node: Node | undefined): boolean {
  return node !== undefined && /^(?:_?\p{L}|')/u.test(node.text) && !WORDS.has(node.text);
}

/** `'x'` and `x` are one name. */
export function nameOf(node: Node): string {
  return node.text.replace(/^'(.*)'$/, "$1");
}

/** The non-empty parts between the separators. */
export function split(span: Span, ...separators: string[]): Span[] {
  const parts: Node[][] = [[]];
  for (const node of span) {
    if (separators.includes(node.text)) parts.push([]);
    else parts[parts.length - 1].push(node);
  }
  return parts.filter((part) => part.length > 0);
}

/** Where an expression has one of these operators. A `let` takes in all that follows it, so the search ends there. */
export function operatorsIn(expression: Span, operators: readonly string[]): number[] {
  const found: number[] = [];
  for (let index = 0; index < expression.length && expression[index].text !== "let"; index++) {
    if (operators.includes(expression[index].text)) found.push(index);
  }
  return found;
}

/** The operands round the operators at these places. */
export function operandsAround(expression: Span, places: readonly number[]): Span[] {
  return [-1, ...places].map((place, index) => expression.slice(place + 1, places[index]));
}

/** Without the brackets round the whole. */
export function unbracketed(expression: Span): Span {
  return expression.length === 1 && expression[0].text === "(" ? unbracketed(expression[0].children!) : expression;
}

/** The expression as a call of a name. */
export function callOf(expression: Span): { name: string; arguments: Span[] } | undefined {
  const [name, brackets] = expression;
  if (expression.length !== 2 || !isName(name) || brackets.text !== "(") return undefined;
  return { name: nameOf(name), arguments: split(brackets.children!, ",") };
}

/** The expression as a loop under one of these functions. */
export function loopOf(expression: Span, ...functions: string[]): Loop | undefined {
  const [name, first, second] = expression;
  if (expression.length < 2 || !functions.includes(name.text) || first.text !== "(") return undefined;
  if (expression.length === 3 && second.text === "(") return { generators: first.children!, body: second.children! };
  const [list, ...others] = first.children!;
  if (expression.length > 2 || others.length > 0 || list?.text !== "[") return undefined;
  const [body, generators, ...more] = split(list.children!, "|");
  const isPlain = generators && more.length === 0 && !body.some(({ text }) => text === ":");
  return isPlain ? { generators, body } : undefined;
}

/** The names that `i, j in S where i < j, k in T` runs through. */
export function loopVariables(generators: Span): string[] {
  return split(generators, ",").flatMap(([name, next]) => (isName(name) && next?.text !== "=" ? [name.text] : []));
}

export function declarationOf(item: Span): Declaration | undefined {
  const colon = item.findIndex(({ text }) => text === ":");
  const startsItem = WORDS.has(item[0].text) && item[0].text !== "any";
  if (colon < 1 || startsItem || !isName(item[colon + 1]) || item[colon + 2]?.text === "(") return undefined;
  const type = item.slice(0, colon);
  const equals = item.findIndex(({ text }, index) => text === "=" && index > colon);
  const indexSets = type[0].text === "array" ? split(type[1].children!, ",") : type[0].text === "list" ? [[]] : [];
  const element = indexSets.length > 0 ? type.slice(type.findIndex(({ text }) => text === "of") + 1) : type;
  return {
    type,
    name: item[colon + 1].text,
    value: equals < 0 ? undefined : item.slice(equals + 1),
    indexSets,
    element,
  };
}
