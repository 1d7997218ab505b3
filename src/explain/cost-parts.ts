// Takes the objective apart as the user wrote it, and marks the terms of each part. The model's own text stays.
import type { CostPart } from "./explanation.js";
import { type Located, PREFIX, type Program, type Source } from "./program.js";
import {
  callOf,
  declarationOf,
  isName,
  loopOf,
  type Node,
  operandsAround,
  operatorsIn,
  type Span,
  split,
  unbracketed,
} from "./syntax.js";

export interface Part extends Omit<CostPart, "cost" | "parts"> {
  readonly parts: readonly Part[];
  /** The label of its mark, if it has no parts. */
  readonly mark?: number;
}

interface Context {
  readonly source: Source;
  /** MiniZinc for the factors and the generators round an expression. */
  readonly factors: readonly string[];
  readonly generators: readonly string[];
  /** The `let … in` inside those generators, after which no more can be added. */
  readonly lets: string;
  /** The names whose definitions are being read. */
  readonly within: readonly string[];
}

const WEAKER_THAN_PLUS =
  "<-> -> <- \\/ xor /\\ < > <= >= = != ≤ ≥ ≠ ~= ~!= in ∈ subset superset union diff symdiff intersect .. ..< <.. <..< ~+ ~-".split(
    " ",
  );
const BESIDE_TIMES = ["/", "div", "mod", "~*", "~/"];

/** Nothing for a model without an objective. */
export function markCostParts(program: Program): Part | undefined {
  const [solve] = program.items("solve");
  const at = solve?.span.findIndex(({ text }) => text === "minimize" || text === "maximize") ?? -1;
  if (at < 0) return undefined;
  const context = { source: solve.source, factors: [], generators: [], lets: "", within: [] };
  return new PartMarker(program).part(solve.span.slice(at + 1), context);
}

class PartMarker {
  private readonly definitions = new Map<string, Located>();
  private readonly variables: ReadonlySet<string>;
  private markCount = 0;

  /** A variable is defined by its value, or else by a constraint `name = …`. */
  constructor(program: Program) {
    this.variables = program.variables;
    for (const { source, span } of program.items("constraint")) {
      const equation = unbracketed(span.slice(span[1].text === "::" ? 3 : 1));
      const operators = operatorsIn(equation, WEAKER_THAN_PLUS);
      if (operators.length !== 1 || equation[operators[0]].text !== "=") continue;
      const [name, value] = operandsAround(equation, operators).sort((left, right) => left.length - right.length);
      if (name.length === 1 && !this.definitions.has(name[0].text))
        this.definitions.set(name[0].text, { source, span: value });
    }
    for (const [name, definition] of program.definitions) this.definitions.set(name, definition);
    for (const name of this.definitions.keys()) if (!this.variables.has(name)) this.definitions.delete(name);
  }

  /** One term of a sum. Its parts are the terms of the first sum inside it. */
  part(written: Span, context: Context, quoted: Span = written): Part {
    const { source } = context;
    const own = { ...source.placeOf(quoted), text: source.quote(quoted) };
    const inner = this.inside(unbracketed(written), context);
    return inner ? { ...own, ...inner } : { ...own, ...this.leaf(source.textOf(written), context) };
  }

  private inside(expression: Span, context: Context): Omit<Part, "text"> | undefined {
    const { source } = context;
    if (operatorsIn(expression, WEAKER_THAN_PLUS).length > 0) return undefined;
    const signs = operatorsIn(expression, ["+", "-"]).filter((at) => at > 0 && endsOperand(expression[at - 1]));
    if (signs.length > 0) {
      const terms = operandsAround(expression, signs);
      // `1 - x[i]` is one cost, and not a constant less another.
      if (context.generators.length > 0 && !terms.every((term) => this.mentionsVariable(term, context)))
        return undefined;
      const parts = terms.map((term, index) => {
        const sign = expression[signs[index - 1]];
        return sign?.text === "-" ? this.part(term, scaled(context, "-1"), [sign, ...term]) : this.part(term, context);
      });
      return { parts };
    }
    if (operatorsIn(expression, BESIDE_TIMES).length > 0) return undefined;
    const factors = operandsAround(expression, operatorsIn(expression, ["*"]));
    if (factors.length > 1) {
      const sum = factors.find((factor) => this.isDivisible(unbracketed(factor), context));
      const others = factors.filter((factor) => factor !== sum).map((factor) => `(${source.textOf(factor)})`);
      return sum && this.inside(unbracketed(sum), scaled(context, ...others));
    }
    if (expression[0].text === "-" && expression.length > 1)
      return this.inside(unbracketed(expression.slice(1)), scaled(context, "-1"));
    if (expression[0].text === "let") {
      // Each part gets a copy of the local variables, and the copies of a free one would not agree.
      const isFree = (item: Span): boolean => item[0].text !== "constraint" && !declarationOf(item)?.value;
      if (split(expression[1].children!, ";", ",").some(isFree)) return undefined;
      const lets = `${context.lets}${source.textOf(expression.slice(0, 3))} `;
      return this.inside(unbracketed(expression.slice(3)), { ...context, lets });
    }
    if (context.lets !== "") return undefined;
    const loop = loopOf(expression, "sum", "count");
    if (loop) {
      const inLoop = { ...context, generators: [...context.generators, source.textOf(loop.generators)] };
      return this.inside(unbracketed(loop.body), inLoop) ?? this.leaf(source.textOf(loop.body), inLoop);
    }
    const call = callOf(expression);
    if (call && ["sum", "count"].includes(call.name) && call.arguments.length <= (call.name === "count" ? 2 : 1)) {
      const elements = `${PREFIX}v in array1d(${source.textOf(call.arguments[0])})`;
      const term = call.arguments[1] ? `${PREFIX}v = (${source.textOf(call.arguments[1])})` : `${PREFIX}v`;
      return this.leaf(term, { ...context, generators: [...context.generators, elements] });
    }
    return expression.length === 1 ? this.named(expression[0], context) : undefined;
  }

  private named(node: Node, context: Context): Omit<Part, "text"> | undefined {
    const name = node.text;
    if (!this.isDivisible([node], context)) return undefined;
    const { source, span } = this.definitions.get(name)!;
    const { text: _, ...inner } = this.part(span, { ...context, source, within: [...context.within, name] });
    return { ...inner, name: name.replace(/^'(.*)'$/, "$1") };
  }

  /** Inside a loop, a name may be the loop's own. */
  private isDivisible(expression: Span, context: Context): boolean {
    const [{ text }] = expression;
    if (expression.length === 1)
      return context.generators.length === 0 && this.definitions.has(text) && !context.within.includes(text);
    const isSum = ["sum", "count"].includes(text) || operatorsIn(expression, ["+", "-"]).length > 0;
    return isSum && this.mentionsVariable(expression, context);
  }

  /** A guess, which takes any call for one. A wrong guess only makes the parts coarser or finer. */
  private mentionsVariable(span: Span, context: Context): boolean {
    return span.some(
      (node, index) =>
        this.variables.has(node.text) ||
        (isName(node) && (span[index + 1]?.text === "(" || context.lets.includes(`: ${node.text}`))) ||
        (node.children !== undefined && this.mentionsVariable(node.children, context)),
    );
  }

  /** Marks a term's value in each turn of the loops round it. */
  private leaf(term: string, { source, factors, generators, lets }: Context): Omit<Part, "text"> {
    const mark = this.markCount++;
    const loops = generators.length > 0 ? ` | ${generators.join(", ")}` : "";
    const terms = `[${lets}${[...factors, "1", `(${term})`].join(" * ")}${loops}]`;
    source.addItem(`constraint ${PREFIX}numbers("part\\n${mark}", ${terms})`);
    return { parts: [], mark };
  }
}

function scaled(context: Context, ...factors: string[]): Context {
  return { ...context, factors: [...context.factors, ...factors] };
}

/** So that a minus after it subtracts. */
function endsOperand(node: Node): boolean {
  return node.children !== undefined || isName(node) || /^\d/.test(node.text);
}
