import { isArray } from "../../model/constraint-store.js";
import type { Model, Output } from "../../model/model.js";
import { type Term, TermType } from "../../model/term-store.js";
import { InputError, type Position } from "../../support/input-error.js";
import { fractionOf } from "./fraction.js";

const MOST_NAMES = 3;

/** Says why floats cannot be scaled, by the user's own variables: the compiler's names mean nothing to anyone. */
export class Refusals {
  constructor(
    private readonly model: Model,
    private readonly arrays: readonly Output[],
  ) {}

  /** `floats` are those that no integer decisions determine, in the order of their declarations. */
  continuous(floats: readonly Term[], positions: ReadonlyMap<Term, Position>): InputError {
    const names = this.ownNames();
    // Whatever is defined by a continuous float is declared after it, or is the result of a constraint on it.
    const results = this.results();
    const decisions = floats.filter((term) => !results.has(term));
    const candidates = decisions.length > 0 ? decisions : floats;
    const culprit = candidates.find((term) => names.has(term)) ?? candidates[0];
    const { terms } = this.model;
    const [low, high] = [terms.lower(culprit), terms.upper(culprit)];
    const range = Number.isFinite(high - low) ? ` in ${low}..${high}` : "";
    const subject = names.has(culprit)
      ? `'${names.get(culprit)}'`
      : `a float variable${range}${this.near([culprit], ", which is used with ", ",")}`;
    return new InputError(
      `${subject} is a continuous decision, and ts-stretch takes only floats that integer decisions determine; ` +
        "define it by an equation, or count it in whole units such as cents",
      positions.get(culprit),
    );
  }

  nonlinear(constraint: number, operands: readonly Term[]): InputError {
    const { constraints } = this.model;
    const name = constraints.name(constraint).replace("float_", "");
    const what = { div: "a division by a variable", pow: "a power with such an exponent" }[name] ?? name;
    const advice = name === "div" ? "multiply by the divisor instead" : "look the values up in an array of decimals";
    return new InputError(
      `ts-stretch cannot calculate ${what} exactly${this.near(operands, ", in an expression of ")}; ${advice}`,
      constraints.position(constraint),
    );
  }

  tooFine(constraint: number): InputError {
    const { terms, constraints } = this.model;
    const mentioned = this.termsOf(constraint);
    const finest = mentioned
      .filter((term) => terms.isConstant(term) && terms.type(term) === TermType.Float)
      .map((term) => ({ value: terms.lower(term), denominator: fractionOf(terms.lower(term)).denominator }))
      .sort((left, right) => Number(right.denominator - left.denominator))
      .at(0);
    const example = finest && finest.denominator > 1n ? `, such as ${Math.abs(finest.value)},` : "";
    return new InputError(
      `the floats${this.near(mentioned, " in an expression of ")} need more than 15 digits to be exact; ` +
        `round the data${example} to fewer decimals`,
      constraints.position(constraint),
    );
  }

  /** The named variables that the fewest constraints lie between and `start`, as a phrase; empty if there are none. */
  private near(start: readonly Term[], before: string, after: string = ""): string {
    const { terms, constraints } = this.model;
    const names = this.ownNames();
    const users = new Map<Term, number[]>();
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      for (const term of this.termsOf(constraint))
        if (!terms.isConstant(term) && !users.get(term)?.push(constraint)) users.set(term, [constraint]);
    }
    const reached = new Set(start);
    const passed = new Set<number>();
    const found: string[] = [];
    for (const term of reached) {
      if (names.has(term)) {
        if (found.push(`'${names.get(term)}'`) === MOST_NAMES) break;
        continue;
      }
      for (const constraint of users.get(term) ?? []) {
        if (!passed.has(constraint)) for (const other of this.termsOf(constraint)) reached.add(other);
        passed.add(constraint);
      }
    }
    return found.length === 0 ? "" : before + found.join(", ") + after;
  }

  /** The variables that the user named, themselves or as elements of an array. */
  private ownNames(): Map<Term, string> {
    const { terms, outputs } = this.model;
    const names = new Map<Term, string>();
    for (const { name, terms: elements, dimensions } of [...this.arrays, ...outputs]) {
      if (isIntroduced(name)) continue;
      elements.forEach((term, index) => {
        if (!terms.isConstant(term)) names.set(term, dimensions ? `${name}[${indicesOf(index, dimensions)}]` : name);
      });
    }
    for (let term = 0; term < terms.count; term++) {
      const name = terms.name(term);
      if (name !== undefined && !isIntroduced(name)) names.set(term, name);
    }
    return names;
  }

  /** The variables that look like the result of a function or an equation: the compiler writes that one last. */
  private results(): Set<Term> {
    const { terms, constraints } = this.model;
    const results = new Set<Term>();
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      const name = constraints.name(constraint);
      if (/_(le|lt|ne|in|dom|reif|imp)$/.test(name)) continue;
      const variables = this.termsOf(constraint).filter((term) => !terms.isConstant(term));
      if (variables.length > 1) results.add(variables.at(/m(ax|in)imum$/.test(name) ? 0 : -1)!);
    }
    return results;
  }

  private termsOf(constraint: number): Term[] {
    const { constraints } = this.model;
    return Array.from({ length: constraints.arity(constraint) }, (_, index) => {
      const argument = constraints.argument(constraint, index);
      return isArray(argument) ? [...constraints.arrayTerms(argument)] : argument;
    }).flat();
  }
}

function isIntroduced(name: string): boolean {
  return name.startsWith("X_INTRODUCED_") || name === "_objective";
}

function indicesOf(offset: number, dimensions: NonNullable<Output["dimensions"]>): string {
  const indices: number[] = [];
  for (const [first, last] of [...dimensions].reverse()) {
    indices.unshift(first + (offset % (last - first + 1)));
    offset = Math.floor(offset / (last - first + 1));
  }
  return indices.join(",");
}
