// What in a declaration restricts the variables, and so can be part of a conflict.
import { indexSetOf } from "./decisions.js";
import { PREFIX, type Program, type Source } from "./program.js";
import { type Declaration, isName, type Span } from "./syntax.js";

/** A declared domain, as MiniZinc for a rule on each element. */
export interface DomainRule {
  /** The domain as it is written, and what takes its place. */
  readonly change: readonly [Span, string];
  /** The loop variables of `forEach`, and what the user is told they are. */
  readonly indices: readonly string[];
  readonly labels: readonly string[];
  readonly rule: string;
  forEach(rule: string): string;
}

const UNRESTRICTED = ["int", "bool", "float", "opt", "set", "tuple", "record"];
const ROUNDINGS = ["ceil", "floor", "round", "length", "card", "index_set"];
const PARTIAL_WORDS = ["div", "mod", "let"];

/** The variable may then leave its domain by `margin`. Nothing if the domain is the whole of a type. */
export function domainRuleOf(
  program: Program,
  source: Source,
  declaration: Declaration,
  margin: number,
): DomainRule | undefined {
  const { name, indexSets } = declaration;
  const written = domainOf(program, declaration);
  if (!written) return undefined;
  const domain = `(${source.textOf(written)})`;
  const isFloat = mentionsFloat(program, written);
  // A float that nothing defines would be continuous without its own values.
  if (isFloat && margin < Infinity && written[0].text === "{") return undefined;
  const all = isFloat ? "float" : `enum_of(${domain})`;
  const wider = `min(${domain}) - ${margin}..max(${domain}) + ${margin}`;
  const near = isFloat ? wider : `to_enum(${all}, (${wider}) intersect ${all})`;
  const indices = indexSets.map((_, axis) => `${PREFIX}index${axis}`);
  const labels = indexSets.map((set, axis) => {
    const isOwnName = set.length === 1 && isName(set[0]) && set[0].text !== "int";
    const isUnique = indexSets.filter((other) => source.quote(other) === source.quote(set)).length === 1;
    return isOwnName && isUnique ? set[0].text : indexSets.length === 1 ? "index" : `index ${axis + 1}`;
  });
  const generators = indices.map((index, axis) => `${index} in ${indexSetOf(name, axis, indices.length)}`);
  return {
    change: [written, margin === Infinity ? all : near],
    indices,
    labels,
    rule: `${name}${indices.length > 0 ? `[${indices.join(", ")}]` : ""} in ${domain}`,
    forEach: (rule) => (indices.length > 0 ? `forall(${generators.join(", ")})(${rule})` : rule),
  };
}

/** Whether there is a decision with a domain narrower than its type, or a definition that may restrict. */
export function declarationsRestrict(program: Program): boolean {
  return program.declarations.some(
    (each) => mayRestrict(program, each) || (domainOf(program, each) && !program.definitions.has(each.name)),
  );
}

/**
 * A definition rules out the values for which it is undefined, as `hours[shift]` does for a shift without hours. Only
 * one whose type is spelt out is considered, since it has to stand without its value.
 */
export function mayRestrict(program: Program, { element, indexSets, value }: Declaration): boolean {
  const isOpen = (set: Span): boolean => set.length === 0 || ["int", "_"].includes(set[0].text);
  if (!value || element[0].text !== "var" || indexSets.some(isOpen)) return false;
  const mentionsVariable = (span: Span): boolean =>
    span.some(({ text, children = [] }) => program.variables.has(text) || mentionsVariable(children));
  const isPartial = (span: Span): boolean =>
    span.some(({ text, children = [] }, index) => {
      const isLookup = text === "[" && (isName(span[index - 1]) || span[index - 1]?.children !== undefined);
      const isOwnCall = program.predicates.has(text);
      return (
        (isLookup && mentionsVariable(children)) || PARTIAL_WORDS.includes(text) || isOwnCall || isPartial(children)
      );
    });
  return isPartial(value);
}

/** By its literals and its names, outside the calls that make integers. */
function mentionsFloat(program: Program, span: Span): boolean {
  const isFloat = (name: string): boolean =>
    program.declarations.some((each) => each.name === name && each.element.some((word) => isFloatWord(word.text)));
  return span.some(
    ({ text, children }, index) =>
      isFloatWord(text) ||
      isFloat(text) ||
      (children !== undefined && !ROUNDINGS.includes(span[index - 1]?.text) && mentionsFloat(program, children)),
  );
}

function isFloatWord(text: string): boolean {
  return text === "float" || /^\d+(\.\d|[eE])/.test(text);
}

function domainOf(program: Program, { element: [first, ...domain] }: Declaration): Span | undefined {
  if (first.text !== "var" || UNRESTRICTED.includes(domain[0].text)) return undefined;
  const isType = domain.length === 1 && (program.enums.has(domain[0].text) || program.typeAliases.has(domain[0].text));
  return isType ? undefined : domain;
}
