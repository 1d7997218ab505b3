// The FlatZinc calls with fixed limits or prices: each shape, hard or priced. Nothing here needs an engine.
import type { ParameterType } from "../constraints/definition.js";
import { type Argument, isArray } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";
import { complement, type IntegerSet, setOf } from "../support/integer-set.js";
import { checkedPriceRows, checkedRules, PREDICATES, type StretchArguments } from "./restrictions.js";
import type { Shape, StretchRules } from "./rules.js";
import { type SequenceAutomaton, sequenceAutomaton } from "./sequence-automaton.js";

export const PARAMETER_TYPES = {
  past: "int[]",
  x: "var int[]",
  val: "int[]",
  parts: "set[]",
  lmin: "int[]",
  lmax: "int[]",
  next: "set[]",
  under: "int[]",
  over: "int[]",
  price: "int[]",
  cost: "var int",
} as const satisfies Record<string, ParameterType>;

type Parameter = keyof typeof PARAMETER_TYPES;

/** One signature of one name. */
export interface Form {
  readonly name: string;
  readonly shape: Shape;
  readonly parameters: readonly Parameter[];
}

function formsOf(shape: Shape, listing: "val" | "parts"): Form[] {
  const name = PREDICATES[shape];
  const first: Parameter[] = shape === "after" ? ["past", "x", listing] : ["x", listing];
  return [
    { name, shape, parameters: [...first, "lmin", "lmax"] },
    { name, shape, parameters: [...first, "lmin", "lmax", "next"] },
    { name: `${name}_cost`, shape, parameters: [...first, "lmin", "lmax", "under", "over", "cost"] },
    { name: `${name}_cost`, shape, parameters: [...first, "price", "cost"] },
  ];
}

export const FORMS: readonly Form[] = [
  ...(Object.keys(PREDICATES) as Shape[]).flatMap((shape) => [...formsOf(shape, "val"), ...formsOf(shape, "parts")]),
  { name: "stretch_path_partition", shape: "path", parameters: ["x", "parts", "lmin", "lmax"] },
  { name: "stretch_circuit_partition", shape: "circuit", parameters: ["x", "parts", "lmin", "lmax"] },
  { name: "stretch", shape: "path", parameters: ["val", "lmin", "lmax", "x"] },
];

export interface Call<Variable> {
  readonly x: readonly Variable[];
  readonly cost?: Variable;
  readonly rules: StretchRules;
}

type FixedArguments = Partial<Record<"val" | "price", number[]> & Record<"parts" | "next", IntegerSet[]>>;

/** Takes one value for each of the form's parameters. Throws an `InputError` at a broken restriction. */
export function callOf<Variable>({ name, shape, parameters }: Form, values: readonly unknown[]): Call<Variable> {
  type Named = { x: Variable[]; cost?: Variable } & FixedArguments;
  const { x, cost, ...fixed } = Object.fromEntries(parameters.map((key, index) => [key, values[index]])) as Named;
  const price = fixed.price && checkedPriceRows(name, (fixed.val ?? fixed.parts)!.length, fixed.price);
  // MiniZinc's library has one hard form for each shape: parts, and a `next` that is empty if the model gives none.
  const next = fixed.parts && fixed.next?.length === 0 ? undefined : fixed.next;
  const rules = checkedRules(name, shape, x.length, { ...fixed, price, next } as StretchArguments);
  if (name !== "stretch") return { x, cost, rules };
  const forbidden = { values: complement(setOf(fixed.val!)), minimum: 0, maximum: 0 };
  return { x, rules: { shape, classes: [...rules.classes, forbidden] } };
}

/** A constraint that says no more than this: the automaton accepts the sequence, and `cost` is what it charges. */
export interface SequenceRule {
  readonly sequence: Int32Array;
  /** Absent from a hard call. */
  readonly cost?: Term;
  readonly rules: StretchRules;
  readonly automaton: SequenceAutomaton;
}

/** Undefined for other constraints: those outside `FORMS`, reified or with variable limits, and faulty calls. */
export function sequenceRuleOf(model: Model, constraint: number): SequenceRule | undefined {
  const { constraints } = model;
  const name = constraints.name(constraint).replace(/^fzn_/, "");
  for (const form of FORMS) {
    if (form.name !== name || form.parameters.length !== constraints.arity(constraint)) continue;
    const values = form.parameters.map((key, index) => valueOf(model, constraints.argument(constraint, index), key));
    if (values.includes(undefined)) continue;
    try {
      const { x, cost, rules } = callOf<Term>(form, values);
      return { sequence: Int32Array.from(x), cost, rules, automaton: sequenceAutomaton(rules, x.length) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** A variable stays a term. Undefined if the argument is of another type than the parameter. */
function valueOf({ terms, constraints }: Model, argument: Argument, parameter: Parameter): unknown {
  const type = PARAMETER_TYPES[parameter];
  if (isArray(argument) !== type.endsWith("[]")) return undefined;
  const items = isArray(argument) ? Array.from(constraints.arrayTerms(argument)) : [argument];
  if (items.some((term) => terms.type(term) !== (type === "set[]" ? TermType.Set : TermType.Integer))) return undefined;
  if (type.startsWith("var")) return isArray(argument) ? items : argument;
  if (!items.every((term) => terms.isConstant(term))) return undefined;
  return items.map((term) => (type === "set[]" ? terms.domain(term) : terms.lower(term)));
}
