// A roster of sets, such as the people on each shift, is read as one Boolean for each possible member.
import { type Argument, isArray } from "../model/constraint-store.js";
import { Model, type Output } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { contains, type IntegerSet, membersOf, sizeOf, union } from "../support/integer-set.js";
import { builtinOf } from "./builtins.js";
import type { Membership } from "./structure.js";

/** A set is left alone if it has more possible members, and all are if they have too many together. */
const MOST_MEMBERS = 1000;
const MOST_MEMBERSHIPS = 300_000;

/** The builtin that an operation or a relation on sets amounts to for each member. */
const OPERATIONS = new Map([
  ["set_union", "bool_or"],
  ["set_intersect", "bool_and"],
  ["set_symdiff", "bool_xor"],
  ["set_diff", "bool_gt_reif"],
]);
const RELATIONS = new Map([
  ["set_eq", "bool_eq"],
  ["set_ne", "bool_ne"],
  ["set_subset", "bool_le"],
  ["set_superset", "bool_ge"],
]);

type Call = readonly [name: string, ...callArguments: Argument[]];

/**
 * The same model with Booleans for its sets. Terms and constraints keep their numbers, and new ones follow them. A
 * constraint on sets that has no such spelling stays as it is, and so becomes residue.
 */
export class SpelledSets {
  readonly model: Model;
  readonly memberships = new Map<Term, Membership>();
  /** For each new constraint, the one that it is a part of. */
  private readonly origins: number[] = [];
  private readonly flags = new Map<Term, Map<number, Term>>();

  /** Undefined unless the model prints an array of set variables. */
  static of(original: Model): SpelledSets | undefined {
    const { terms, constraints, outputs } = original;
    const isSet = (term: Term): boolean => terms.type(term) === TermType.Set && !terms.isConstant(term);
    if (!outputs.some((output) => output.terms.length > 1 && output.terms.some(isSet))) return undefined;
    const sets = new Set<Term>();
    for (let term = 0; term < terms.count; term++) {
      if (isSet(term) && sizeOf(terms.domain(term)) <= MOST_MEMBERS) sets.add(term);
    }
    // The reader knows such a set by the constant that it equals.
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      if (constraints.name(constraint) === "array_set_element") sets.delete(constraints.argument(constraint, 2));
    }
    const size = [...sets].reduce((sum, set) => sum + sizeOf(terms.domain(set)), 0);
    return size <= MOST_MEMBERSHIPS ? new SpelledSets(original, sets) : undefined;
  }

  private constructor(
    private readonly original: Model,
    sets: Iterable<Term>,
  ) {
    this.model = { ...new Model(), terms: original.terms.copy(), goal: original.goal };
    for (const set of sets) {
      const flags = new Map(membersOf(original.terms.domain(set)).map((member) => [member, this.newFlag()]));
      this.flags.set(set, flags);
      for (const [member, flag] of flags) this.memberships.set(flag, { set, member });
    }
    this.model.outputs.push(...original.outputs.map((output) => this.spelledOutput(output)));
    this.addConstraints();
  }

  /** The constraints of the original model that these are, or are parts of, ascending. */
  originsOf(constraints: readonly number[]): number[] {
    const { count } = this.original.constraints;
    const origins = constraints.map((constraint) =>
      constraint < count ? constraint : this.origins[constraint - count],
    );
    return [...new Set(origins)].sort((left, right) => left - right);
  }

  private addConstraints(): void {
    const { constraints } = this.original;
    const copies = new Map<Argument, Argument>();
    const copied = (argument: Argument): Argument => {
      if (!isArray(argument)) return argument;
      if (!copies.has(argument)) copies.set(argument, this.array(constraints.arrayTerms(argument)));
      return copies.get(argument)!;
    };
    const later: Call[] = [];
    const add = ([name, ...callArguments]: Call): void => this.model.constraints.add(name, callArguments);
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      const name = constraints.name(constraint);
      const own = Array.from({ length: constraints.arity(constraint) }, (_, at) =>
        constraints.argument(constraint, at),
      );
      const calls = (name.startsWith("set_") && this.spelled(name, own)) || [[name, ...own.map(copied)] as const];
      add(calls[0] ?? ["bool_eq", this.constant(true), this.constant(true)]);
      for (const call of calls.slice(1)) this.origins[later.push(call) - 1] = constraint;
    }
    later.forEach(add);
  }

  private spelled(name: string, callArguments: readonly Term[]): Call[] | undefined {
    const { terms } = this.original;
    const { stem, suffix } = builtinOf(name);
    const sets = callArguments.filter((term) => terms.type(term) === TermType.Set);
    const variables = sets.filter((set) => !terms.isConstant(set));
    if (variables.length === 0 || !variables.every((set) => this.flags.has(set))) return undefined;
    const truth = suffix ? callArguments[callArguments.length - 1] : this.constant(true);
    if (stem === "set_in") {
      const [element, set] = callArguments;
      if (terms.lower(element) !== terms.upper(element)) return undefined;
      return [[`bool_eq${suffix ?? "_reif"}`, this.flagOf(set, terms.lower(element)), this.constant(true), truth]];
    }
    const universe = this.universeOf(sets);
    if (sizeOf(universe) > MOST_MEMBERS) return undefined;
    const tuples = membersOf(universe).map((member) => sets.map((set) => this.flagOf(set, member)));
    if (name === "set_card") {
      const ones = tuples.map(() => this.model.terms.integerConstant(1));
      return [["bool_lin_eq", this.array(ones), this.array(tuples.flat()), callArguments[1]]];
    }
    const each = OPERATIONS.get(name) ?? RELATIONS.get(stem);
    if (!each) return undefined;
    if (!suffix && stem !== "set_ne") return tuples.map((flags) => [each, ...flags]);
    const truths = tuples.map(() => this.newFlag());
    const whole = (stem === "set_ne" ? "array_bool_or" : "array_bool_and") + (suffix === "_imp" ? suffix : "");
    return [
      [whole, this.array(truths), truth],
      ...tuples.map((flags, index): Call => [`${each}_reif`, ...flags, truths[index]]),
    ];
  }

  /** An array of sets gets one more axis, over their members. */
  private spelledOutput(output: Output): Output {
    const { terms } = this.original;
    const sets = Array.from(output.terms);
    const isSpelled = (set: Term): boolean =>
      this.flags.has(set) || (terms.type(set) === TermType.Set && terms.isConstant(set));
    if (!output.dimensions || !sets.every(isSpelled)) return output;
    const universe = this.universeOf(sets);
    if (universe.length === 0 || sizeOf(universe) * sets.length > MOST_MEMBERSHIPS) return output;
    const members = membersOf(universe);
    return {
      name: `the members of ${output.name}`,
      terms: Int32Array.from(sets.flatMap((set) => members.map((member) => this.flagOf(set, member)))),
      dimensions: [...output.dimensions, [1, members.length]],
    };
  }

  private universeOf(sets: readonly Term[]): IntegerSet {
    return sets.reduce<IntegerSet>((all, set) => union(all, this.original.terms.domain(set)), []);
  }

  private flagOf(set: Term, member: number): Term {
    const { terms } = this.original;
    return (
      this.flags.get(set)?.get(member) ?? this.constant(terms.isConstant(set) && contains(terms.domain(set), member))
    );
  }

  private newFlag(): Term {
    return this.model.terms.addVariable(TermType.Boolean, "", 0, 1);
  }

  private constant(value: boolean): Term {
    return this.model.terms.booleanConstant(value);
  }

  private array(terms: ArrayLike<Term>): Argument {
    return this.model.constraints.addArray(terms);
  }
}
