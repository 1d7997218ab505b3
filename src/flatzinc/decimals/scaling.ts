// Turns a model with floats into one of integers. A float that integer decisions determine takes only the multiples of
// some unit, so an integer can stand for it exactly.
import { isArray } from "../../model/constraint-store.js";
import type { Annotation, Goal, Model, Output, Unit } from "../../model/model.js";
import { type Term, TermType } from "../../model/term-store.js";
import type { Position } from "../../support/input-error.js";
import { Cases } from "./cases.js";
import {
  type Calculation,
  type Comparison,
  type FloatConstraint,
  isFloatConstraint,
  type Membership,
  readFloatConstraint,
} from "./float-constraints.js";
import { type Fraction, ONE, ZERO } from "./fraction.js";
import { type Condition, IntegerModel, type Scaled, type Summand, TooFine } from "./integer-model.js";
import { Refusals } from "./refusals.js";

/** What the reader knows beyond the model, for messages. */
export interface FloatDeclarations {
  readonly positions: ReadonlyMap<Term, Position>;
  readonly arrays: readonly Output[];
}

/** For a model that was rewritten in order to be explained. */
export interface Instrumentation {
  /**
   * Says which calls only point at terms. Their floats become integers, and they get two more arguments: the
   * numerators and the denominators of the units of their last array. In such a model the equation that defines a
   * float may be switched off, and the float then keeps to the multiples of its unit.
   */
  readonly isMark: (name: string) => boolean;
}

/** A float constraint that waits for its floats to get their units. */
interface Pending {
  readonly constraint: number;
  readonly meaning: FloatConstraint;
  readonly unknowns: Set<Term>;
  isPosted: boolean;
}

/** Throws `InputError` at a float that is continuous, or too fine for the exact range. */
export function scaleFloats(source: Model, declarations: FloatDeclarations, instrumentation?: Instrumentation): Model {
  return new Scaling(source, declarations, instrumentation).run();
}

class Scaling {
  private readonly target: IntegerModel;
  private readonly refusals: Refusals;
  private readonly scaled = new Map<Term, Scaled>();
  private readonly waiting = new Map<Term, Pending[]>();
  /** Calculations go first: an equation that is solved for the result of one would hide what it is a function of. */
  private readonly calculations: Pending[] = [];
  private readonly others: Pending[] = [];
  /** The unknown floats that have gained an equation under a condition since they were last looked at. */
  private readonly conditional = new Set<Term>();
  private cases: Cases | undefined;

  constructor(
    private readonly source: Model,
    private readonly declarations: FloatDeclarations,
    private readonly instrumentation?: Instrumentation,
  ) {
    this.target = new IntegerModel(source);
    this.refusals = new Refusals(source, declarations.arrays);
  }

  run(): Model {
    const { source, target } = this;
    const marks: number[] = [];
    const isFloat = source.constraints.names.map(isFloatConstraint);
    for (let constraint = 0; constraint < source.constraints.count; constraint++) {
      if (isFloat[source.constraints.nameIndex(constraint)]) this.enlist(constraint);
      else if (this.instrumentation?.isMark(source.constraints.name(constraint))) marks.push(constraint);
      else this.copy(constraint);
    }
    this.postReady();
    // Constant cases go last: `total = 37.5` may be a rule on a sum whose terms are still to be defined.
    for (const term of this.conditional) if (this.hasVariableCase(term)) this.defineByCases(term);
    for (const term of this.conditional) this.defineByCases(term);
    this.refuseContinuous();
    for (const mark of marks) this.copyMark(mark);
    for (const output of source.outputs) target.model.outputs.push(this.outputOf(output));
    target.model.goal = this.goalOf(source.goal);
    return target.model;
  }

  private copy(constraint: number): void {
    const { constraints } = this.source;
    const copies = Array.from({ length: constraints.arity(constraint) }, (_, index) =>
      this.target.copy(constraints.argument(constraint, index)),
    );
    this.target.position = constraints.position(constraint);
    this.target.add(constraints.name(constraint), ...copies);
  }

  private copyMark(constraint: number): void {
    const { source, target } = this;
    const { constraints } = source;
    const given = Array.from({ length: constraints.arity(constraint) }, (_, index) =>
      constraints.argument(constraint, index),
    );
    const array = given.pop()!;
    const terms = isArray(array) ? [...constraints.arrayTerms(array)] : [];
    const units = terms.map((term) => this.unitOf(term) ?? [1, 1]);
    const arrays = [
      terms.map((term) => this.valueOf(term).term),
      ...[0, 1].map((part) => units.map((unit) => target.model.terms.integerConstant(unit[part]))),
    ];
    target.position = constraints.position(constraint);
    target.add(
      constraints.name(constraint),
      ...given.map((each) => target.copy(each)),
      ...arrays.map((each) => target.array(each)),
    );
  }

  private postReady(): void {
    const { calculations, others } = this;
    for (let [calculated, other] = [0, 0]; calculated < calculations.length || other < others.length;) {
      this.post(calculated < calculations.length ? calculations[calculated++] : others[other++]);
    }
    calculations.length = others.length = 0;
  }

  private enlist(constraint: number): void {
    const meaning = readFloatConstraint(this.source, constraint);
    const mentioned = meaning.kind === "calculation" ? [...meaning.operands, meaning.result] : meaning.operands;
    const unknowns = new Set(mentioned.filter((term) => this.isUnknown(term)));
    const pending = { constraint, meaning, unknowns, isPosted: false };
    for (const term of unknowns) if (!this.waiting.get(term)?.push(pending)) this.waiting.set(term, [pending]);
    this.wake(pending);
  }

  private wake(pending: Pending): void {
    if (pending.unknowns.size > 1 || pending.isPosted) return;
    (pending.meaning.kind === "calculation" ? this.calculations : this.others).push(pending);
  }

  private isFixed(term: Term): boolean {
    const { terms } = this.source;
    return terms.lower(term) === terms.upper(term);
  }

  private isUnknown(term: Term): boolean {
    return this.source.terms.type(term) === TermType.Float && !this.isFixed(term) && !this.scaled.has(term);
  }

  private valueOf(term: Term): Scaled {
    const { source, target } = this;
    if (source.terms.type(term) !== TermType.Float) return { term: target.copy(term), unit: ONE };
    return this.scaled.get(term) ?? target.constant(target.fraction(source.terms.lower(term)));
  }

  /** Posts a constraint without unknowns, or one that defines its only unknown. Any other goes on waiting. */
  private post(pending: Pending): void {
    const { target } = this;
    const { constraint, meaning } = pending;
    if (pending.isPosted) return;
    const unknown = [...pending.unknowns].at(0);
    if (unknown !== undefined && meaning.condition) return void this.conditional.add(unknown);
    const condition = meaning.condition && { ...meaning.condition, term: target.copy(meaning.condition.term) };
    this.onBehalfOf(constraint, unknown, () => {
      if (unknown === undefined) this.check(constraint, meaning, condition);
      else {
        const value = this.definition(constraint, meaning, unknown);
        if (!value) return;
        pending.isPosted = true;
        this.define(unknown, value);
      }
      pending.isPosted = true;
    });
  }

  /** Gives what `post` adds the constraint's position and the name of the float that is being defined. */
  private onBehalfOf(constraint: number, defined: Term | undefined, post: () => void): void {
    const { source, target } = this;
    target.position = source.constraints.position(constraint);
    target.name = defined === undefined ? "a float" : source.terms.name(defined)!;
    try {
      post();
    } catch (error) {
      throw error instanceof TooFine ? this.refusals.tooFine(constraint) : error;
    }
  }

  private check(constraint: number, meaning: FloatConstraint, condition?: Condition): void {
    const { target } = this;
    if (meaning.kind === "comparison") {
      const { summands, limit } = this.sumOf(meaning);
      target.compare(summands, meaning.relation, limit, condition);
    } else if (meaning.kind === "calculation") {
      const { summands, limit } = this.sumOf({ coefficients: [-1], operands: [meaning.result], limit: 0 });
      target.compare([[ONE, this.calculate(constraint, meaning)], ...summands], "eq", limit, condition);
    } else {
      const value = this.valueOf(meaning.operands[0]);
      if (!condition) return target.restrict(value, meaning.ranges);
      const members = target.model.terms.setConstant(target.setInUnits(meaning.ranges, value.unit));
      target.add(`set_in${condition.suffix}`, value.term, members, condition.term);
    }
  }

  private definition(constraint: number, meaning: FloatConstraint, unknown: Term): Scaled | undefined {
    if (meaning.kind === "membership") return this.oneOf(meaning);
    if (meaning.kind === "comparison") return meaning.relation === "eq" ? this.solve(meaning, unknown) : undefined;
    return meaning.operands.includes(unknown) ? undefined : this.calculate(constraint, meaning);
  }

  private define(term: Term, value: Scaled): void {
    const { terms } = this.source;
    this.scaled.set(term, value);
    this.target.restrict(value, [[terms.lower(term), terms.upper(term)]]);
    for (const pending of this.waiting.get(term) ?? []) {
      pending.unknowns.delete(term);
      this.wake(pending);
    }
    this.waiting.delete(term);
  }

  /** The equations under conditions in which the float is the only unknown. */
  private casesOf(term: Term): (Pending & { meaning: Comparison })[] {
    return (this.waiting.get(term) ?? []).filter(
      (pending): pending is Pending & { meaning: Comparison } =>
        pending.unknowns.size === 1 &&
        pending.meaning.condition !== undefined &&
        pending.meaning.kind === "comparison" &&
        pending.meaning.relation === "eq" &&
        this.coefficientOf(pending.meaning, term).sign !== 0,
    );
  }

  private hasVariableCase(term: Term): boolean {
    return this.casesOf(term).some(({ meaning }) =>
      meaning.operands.some((each) => each !== term && !this.isFixed(each)),
    );
  }

  /** A float that always equals one of several values takes only the multiples of their common unit. */
  private defineByCases(term: Term): void {
    const { target, instrumentation } = this;
    this.conditional.delete(term);
    const cases = this.casesOf(term);
    if (cases.length === 0) return;
    const conditions = cases.map(({ meaning }) => meaning.condition!.term);
    if (!instrumentation && !(this.cases ??= new Cases(this.source)).areExhaustive(conditions)) return;
    this.onBehalfOf(cases[0].constraint, term, () => {
      const { terms, unit } = target.align(cases.map(({ meaning }) => this.solve(meaning, term)!));
      this.define(term, { term: target.variable(instrumentation ? [-Infinity, Infinity] : target.hull(terms)), unit });
    });
    this.postReady();
  }

  private calculate(constraint: number, { operands, calculate }: Calculation): Scaled {
    const values = operands.map((term) => this.valueOf(term));
    const result = calculate(this.target, values);
    if (!result) throw this.refusals.nonlinear(constraint, operands);
    return result;
  }

  /** The sum without `omitted`. A lone constant, as in `float_le(x, 0.3)`, becomes the limit. */
  private sumOf(
    { coefficients, operands, limit }: Pick<Comparison, "coefficients" | "operands" | "limit">,
    omitted?: Term,
  ): { summands: Summand[]; limit: number } {
    const fixed = operands.flatMap((term, index) => (this.isFixed(term) ? [index] : []));
    const lone = limit === 0 && fixed.length === 1 && Math.abs(coefficients[fixed[0]]) === 1 ? fixed[0] : -1;
    const summands = operands.flatMap((term, index): Summand[] =>
      index === lone || term === omitted ? [] : [[this.target.fraction(coefficients[index]), this.valueOf(term)]],
    );
    return { summands, limit: lone < 0 ? limit : -coefficients[lone] * this.source.terms.lower(operands[lone]) };
  }

  private coefficientOf({ coefficients, operands }: Comparison, term: Term): Fraction {
    return coefficients
      .filter((_, index) => operands[index] === term)
      .reduce((total, coefficient) => total.plus(this.target.fraction(coefficient)), ZERO);
  }

  private solve(equation: Comparison, unknown: Term): Scaled | undefined {
    const { target } = this;
    const own = this.coefficientOf(equation, unknown);
    if (own.sign === 0) return undefined;
    const { summands, limit } = this.sumOf(equation, unknown);
    const moved = summands.map(([coefficient, value]): Summand => [coefficient.over(own.negated()), value]);
    return target.sum(moved, target.fraction(limit).over(own));
  }

  /** A domain of single values, such as `{7.5, 8.0}`, is no continuum. */
  private oneOf({ ranges }: Membership): Scaled | undefined {
    const { target } = this;
    if (ranges.some(([low, high]) => low !== high)) return undefined;
    const { unit } = target.align(ranges.map(([value]) => target.constant(target.fraction(value))));
    const value = { term: target.variable([-Infinity, Infinity]), unit };
    target.restrict(value, ranges);
    return value;
  }

  /** A float that nothing uses needs only a value to take. */
  private refuseContinuous(): void {
    const { terms, outputs, goal } = this.source;
    const { positions } = this.declarations;
    const shown = new Set([goal.objective?.term, ...outputs.flatMap((output) => [...output.terms])]);
    const unknowns = [...positions.keys()].filter((term) => this.isUnknown(term));
    const used = unknowns.filter((term) => this.waiting.has(term) || shown.has(term));
    if (used.length > 0) throw this.refusals.continuous(used, positions);
    if (unknowns.some((term) => terms.lower(term) > terms.upper(term))) this.target.compare([], "eq", 1);
  }

  private unitOf(term: Term): Unit | undefined {
    if (this.source.terms.type(term) !== TermType.Float) return undefined;
    const { numerator, denominator } = this.valueOf(term).unit;
    return numerator === 0n ? [1, 1] : [Number(numerator), Number(denominator)];
  }

  private outputOf(output: Output): Output {
    const terms = output.terms.map((term) => this.valueOf(term).term);
    const units = Array.from(output.terms, (term) => this.unitOf(term));
    return { ...output, terms, ...(units.some(Boolean) && { units: units.map((unit) => unit ?? [1, 1]) }) };
  }

  private goalOf({ objective, annotations, position }: Goal): Goal {
    return {
      objective: objective && {
        direction: objective.direction,
        term: this.valueOf(objective.term).term,
        unit: this.unitOf(objective.term),
      },
      annotations: annotations.map((annotation) => this.annotationOf(annotation)),
      position,
    };
  }

  /** Units are positive, so a search on the integers keeps the order of the floats. */
  private annotationOf(annotation: Annotation): Annotation {
    const { terms } = this.source;
    const isNumber = (term: Term): boolean => terms.type(term) === TermType.Float && terms.isConstant(term);
    switch (annotation.kind) {
      case "term": {
        const { term } = annotation;
        if (isNumber(term)) return { kind: "float", value: terms.lower(term) };
        return { kind: "term", term: this.isUnknown(term) ? this.target.integer(0) : this.valueOf(term).term };
      }
      case "terms": {
        const known = annotation.terms.filter((term) => !this.isUnknown(term));
        return { kind: "terms", terms: known.map((term) => this.valueOf(term).term) };
      }
      case "list":
        return { kind: "list", items: annotation.items.map((item) => this.annotationOf(item)) };
      case "call": {
        const items = annotation.arguments.map((item) => this.annotationOf(item));
        if (annotation.name !== "float_search") return { ...annotation, arguments: items };
        // The second argument is a precision.
        return { kind: "call", name: "int_search", arguments: items.filter((_, index) => index !== 1) };
      }
      default:
        return annotation;
    }
  }
}
