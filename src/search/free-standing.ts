// A long sequence that shares no variable with the rest of the model is solved by itself, and never posted.
import { type Argument, ConstraintStore, isArray } from "../model/constraint-store.js";
import type { Annotation, Assignment, Model } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import { sequenceRuleOf } from "../stretch/calls.js";
import { leastSequence } from "../stretch/native/least-sequence.js";

export interface Separation {
  /** Shares the terms of the whole. */
  readonly rest: Model;
  /** By term: its value, or `NaN` if it belongs to the rest. */
  readonly values: Float64Array;
  readonly sequenceCount: number;
}

/** The place in the order of search of a variable that no annotation mentions. */
const LAST = 2 ** 31 - 1;
/** It is quicker to count the terms of such an array again than to remember it. */
const SHORT_ARRAY = 32;

/**
 * Only for a search that will not be asked for other solutions of the same cost. If `keepsOrder`, the values are those
 * that the annotations would find first. Undefined if there is no such sequence of `leastLength` or more.
 */
export function separateSequences(model: Model, leastLength: number, keepsOrder: boolean): Separation | undefined {
  const { terms, constraints } = model;
  const isStretch = constraints.names.map((name) => name.includes("stretch"));
  const isLong = (argument: Argument): boolean => isArray(argument) && constraints.arrayLength(argument) >= leastLength;
  const candidates: number[] = [];
  for (let constraint = 0; isStretch.includes(true) && constraint < constraints.count; constraint++) {
    if (isStretch[constraints.nameIndex(constraint)] && argumentsOf(model, constraint).some(isLong))
      candidates.push(constraint);
  }
  if (candidates.length === 0) return undefined;

  const { mentions, ranks } = usesOf(model, keepsOrder);
  const isShared = (term: Term): boolean => mentions[term] > 1 && !terms.isConstant(term);
  const values = new Float64Array(terms.count).fill(NaN);
  const solved = new Set<number>();
  let isSatisfiable = true;
  for (const constraint of candidates) {
    const arrays = argumentsOf(model, constraint).filter(isArray);
    if (arrays.some((array) => constraints.arrayTerms(array).some(isShared))) continue;
    const rule = sequenceRuleOf(model, constraint);
    if (!rule || rule.cost !== undefined) continue;
    const variables = rule.sequence.filter((term) => !terms.isConstant(term));
    if (variables.some((term, index) => index > 0 && ranks[term] < ranks[variables[index - 1]])) continue;
    const least = leastSequence(terms, rule.sequence, rule.rules);
    if (least === "out of reach") continue;
    solved.add(constraint);
    if (least === "unsatisfiable") isSatisfiable = false;
    else rule.sequence.forEach((term, position) => terms.isConstant(term) || (values[term] = least[position]));
  }
  if (solved.size === 0) return undefined;
  const rest = without(model, solved, (term) => Number.isNaN(values[term]));
  if (!isSatisfiable) rest.constraints.add("bool_eq", [terms.booleanConstant(false), terms.booleanConstant(true)]);
  return { rest, values, sequenceCount: solved.size };
}

/** A solution of the whole model, from one of the rest. */
export function joined({ values }: Separation, rest: Assignment): Assignment {
  return {
    integer: (term) => (Number.isNaN(values[term]) ? rest.integer(term) : values[term]),
    set: (term) => rest.set(term),
  };
}

function argumentsOf({ constraints }: Model, constraint: number): Argument[] {
  return Array.from({ length: constraints.arity(constraint) }, (_, index) => constraints.argument(constraint, index));
}

/** By term: whether it is used once or more often, and when an ascending search comes to it, which is no use. */
function usesOf(model: Model, keepsOrder: boolean): { mentions: Uint8Array; ranks: Int32Array } {
  const { terms, constraints, goal } = model;
  const mentions = new Uint8Array(terms.count);
  const ranks = new Int32Array(terms.count).fill(LAST);
  const mention = (term: Term): void => void (mentions[term] = Math.min(2, mentions[term] + 1));
  const arrayUses = new Map<Argument, number>();
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    for (let index = 0; index < constraints.arity(constraint); index++) {
      const argument = constraints.argument(constraint, index);
      const uses = isArray(argument) ? (arrayUses.get(argument) ?? 0) : 0;
      if (!isArray(argument)) mention(argument);
      else if (uses < 2) constraints.arrayTerms(argument).forEach(mention);
      if (isArray(argument) && constraints.arrayLength(argument) > SHORT_ARRAY) arrayUses.set(argument, uses + 1);
    }
  }
  if (goal.objective) mention(goal.objective.term);

  let rank = 0;
  const visit = (annotation: Annotation): void => {
    if (annotation.kind === "term") mention(annotation.term);
    else if (annotation.kind === "terms") annotation.terms.forEach(mention);
    else if (annotation.kind === "list") annotation.items.forEach(visit);
    else if (annotation.kind !== "call") return;
    else if (annotation.name !== "int_search") annotation.arguments.forEach(visit);
    else if (keepsOrder) {
      const [searched, ...choices] = annotation.arguments;
      const [variableChoice, valueChoice] = choices.map((choice) => choice.kind === "call" && choice.name);
      if (searched?.kind !== "terms") return;
      if (variableChoice !== "input_order" || valueChoice !== "indomain_min") return visit(searched);
      searched.terms.forEach((term) => (ranks[term] = Math.min(ranks[term], rank++)));
    }
  };
  goal.annotations.forEach(visit);
  return { mentions, ranks };
}

function without(model: Model, omitted: ReadonlySet<number>, isKept: (term: Term) => boolean): Model {
  const { terms, constraints: from, outputs, goal } = model;
  const constraints = new ConstraintStore();
  const arrays = new Map<Argument, Argument>();
  const copy = (argument: Argument): Argument => {
    if (isArray(argument) && !arrays.has(argument))
      arrays.set(argument, constraints.addArray(from.arrayTerms(argument)));
    return arrays.get(argument) ?? argument;
  };
  for (let constraint = 0; constraint < from.count; constraint++) {
    const { line, column } = from.position(constraint);
    if (!omitted.has(constraint))
      constraints.add(from.name(constraint), argumentsOf(model, constraint).map(copy), line, column);
  }
  const narrowed = (annotation: Annotation): Annotation => {
    if (annotation.kind === "terms") return { ...annotation, terms: annotation.terms.filter(isKept) };
    if (annotation.kind === "list") return { ...annotation, items: annotation.items.map(narrowed) };
    return annotation.kind === "call" ? { ...annotation, arguments: annotation.arguments.map(narrowed) } : annotation;
  };
  return {
    terms,
    constraints,
    outputs: outputs.filter((output) => output.terms.every(isKept)),
    goal: { ...goal, annotations: goal.annotations.map(narrowed) },
  };
}
