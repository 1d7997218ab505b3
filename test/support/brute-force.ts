import { isArray } from "../../src/model/constraint-store.js";
import type { Assignment, Model } from "../../src/model/model.js";
import { type Term, TermType } from "../../src/model/term-store.js";
import { type IntegerSet, intersection, membersOf, setOf } from "../../src/support/integer-set.js";
import { callOf } from "../../src/verify/call.js";
import { truthOf } from "../../src/verify/truths.js";

type Value = number | IntegerSet;

export function variablesOf({ terms }: Model): Term[] {
  return Array.from({ length: terms.count }, (_, term) => term).filter((term) => !terms.isConstant(term));
}

/** Every solution of a model with small domains, by its truth functions alone. */
export function bruteForce(model: Model): Assignment[] {
  const { terms, constraints } = model;
  const variables = variablesOf(model);
  const candidates = variables.map((term) => candidatesOf(model, term));
  const values: Value[] = Array.from({ length: terms.count }, (_, term) =>
    terms.type(term) === TermType.Set ? terms.domain(term) : terms.lower(term),
  );

  // Each constraint is tested as soon as its last variable has a value.
  const tests = Array.from({ length: variables.length + 1 }, (): (() => boolean)[] => []);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    const truth = truthOf(constraints.name(constraint));
    if (!truth) throw new Error(`${constraints.name(constraint)} has no truth function`);
    const call = callOf(model, constraint, assignmentOf(values));
    const depth = Math.max(0, ...termsOf(model, constraint).map((term) => variables.indexOf(term) + 1));
    tests[depth].push(() => truth(call));
  }

  const solutions: Assignment[] = [];
  const extend = (depth: number) => {
    if (!tests[depth].every((test) => test())) return;
    if (depth === variables.length) solutions.push(assignmentOf([...values]));
    for (const value of candidates[depth] ?? []) {
      values[variables[depth]] = value;
      extend(depth + 1);
    }
  };
  extend(0);
  return solutions;
}

/** The values of some terms as text, by which solutions are compared. */
export function project({ terms }: Model, projection: Iterable<Term>, assignment: Assignment) {
  const show = (term: Term) =>
    terms.type(term) === TermType.Set ? `{${membersOf(assignment.set(term))}}` : assignment.integer(term);
  return Array.from(projection, show).join(" ");
}

/** `values` is indexed by term. */
export function assignmentOf(values: readonly Value[]): Assignment {
  return { integer: (term) => values[term] as number, set: (term) => values[term] as IntegerSet };
}

/** A `set_in` on a constant set counts as part of the domain, so that the declared one may be huge. */
function candidatesOf(model: Model, term: Term): Value[] {
  const { terms, constraints } = model;
  let domain = terms.domain(term);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    if (constraints.name(constraint) !== "set_in") continue;
    const [member, set] = termsOf(model, constraint);
    if (member === term && terms.isConstant(set)) domain = intersection(domain, terms.domain(set));
  }
  const members = membersOf(domain);
  if (terms.type(term) !== TermType.Set) return members;
  return Array.from({ length: 2 ** members.length }, (_, mask) => setOf(members.filter((_, bit) => (mask >> bit) & 1)));
}

function termsOf({ constraints }: Model, constraint: number): Term[] {
  return Array.from({ length: constraints.arity(constraint) }, (_, index) => constraints.argument(constraint, index))
    .map((argument) => (isArray(argument) ? [...constraints.arrayTerms(argument)] : [argument]))
    .flat();
}
