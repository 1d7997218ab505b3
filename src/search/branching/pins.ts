import { type Literal, NO_LITERAL, not } from "../../engine/literal.js";
import { type Term, TermType } from "../../model/term-store.js";
import { contains } from "../../support/integer-set.js";
import type { Problem } from "../problem.js";
import type { Brancher } from "./brancher.js";
import { IntegerSubject } from "./subject.js";

/**
 * Variables, each with a value to steer it to. As a brancher it passes over the values that are no longer possible.
 * A set counts as its members' Booleans.
 */
export class Pins implements Brancher {
  readonly values: number[] = [];
  private readonly cursor: number;

  constructor(
    private readonly problem: Problem,
    readonly subjects: IntegerSubject[] = [],
  ) {
    this.cursor = problem.engine.words.allocate(1);
  }

  /** At the root. Without a `value`, `capture` is to give one. */
  add(term: Term, value?: Term): void {
    const { model, builder, bindings, engine } = this.problem;
    if (model.terms.type(term) !== TermType.Set) {
      this.subjects.push(new IntegerSubject(engine, bindings.integer(term), "bounds"));
      this.values.push(value === undefined ? 0 : model.terms.lower(value));
      return;
    }
    const { members, literals } = bindings.set(term);
    const wanted = value === undefined ? [] : model.terms.domain(value);
    literals.forEach((literal, index) => {
      this.subjects.push(new IntegerSubject(engine, builder.indicator(literal), "bounds"));
      this.values.push(contains(wanted, members[index]) ? 1 : 0);
    });
  }

  /** Takes the values of the solution that the engine holds. */
  capture(): void {
    for (let index = 0; index < this.subjects.length; index++) this.values[index] = this.subjects[index].lower();
  }

  /** Call after `capture` if a level is still open on which `next` was called. */
  rewind(): void {
    this.problem.engine.words.set(this.cursor, 0);
  }

  next(): Literal {
    const { subjects, values } = this;
    const { words } = this.problem.engine;
    let index = words.values[this.cursor];
    while (index < subjects.length && (subjects[index].isFixed() || !subjects[index].variable.allows(values[index])))
      index++;
    words.set(this.cursor, index);
    return index < subjects.length ? subjects[index].approach(values[index]) : NO_LITERAL;
  }

  /** The clause that some variable differs from its value. At the root. */
  difference(): Literal[] {
    return this.subjects.map(({ variable }, index) => not(variable.equals(this.values[index])));
  }
}
