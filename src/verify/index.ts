import type { Assignment, Model } from "../model/model.js";
import { type Term, type TermStore, TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";
import { contains } from "../support/integer-set.js";
import { callOf } from "./call.js";
import { isSubset } from "./sets.js";
import { truthOf } from "./truths.js";

/** Checks a solution against the domains and constraints as the model states them. Throws at the first it breaks. */
export function verifySolution(model: Model, assignment: Assignment): void {
  const { terms, constraints } = model;
  for (let term = 0; term < terms.count; term++) {
    if (!terms.isConstant(term) && !isInDomain(terms, term, assignment)) {
      throw new InputError(`verification failed: the value of ${terms.name(term)} is outside its domain`);
    }
  }
  const truths = constraints.names.map(truthOf);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    const truth = truths[constraints.nameIndex(constraint)];
    if (truth?.(callOf(model, constraint, assignment))) continue;
    const cause = truth ? "the solution breaks" : "no definition is known for";
    const message = `verification failed: ${cause} ${constraints.name(constraint)}`;
    throw new InputError(message, constraints.position(constraint));
  }
}

function isInDomain(terms: TermStore, term: Term, assignment: Assignment): boolean {
  if (terms.type(term) === TermType.Set) return isSubset(assignment.set(term), terms.domain(term));
  const value = assignment.integer(term);
  return Number.isSafeInteger(value) && contains(terms.domain(term), value);
}
