import { isArray } from "../model/constraint-store.js";
import { type Term, TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";
import { contains, difference, type IntegerSet, type Range, rangeSet, sizeOf } from "../support/integer-set.js";
import { Limit, pastLimit } from "./limits.js";
import { Meaning } from "./name-table.js";
import type { ParsedModel } from "./parsed-model.js";
import type { SetLiteral } from "./set-literal.js";
import { positionOf, Token } from "./token.js";
import type { TokenWindow } from "./token-window.js";
import { isTerm, type Value, type ValueStack } from "./value-stack.js";

const typeNames = {
  [TermType.Boolean]: "Boolean",
  [TermType.Integer]: "integer",
  [TermType.Set]: "set",
  [TermType.Float]: "float",
};

const enum Length {
  Scalar = -1,
}

/** Collects the parts of one declaration, then checks it and gives its name a meaning. */
export class DeclarationBuilder {
  private readonly identifier = new Token();
  private length: number = Length.Scalar;
  private isVariable = false;
  /** Such a parameter is read, but nothing can use it. */
  private isFloatSet = false;
  private type = TermType.Integer;
  private lower = -Infinity;
  private upper = Infinity;
  /** A domain written in braces, which narrows `lower` and `upper`. */
  private members: IntegerSet | undefined;
  /** The domain of a float, unless it is `lower..upper`. */
  private floatRanges: readonly Range[] | undefined;
  private isOutput = false;
  private dimensions: [first: number, last: number][] | undefined;

  constructor(
    private readonly model: ParsedModel,
    private readonly window: TokenWindow,
    private readonly values: ValueStack,
    private readonly set: SetLiteral,
  ) {}

  begin(): void {
    this.length = Length.Scalar;
    this.isVariable = this.isFloatSet = this.isOutput = false;
    this.dimensions = undefined;
  }

  setIndexSet(first: Token, last: Token): void {
    if (first.value !== 1) throw new InputError("an array's indices must start at 1", positionOf(first));
    if (last.value > Limit.ArrayLength) throw pastLimit(Limit.ArrayLength, "elements in an array", last);
    this.length = Math.max(0, last.value) | 0;
  }

  setVariable(): void {
    this.isVariable = true;
  }

  setFloatSet(): void {
    this.isFloatSet = true;
  }

  setType(type: TermType): void {
    this.type = type;
    this.lower = type === TermType.Boolean ? 0 : -Infinity;
    this.upper = type === TermType.Boolean ? 1 : Infinity;
    this.members = this.floatRanges = undefined;
  }

  /** Takes the domain from the set that has just been read. */
  setDomain(type: TermType): void {
    this.setType(type);
    if (this.set.holdsFloats && type === TermType.Set) {
      this.setFloatSet();
    } else if (this.set.holdsFloats) {
      const ranges = this.set.floatRanges();
      this.type = TermType.Float;
      if (ranges.length === 1) [this.lower, this.upper] = ranges[0];
      else this.floatRanges = ranges;
    } else if (this.set.isRange) {
      this.lower = this.set.low;
      this.upper = this.set.high;
    } else {
      const members = this.set.members();
      if (members.length === 1) [this.lower, this.upper] = members[0];
      else this.members = members;
    }
  }

  setName(identifier: Token): void {
    this.identifier.remember(identifier);
    if (this.window.names.meaning(identifier.name) !== Meaning.None) this.refuse("is declared twice");
    if (this.isFloatSet && this.isVariable) this.refuse("is a set of floats, which cannot be a variable");
  }

  outputScalar(): void {
    if (this.length !== Length.Scalar) this.refuse("is an array, so it needs output_array instead of output_var");
    this.isOutput = true;
  }

  outputArray(): void {
    if (this.length === Length.Scalar) this.refuse("is not an array, so it needs output_var instead of output_array");
    this.isOutput = true;
    this.dimensions = [];
  }

  /** Takes an index set of `output_array` from the set that has just been read. */
  addDimension(): void {
    const members = this.set.members();
    if (this.set.holdsFloats || members.length > 1 || sizeOf(members) === Infinity)
      this.refuse("has an index set in output_array that is not a range");
    const [first, last] = this.set.isRange ? [this.set.low, this.set.high] : (members[0] ?? [1, 0]);
    this.dimensions?.push([first, last]);
  }

  /** Ends a declaration without a value, which makes new variables. */
  end(): void {
    if (!this.isVariable) this.refuse("is a parameter, so it needs a value");
    this.model.terms.checkSize(this.identifier, this.length === Length.Scalar ? 1 : this.length);
    if (this.length === Length.Scalar) this.define(this.addVariable());
    else this.define(this.model.constraints.addArray(new Int32Array(this.length).map(() => this.addVariable())));
  }

  /** Ends a declaration whose name stands for the value on the stack. */
  endWithValue(): void {
    const value = this.values.pop();
    const length = this.values.lengthOf(value) ?? Length.Scalar;
    if (length !== this.length) this.refuse(`is declared as ${shapeOf(this.length)} but given ${shapeOf(length)}`);
    if (this.isFloatSet) return this.defineFloatSet(value);
    if (this.type === TermType.Float) return this.define(this.admitFloats(value));
    if (isArray(value)) for (const term of this.model.constraints.arrayTerms(value)) this.admit(term);
    else this.admit(value);
    this.define(value);
  }

  /** Ends the declaration of the array on the stack, in JSON, where only the uses of an array check its type. */
  endUntypedArray(): void {
    const { terms, constraints } = this.model;
    const value = this.values.pop();
    if (!isArray(value)) this.refuse("holds a string, a set of floats or another array, which is not supported");
    this.length = constraints.arrayLength(value);
    this.isVariable = true;
    const hasFloats = constraints
      .arrayTerms(value)
      .some((term) => terms.type(term) === TermType.Float && !terms.isConstant(term));
    this.setType(hasFloats ? TermType.Float : TermType.Integer);
    this.define(value);
  }

  /** Makes an output of what has been declared, as JSON does. Its arrays have one dimension. */
  output(identifier: Token): void {
    this.identifier.remember(identifier);
    this.values.pushName(identifier);
    const value = this.values.pop();
    this.length = this.values.lengthOf(value) ?? Length.Scalar;
    this.dimensions = isArray(value) ? [[1, this.length]] : undefined;
    this.addOutput(value);
  }

  private addVariable(): Term {
    const term = this.model.terms.declare(this.type, this.identifier.name, this.lower, this.upper);
    if (this.members) this.restrict(term, this.members);
    if (this.type === TermType.Float) this.model.floats.positions.set(term, positionOf(this.identifier));
    if (this.floatRanges) this.addFloatDomain(term, this.floatRanges);
    return term;
  }

  private defineFloatSet(value: Value): void {
    if (this.isOutput) this.refuse("is a set of floats, which cannot be output");
    this.define(value);
  }

  /** As `admit`. Integer constants pass for floats, and become floats in the value that it returns. */
  private admitFloats(value: Value): Value {
    const { terms, constraints } = this.model;
    const isBounded = Number.isFinite(this.lower) || Number.isFinite(this.upper);
    const ranges = this.floatRanges ?? (isBounded ? [[this.lower, this.upper] as const] : undefined);
    const admit = (given: Value): Term => {
      const isInteger = isTerm(given) && terms.type(given) === TermType.Integer && terms.isConstant(given);
      const term = isInteger ? terms.floatConstant(terms.lower(given)) : given;
      this.checkType(term);
      if (ranges) this.addFloatDomain(term, ranges);
      return term;
    };
    return isArray(value) ? constraints.addArray(constraints.arrayTerms(value).map(admit)) : admit(value);
  }

  private addFloatDomain(term: Term, ranges: readonly Range[]): void {
    const { terms, constraints } = this.model;
    const ends = constraints.addArray(ranges.flat().map((end) => terms.floatConstant(end)));
    constraints.add("float_dom", [term, ends], this.identifier.line, this.identifier.column);
  }

  private checkType(value: Value): void {
    const { terms } = this.model;
    if (!isTerm(value) || terms.type(value) !== this.type) {
      this.refuse(`is given a value that is not of its ${typeNames[this.type]} type`);
    }
    if (!this.isVariable && !terms.isConstant(value)) this.refuse("is a parameter, but is given a variable");
  }

  /** Checks that a value has the declared type, and holds it to the declared domain. */
  private admit(value: Value): void {
    const { terms } = this.model;
    this.checkType(value);
    if (!this.members && terms.lower(value) >= this.lower && terms.upper(value) <= this.upper) return;
    const domain = this.members ?? rangeSet(this.lower, this.upper);
    if (!terms.isConstant(value)) this.restrict(value, domain);
    else if (!this.holds(domain, value)) this.addContradiction();
  }

  private holds(domain: IntegerSet, constant: Term): boolean {
    const { terms } = this.model;
    if (this.type !== TermType.Set) return contains(domain, terms.lower(constant));
    return difference(terms.domain(constant), domain).length === 0;
  }

  private restrict(variable: Term, domain: IntegerSet): void {
    this.model.terms.restrict(variable, domain);
    this.model.terms.checkSize(this.identifier, 0);
  }

  private addContradiction(): void {
    const { terms, constraints } = this.model;
    const { line, column } = this.identifier;
    constraints.add("bool_eq", [terms.booleanConstant(false), terms.booleanConstant(true)], line, column);
  }

  private define(value: Value): void {
    this.window.names.setMeaning(this.identifier.name, value);
    if (this.isOutput) this.addOutput(value);
    else if (this.type === TermType.Float && this.isVariable && isArray(value)) {
      const name = this.window.text(this.identifier);
      this.model.floats.arrays.push({ name, terms: this.values.copyOf(value), dimensions: [[1, this.length]] });
    }
  }

  private addOutput(value: Value): void {
    const { dimensions } = this;
    const name = this.window.text(this.identifier);
    if (!dimensions) return void this.model.outputs.push({ name, terms: Int32Array.of(value) });
    const size = dimensions.reduce((product, [first, last]) => product * Math.max(0, last - first + 1), 1);
    if (size !== this.length) this.refuse(`has ${this.length} elements, but its output_array annotation has ${size}`);
    this.model.outputs.push({ name, terms: this.values.copyOf(value), dimensions });
  }

  private refuse(complaint: string): never {
    throw this.window.errorAbout(this.identifier, complaint);
  }
}

function shapeOf(length: number): string {
  return length === Length.Scalar ? "a single value" : `an array of length ${length}`;
}
