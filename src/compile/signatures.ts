import {
  type Definition,
  type Definitions,
  halfReified,
  type ParameterType,
  reified,
} from "../constraints/definition.js";
import { builtinConstraints } from "../constraints/registry.js";
import { type Argument, isArray } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { stretchConstraints } from "../stretch/family.js";
import { InputError } from "../support/input-error.js";

const TYPE_NAMES = ["bool", "int", "set of int", "float"];

/** A parameter type, taken apart. */
export interface Parameter {
  readonly type: TermType;
  readonly fixed: boolean;
  readonly array: boolean;
}

export interface Signature {
  readonly definition: Definition;
  readonly parameters: readonly Parameter[];
}

/** Finds the definition of each constraint of a model by its name and the types of its arguments. */
export class Signatures {
  /** By name index. */
  private readonly candidates: readonly (readonly Signature[])[];

  constructor(private readonly model: Model) {
    const tables = [...builtinConstraints, stretchConstraints];
    this.candidates = model.constraints.names.map((name) =>
      definitionsOf(tables, name.replace(/^fzn_/, "")).map((definition) => ({
        definition,
        parameters: definition.parameters.map(parameterOf),
      })),
    );
  }

  /** Throws a located error if none fits. */
  of(constraint: number): Signature {
    const { constraints } = this.model;
    const candidates = this.candidates[constraints.nameIndex(constraint)];
    const arity = constraints.arity(constraint);
    for (const signature of candidates) {
      if (signature.parameters.length === arity && this.firstMisfit(constraint, signature) < 0) return signature;
    }
    throw new InputError(this.complaint(constraint, candidates), constraints.position(constraint));
  }

  private firstMisfit(constraint: number, { parameters }: Signature): number {
    for (let index = 0; index < parameters.length; index++) {
      if (!this.fits(this.model.constraints.argument(constraint, index), parameters[index])) return index;
    }
    return -1;
  }

  private fits(argument: Argument, parameter: Parameter): boolean {
    if (isArray(argument) !== parameter.array) return false;
    if (!parameter.array) return this.termFits(argument, parameter);
    const { constraints } = this.model;
    for (let index = constraints.arrayLength(argument) - 1; index >= 0; index--) {
      if (!this.termFits(constraints.arrayTerm(argument, index), parameter)) return false;
    }
    return true;
  }

  private termFits(term: Term, { type, fixed }: Parameter): boolean {
    const { terms } = this.model;
    return terms.type(term) === type && (!fixed || terms.isConstant(term));
  }

  private complaint(constraint: number, candidates: readonly Signature[]): string {
    const { constraints } = this.model;
    const name = constraints.name(constraint);
    const arity = constraints.arity(constraint);
    if (candidates.length === 0) return `unknown constraint ${name}`;
    const rightArity = candidates.filter(({ parameters }) => parameters.length === arity);
    if (rightArity.length === 0) {
      const arities = [...new Set(candidates.map(({ parameters }) => parameters.length))].sort((a, b) => a - b);
      return `${name} takes ${arities.join(" or ")} arguments, not ${arity}`;
    }
    const index = Math.max(...rightArity.map((signature) => this.firstMisfit(constraint, signature)));
    const closest = rightArity.filter((signature) => this.firstMisfit(constraint, signature) === index);
    const expected = new Set(closest.map(({ parameters }) => describe(parameters[index])));
    const found = this.describeArgument(constraints.argument(constraint, index), closest[0].parameters[index]);
    return `argument ${index + 1} of ${name} must be of type ${[...expected].join(" or ")}, not ${found}`;
  }

  private describeArgument(argument: Argument, expected: Parameter): string {
    const { terms, constraints } = this.model;
    const array = isArray(argument);
    const items = array ? constraints.arrayTerms(argument) : [argument];
    const term = items.find((item) => !this.termFits(item, expected)) ?? items.at(0);
    if (term === undefined) return "an empty array";
    return describe({ type: terms.type(term), fixed: terms.isConstant(term), array });
  }
}

function definitionsOf(tables: readonly Definitions[], name: string): Definition[] {
  const listed = (key: string): Definition[] =>
    tables.flatMap((table) => (Object.hasOwn(table, key) ? table[key] : []));
  const [, base, suffix] = /^(.*)_(reif|imp)$/.exec(name) ?? [];
  const relations = base === undefined ? [] : listed(base).filter(({ reify }) => reify);
  return [...listed(name), ...relations.map(suffix === "reif" ? reified : halfReified)];
}

function parameterOf(name: ParameterType): Parameter {
  const type = name.includes("bool") ? TermType.Boolean : name.includes("int") ? TermType.Integer : TermType.Set;
  return { type, fixed: !name.startsWith("var"), array: name.endsWith("[]") };
}

function describe({ type, fixed, array }: Parameter): string {
  return `${array ? "array of " : ""}${fixed ? "" : "var "}${TYPE_NAMES[type]}`;
}
