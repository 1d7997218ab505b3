import type { Engine } from "../../engine/engine.js";
import { type Literal, negated, NO_LITERAL, not, variableOf, type View } from "../../engine/literal.js";
import { type IntegerSet, intersection, membersOf, rangeSet, setOf, sizeOf } from "../../support/integer-set.js";
import { BinaryVariable } from "../../variables/binary-variable.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { SetVariable } from "../../variables/set-variable.js";
import { towards } from "./brancher.js";

/** What a choice needs to be able to decide: only bounds, splits, or any value. */
export type Access = "bounds" | "splits" | "values";

/** A variable as search sees it. The "values" of a set are its undecided members. */
export interface Subject {
  isFixed(): boolean;
  size(): number;
  lower(): number;
  upper(): number;
  current(): IntegerSet;
  /** An unassigned literal for taking a current value. */
  take(value: number): Literal;
  /** An unassigned literal for staying at or below a value from `lower` up to, but not including, `upper`. */
  split(value: number): Literal;
  /** Its recent part in conflicts. */
  activity(): number;
}

export class IntegerSubject implements Subject {
  readonly view: View | undefined;
  /** Set once many single values of a wide domain have failed. Splitting at a value can refute a whole range. */
  private splitsOnly = false;

  /** Builds, at the root, the literals that decisions will need. */
  constructor(
    private readonly engine: Engine,
    readonly variable: IntegerVariable,
    access: Access,
  ) {
    const { isSmall } = variable;
    const needsView = !isSmall || (access === "splits" && !(variable instanceof BinaryVariable));
    this.view = needsView && !variable.isConstant ? variable.view() : variable.existingView();
    if (isSmall && (this.view === undefined || access === "values")) variable.buildValueLiterals();
  }

  isFixed(): boolean {
    return this.view === undefined ? this.lower() === this.upper() : this.engine.bounds.isFixed(this.view);
  }

  size(): number {
    return this.variable.size();
  }

  lower(): number {
    return this.variable.lower();
  }

  upper(): number {
    return this.variable.upper();
  }

  current(): IntegerSet {
    return this.variable.current();
  }

  take(value: number): Literal {
    if (this.view !== undefined && value === this.lower()) return this.split(value);
    if (this.view !== undefined && value === this.upper()) return this.engine.bounds.literals.obtain(this.view, value);
    this.splitsOnly ||= this.hasManyFailedValues();
    return this.splitsOnly ? this.split(value) : this.variable.equals(value);
  }

  private hasManyFailedValues(): boolean {
    const size = this.size();
    if (size < this.engine.tuning.wideDomain) return false;
    const bounded = intersection(this.variable.domain, rangeSet(this.lower(), this.upper()));
    return sizeOf(bounded) - size >= this.engine.tuning.mostFailedValues;
  }

  split(value: number): Literal {
    if (this.view === undefined) return this.variable.equals(this.lower());
    return this.engine.bounds.literals.obtain(negated(this.view), 0 - value);
  }

  /** A step towards a possible value of an unfixed variable, which builds nothing permanent. */
  approach(value: number): Literal {
    return this.view === undefined ? this.variable.equals(value) : towards(this.engine, this.view, value);
  }

  /** Gives the variable a value on the current level, without propagating; false if it is ruled out already. */
  assume(value: number): boolean {
    const { engine, view } = this;
    if (view !== undefined) return engine.assumeBound(view, value) && engine.assumeBound(negated(view), 0 - value);
    const literal = this.variable.equals(value);
    if (engine.isUnassigned(literal)) engine.assume(literal);
    return engine.isTrue(literal);
  }

  activity(): number {
    const { engine, variable, view } = this;
    if (view === undefined)
      return totalActivity(
        engine,
        membersOf(variable.domain).map((value) => variable.equals(value)),
      );
    const ladder: Literal[] = [];
    for (let rung = 0; engine.bounds.literals.literalAt(view, rung) !== NO_LITERAL; rung++) {
      ladder.push(engine.bounds.literals.literalAt(view, rung));
    }
    return totalActivity(engine, ladder);
  }
}

export class SetSubject implements Subject {
  constructor(
    private readonly engine: Engine,
    private readonly set: SetVariable,
  ) {}

  isFixed(): boolean {
    return !this.set.literals.some((literal) => this.engine.isUnassigned(literal));
  }

  size(): number {
    return this.undecided().length;
  }

  lower(): number {
    return this.set.members[this.set.literals.findIndex((literal) => this.engine.isUnassigned(literal))];
  }

  upper(): number {
    return this.set.members[this.set.literals.findLastIndex((literal) => this.engine.isUnassigned(literal))];
  }

  current(): IntegerSet {
    return setOf(this.undecided());
  }

  take(value: number): Literal {
    return this.set.contains(value);
  }

  /** Leaves out the greatest undecided member. */
  split(): Literal {
    return not(this.set.contains(this.upper()));
  }

  activity(): number {
    return totalActivity(this.engine, this.set.literals);
  }

  private undecided(): number[] {
    return this.set.members.filter((_, index) => this.engine.isUnassigned(this.set.literals[index]));
  }
}

function totalActivity({ activity }: Engine, literals: readonly Literal[]): number {
  return literals.reduce((total, literal) => total + activity.recency(variableOf(literal)), 0);
}
