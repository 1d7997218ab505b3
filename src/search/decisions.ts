import { type Term, TermType } from "../model/term-store.js";
import type { Row } from "../structure/structure.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { IntegerSubject } from "./branching/subject.js";
import type { Problem } from "./problem.js";

/** The letter of each cell of the structure, by row and position. */
export type Letters = readonly ArrayLike<number>[];

/** Where a decision lies, as neighbourhoods see it. */
export interface Place {
  readonly decision: number;
  readonly row: number;
  readonly position: number;
}

/** The variable of one of a cell's decisions. */
export function decisionVariable({ structure, bindings, builder }: Problem, decision: Term): IntegerVariable {
  const membership = structure?.memberships?.get(decision);
  if (!membership) return bindings.integer(decision);
  return builder.indicator(bindings.set(membership.set).contains(membership.member));
}

/**
 * The variables whose values make a solution what it is, numbered from 0. Those of the rows' cells come first. They
 * are built when first asked for, which must be at the root.
 */
export class Decisions {
  private built: IntegerSubject[] | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly rows: readonly Row[],
  ) {}

  get subjects(): IntegerSubject[] {
    return (this.built ??= this.rows
      .flatMap(({ cells }) => cells.flatMap(({ decisions }) => decisions))
      .map((term) => new IntegerSubject(this.problem.engine, decisionVariable(this.problem, term), "bounds")));
  }

  /** The places of the cells' decisions. */
  onGrid(): Place[] {
    let decision = 0;
    return this.rows.flatMap(({ cells }, row) =>
      cells.flatMap(({ decisions }, position) => decisions.map(() => ({ decision: decision++, row, position }))),
    );
  }

  /** Before the incumbent is made: adds variables, each as a row of its own. A set's members are its decisions. */
  addOffGrid(terms: readonly Term[]): Place[] {
    const { model, bindings, builder, engine } = this.problem;
    const variablesOf = (term: Term): IntegerVariable[] =>
      model.terms.type(term) === TermType.Set
        ? Array.from(bindings.set(term).literals, (literal) => builder.indicator(literal))
        : [bindings.integer(term)];
    return terms.flatMap((term, row) =>
      variablesOf(term).map((variable) => {
        const decision = this.subjects.push(new IntegerSubject(engine, variable, "bounds")) - 1;
        return { decision, row, position: 0 };
      }),
    );
  }

  /** The values of the cells' decisions. */
  valuesOf(letters: Letters): Float64Array {
    const result = new Float64Array(this.subjects.length);
    let next = 0;
    this.rows.forEach(({ cells }, row) =>
      cells.forEach(({ decisions: { length }, values }, position) => {
        for (let index = 0; index < length; index++) result[next++] = values[letters[row][position] * length + index];
      }),
    );
    return result.subarray(0, next);
  }

  /** The values must be those of a solution. */
  lettersOf(solution: Float64Array): Int32Array[] {
    let first = 0;
    return this.rows.map(({ cells }) =>
      Int32Array.from(cells, ({ decisions, letterCount, values }) => {
        const matches = (letter: number): boolean =>
          decisions.every((_, index) => values[letter * decisions.length + index] === solution[first + index]);
        let letter = 0;
        while (letter < letterCount - 1 && !matches(letter)) letter++;
        first += decisions.length;
        return letter;
      }),
    );
  }
}
