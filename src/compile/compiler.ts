import type { Argument } from "../model/constraint-store.js";
import { inferRanges, type Ranges } from "../model/infer-ranges.js";
import { inferUniverses } from "../model/infer-universes.js";
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";
import type { Builder } from "../variables/builder.js";
import { OffsetVariable } from "../variables/offset-variable.js";
import { Bindings } from "./bindings.js";
import { type Parameter, type Signature, Signatures } from "./signatures.js";

/** A longer chain of aliases that run against the order of the file is cut by a variable, to spare the stack. */
const DEEPEST_ALIAS = 100;
const CONSTRAINTS_PER_PAUSE = 256;

const enum Status {
  Waiting,
  Started,
}

/** `target = source + offset`, which is how MiniZinc moves an index to start at 1. */
interface Offset {
  readonly source: Term;
  readonly offset: number;
  readonly target: Term;
}

/**
 * Posts a model. Most of a roster's FlatZinc only names things (`bool2int`, `int_eq_reif` with a constant), so a
 * constraint that can define its result is posted when that result is first needed, and leaves an alias behind.
 *
 * The steps are generators that pause now and then, so that the caller can keep a deadline.
 */
export class Compiler {
  readonly bindings: Bindings;
  readonly ranges: Ranges;
  private readonly signatures: Signature[] = [];
  /** For each term, the constraint that may define it, or −1. */
  private readonly definers: Int32Array;
  private readonly statuses: Uint8Array;
  private depth = 0;

  constructor(
    private readonly model: Model,
    readonly builder: Builder,
  ) {
    this.definers = new Int32Array(model.terms.count).fill(-1);
    this.statuses = new Uint8Array(model.constraints.count);
    this.ranges = { domains: new Map(), assumed: [] };
    this.bindings = new Bindings(model, builder, this.ranges.domains, (term) => this.resolve(term));
  }

  /** Checks every constraint's name and types, and posts all but the late ones. */
  *postEarly(): Generator<void> {
    const { terms, constraints } = this.model;
    const signatures = new Signatures(this.model);
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      this.signatures.push(signatures.of(constraint));
      const result = this.resultOf(constraint);
      if (result >= 0 && this.definers[result] < 0 && !terms.isConstant(result)) this.definers[result] = constraint;
      if (constraint % (16 * CONSTRAINTS_PER_PAUSE) === 0) yield;
    }
    yield* inferRanges(this.model, this.ranges);
    for (let term = 0; term < terms.count; term++) {
      if (terms.type(term) !== TermType.Set && terms.lower(term) > terms.upper(term)) this.builder.clause([]);
    }
    for (const domain of this.ranges.domains.values()) if (domain.length === 0) this.builder.clause([]);
    inferUniverses(this.model, this.ranges.domains);
    yield* this.postAll(false);
  }

  *postLate(): Generator<void> {
    yield* this.postAll(true);
  }

  /** Goes on after a contradiction, because a later constraint may hold an error, which is not "unsatisfiable". */
  private *postAll(late: boolean): Generator<void> {
    for (let constraint = 0; constraint < this.signatures.length; constraint++) {
      if ((this.signatures[constraint].definition.late ?? false) !== late) continue;
      this.post(constraint);
      if (late || constraint % CONSTRAINTS_PER_PAUSE === 0) yield;
    }
  }

  /** The term that a constraint may define, or −1. */
  private resultOf(constraint: number): Term {
    const { definition, parameters } = this.signatures[constraint];
    if (definition.late) return -1;
    if (definition.define) return this.model.constraints.argument(constraint, parameters.length - 1);
    return offsetOf(this.model, constraint)?.target ?? -1;
  }

  private resolve(term: Term): void {
    if (this.definers[term] < 0 || this.depth >= DEEPEST_ALIAS) return;
    this.depth++;
    this.post(this.definers[term]);
    this.depth--;
  }

  private post(constraint: number): void {
    if (this.statuses[constraint] === Status.Started) return;
    this.statuses[constraint] = Status.Started;
    try {
      this.defineOrPost(constraint);
    } catch (error) {
      if (!(error instanceof InputError) || error.position) throw error;
      const name = this.model.constraints.name(constraint).replace(/^fzn_/, "");
      const message = error.message.includes(name.replace(/_(reif|imp)$/, ""))
        ? error.message
        : `${name}: ${error.message}`;
      throw new InputError(message, this.model.constraints.position(constraint));
    }
  }

  private defineOrPost(constraint: number): void {
    const { builder, bindings, model } = this;
    const { definition, parameters } = this.signatures[constraint];
    const result = this.resultOf(constraint);
    const defining = result >= 0 && this.definers[result] === constraint;
    const offset = defining && !definition.define ? offsetOf(model, constraint) : undefined;
    if (offset && this.defineOffset(offset)) return;

    const last = parameters.length - 1;
    const values: unknown[] = [];
    for (let index = 0; index < last; index++) {
      values.push(this.decode(model.constraints.argument(constraint, index), parameters[index]));
    }
    // Decoding binds the result if the definitions form a cycle.
    if (defining && !bindings.isBound(result)) {
      const alias = definition.define?.(builder, ...values);
      if (alias !== undefined) return bindings.bind(result, alias);
    }
    definition.post(builder, ...values, this.decode(model.constraints.argument(constraint, last), parameters[last]));
  }

  private defineOffset({ source, offset, target }: Offset): boolean {
    const variable = this.bindings.integer(source);
    const [base, total] =
      variable instanceof OffsetVariable ? [variable.source, variable.offset + offset] : [variable, offset];
    if (this.bindings.isBound(target) || Math.abs(total) + Math.max(-base.minimum, base.maximum) > 2 ** 52)
      return false;
    this.bindings.bind(target, new OffsetVariable(this.builder.context, base, total));
    return true;
  }

  private decode(argument: Argument, parameter: Parameter): unknown {
    if (!parameter.array) return this.decodeTerm(argument, parameter);
    const { constraints } = this.model;
    const values: unknown[] = [];
    for (let index = 0; index < constraints.arrayLength(argument); index++) {
      values.push(this.decodeTerm(constraints.arrayTerm(argument, index), parameter));
    }
    return values;
  }

  private decodeTerm(term: Term, { type, fixed }: Parameter): unknown {
    const { terms } = this.model;
    if (type === TermType.Boolean) return fixed ? terms.lower(term) === 1 : this.bindings.literal(term);
    if (type === TermType.Integer) return fixed ? terms.lower(term) : this.bindings.integer(term);
    return fixed ? terms.domain(term) : this.bindings.set(term);
  }
}

/** A well-typed constraint as an offset, if it is one. The variable that was declared later is the target. */
function offsetOf({ terms, constraints }: Model, constraint: number): Offset | undefined {
  if (constraints.name(constraint) !== "int_lin_eq") return undefined;
  const [coefficients, variables, total] = [0, 1, 2].map((index) => constraints.argument(constraint, index));
  if (constraints.arrayLength(coefficients) !== 2 || constraints.arrayLength(variables) !== 2) return undefined;
  const later = constraints.arrayTerm(variables, 0) > constraints.arrayTerm(variables, 1) ? 0 : 1;
  const target = constraints.arrayTerm(variables, later);
  const source = constraints.arrayTerm(variables, 1 - later);
  const sign = terms.lower(constraints.arrayTerm(coefficients, later));
  const opposite = Math.abs(sign) === 1 && terms.lower(constraints.arrayTerm(coefficients, 1 - later)) === -sign;
  if (!opposite || source === target || !terms.isConstant(total)) return undefined;
  return { source, offset: sign * terms.lower(total) + 0, target };
}
