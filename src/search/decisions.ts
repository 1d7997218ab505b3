import { variableOf } from "../engine/literal.js";
import { type Term, TermType } from "../model/term-store.js";
import { PostedStretches } from "../stretch/native/post.js";
import { membersOf } from "../support/integer-set.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { IntegerSubject } from "./branching/subject.js";
import type { Problem } from "./problem.js";

export interface Cell {
  readonly variable: IntegerVariable;
  readonly position: number;
}

/** The decision variables of a model, laid out along its stretch constraints. No variable stands in it twice. */
export interface Grid {
  /** One row for each sequence, without its constants. */
  readonly rows: readonly (readonly Cell[])[];
  readonly width: number;
  /** The decision variables that belong to no sequence. */
  readonly others: readonly IntegerVariable[];
}

/**
 * A sequence often holds only a trait of each decision, such as "is at work". Its cell is then the variable among
 * `decisions` whose literal that is.
 */
export function gridOf({ model, builder, bindings }: Problem, decisions: Iterable<Term>): Grid {
  const unplaced = new Set<IntegerVariable>();
  for (const term of decisions) {
    if (model.terms.type(term) !== TermType.Set && !bindings.integer(term).isConstant)
      unplaced.add(bindings.integer(term));
  }
  const stretches = builder.shared(PostedStretches).all;
  const owners = new Map<number, IntegerVariable>();
  if (
    stretches.some(({ variables }) => variables.some((variable) => !variable.isConstant && !unplaced.has(variable)))
  ) {
    for (const variable of unplaced) {
      const values = variable.isSmall ? membersOf(variable.domain).map((value) => variable.equals(value)) : [];
      for (const literal of [...values, ...variable.membershipLiterals()]) owners.set(variableOf(literal), variable);
    }
  }

  const placed = new Set<IntegerVariable>();
  const rows = stretches.map(({ variables, lanes }) =>
    variables.flatMap((own, position) => {
      const variable = unplaced.has(own) ? own : (owners.get(variableOf(lanes[0].boundaries.members[position])) ?? own);
      if (own.isConstant || placed.has(variable)) return [];
      placed.add(variable);
      return [{ variable, position }];
    }),
  );
  return {
    rows: rows.filter((row) => row.length > 0),
    width: stretches.reduce((width, { variables }) => Math.max(width, variables.length), 0),
    others: [...unplaced].filter((variable) => !placed.has(variable)),
  };
}

/** The letter of each cell of the structure, by row and position. */
export type Letters = readonly ArrayLike<number>[];

/** Where a decision lies, as neighbourhoods see it. */
export interface Place {
  readonly decision: number;
  readonly row: number;
  readonly position: number;
}

/**
 * The variables whose values make a solution what it is, numbered from 0. Those of the structure's cells come first,
 * row by row.
 */
export class Decisions {
  readonly subjects: IntegerSubject[] = [];
  readonly onGrid: Place[] = [];

  /** At the root. */
  constructor(private readonly problem: Problem) {
    problem.structure?.rows.forEach(({ cells }, row) =>
      cells.forEach(({ decisions }, position) => {
        for (const term of decisions)
          this.onGrid.push({ decision: this.add(problem.bindings.integer(term)), row, position });
      }),
    );
  }

  /** At the root, before the incumbent is made. */
  add(variable: IntegerVariable): number {
    return this.subjects.push(new IntegerSubject(this.problem.engine, variable, "bounds")) - 1;
  }

  /** The values of the decisions on the grid. */
  valuesOf(letters: Letters): Float64Array {
    const result = new Float64Array(this.onGrid.length);
    let next = 0;
    this.problem.structure?.rows.forEach(({ cells }, row) =>
      cells.forEach(({ decisions: { length }, values }, position) => {
        for (let index = 0; index < length; index++) result[next++] = values[letters[row][position] * length + index];
      }),
    );
    return result;
  }

  /** The values must be those of a solution. */
  lettersOf(solution: Float64Array): Int32Array[] {
    let first = 0;
    return (this.problem.structure?.rows ?? []).map(({ cells }) =>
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
