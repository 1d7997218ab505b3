// Reads back a solution that MiniZinc printed in its `dzn` mode, as far as `explainCost` needs it.
import { shownValue } from "./marks.js";
import { callOf, nameOf, type Node, parse, type Span, split } from "./syntax.js";

/** An array comes flat. */
export function valuesOfDzn(text: string): Record<string, unknown> {
  const textOf = (span: Span): string => text.slice(span[0].start, span[span.length - 1].end);
  const valueOf = (span: Span): unknown => {
    const call = callOf(span);
    if (call && /^array\dd$/.test(call.name)) return valueOf(call.arguments[call.arguments.length - 1]);
    if (span[0].text === "[") return elementsOf(span[0]).map(valueOf);
    if (span[0].text === "{") return new Set(elementsOf(span[0]).map(valueOf));
    const [low, high] = split(span, "..").map((end) => shownValue(textOf(end)));
    if (high === undefined) return low === "<>" ? null : low;
    const isNumeric = typeof low === "number" && typeof high === "number";
    return isNumeric ? new Set(Array.from({ length: high - low + 1 }, (_, step) => low + step)) : undefined;
  };
  return Object.fromEntries(split(parse(text), ";").map((item) => [nameOf(item[0]), valueOf(item.slice(2))]));
}

/** Without the indices, each of which ends in a colon. */
function elementsOf(brackets: Node): Span[] {
  const afterIndices = (span: Span): Span => span.slice(span.map(({ text }) => text).lastIndexOf(":") + 1);
  return split(brackets.children!, ",", "|")
    .map(afterIndices)
    .filter((span) => span.length > 0);
}
