import { type Literal, not } from "../engine/literal.js";
import { InputError } from "../support/input-error.js";
import { contains, setOf } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { type Definitions, relation } from "./definition.js";

type Row = readonly number[];

/**
 * Clauses on which unit propagation is domain consistent (Bacchus, CP 2007): a row implies its values, and a value
 * needs one of its rows. With two columns, a value of the other column stands for the row.
 */
export function postTable(builder: Builder, variables: readonly IntegerVariable[], allRows: readonly Row[]): void {
  const rows = possibleRows(variables, allRows);
  if (rows.length === 0) return builder.clause([]);
  variables.forEach((variable, column) => variable.restrict(setOf([...new Set(rows.map((row) => row[column]))])));
  const open = variables.flatMap((variable, column) => (variable.isConstant ? [] : [column]));
  if (open.length < 2) return;

  const literalsOf = (column: number): Literal[] => rows.map((row) => variables[column].equals(row[column]));
  if (open.length === 2) {
    const [left, right] = open.map(literalsOf);
    postSupports(builder, left, right);
    postSupports(builder, right, left);
    return;
  }
  const selectors = rows.map(() => builder.newLiteral());
  for (const column of open) {
    const values = literalsOf(column);
    values.forEach((value, row) => builder.clause([not(selectors[row]), value]));
    postSupports(builder, values, selectors);
  }
}

/** Each distinct literal of `values` needs one of the `supports` at the indices where it stands. */
export function postSupports(builder: Builder, values: readonly Literal[], supports: readonly Literal[]): void {
  const clauses = new Map<Literal, Literal[]>();
  values.forEach((value, index) => {
    if (!clauses.has(value)) clauses.set(value, [not(value)]);
    clauses.get(value)?.push(supports[index]);
  });
  for (const clause of clauses.values()) builder.clause(clause);
}

/** The distinct rows that lie within the domains and give a repeated variable one value. */
function possibleRows(variables: readonly IntegerVariable[], rows: readonly Row[]): Row[] {
  const lastColumns = new Map(variables.map((variable, column) => [variable, column]));
  const twins = variables.map((variable) => lastColumns.get(variable)!);
  const possible = rows.filter((row) =>
    row.every((value, column) => value === row[twins[column]] && contains(variables[column].domain, value)),
  );
  return possible.sort(compareRows).filter((row, index) => index === 0 || compareRows(possible[index - 1], row) < 0);
}

function compareRows(left: Row, right: Row): number {
  let column = 0;
  while (column < left.length - 1 && left[column] === right[column]) column++;
  return left[column] - right[column];
}

function reifyTable(builder: Builder, variables: readonly IntegerVariable[], rows: readonly Row[]): Literal {
  const matches = (row: Row): Literal => builder.allOf(row.map((value, column) => variables[column].equals(value)));
  return builder.anyOf(possibleRows(variables, rows).map(matches));
}

function rowsOf(entries: readonly number[], width: number): Row[] {
  if (width === 0) throw new InputError("a table needs at least one variable");
  if (entries.length % width !== 0) throw new InputError(`${entries.length} entries do not make rows of ${width}`);
  return Array.from({ length: entries.length / width }, (_, row) => entries.slice(row * width, (row + 1) * width));
}

function asIntegers(builder: Builder, literals: Literal[], entries: boolean[]): [IntegerVariable[], Row[]] {
  return [literals.map((literal) => builder.indicator(literal)), rowsOf(entries.map(Number), literals.length)];
}

export const tableConstraints: Definitions = {
  table_int: relation(
    ["var int[]", "int[]"],
    (builder, variables, entries) => reifyTable(builder, variables, rowsOf(entries, variables.length)),
    (builder, variables, entries) => postTable(builder, variables, rowsOf(entries, variables.length)),
  ),
  table_bool: relation(
    ["var bool[]", "bool[]"],
    (builder, literals, entries) => reifyTable(builder, ...asIntegers(builder, literals, entries)),
    (builder, literals, entries) => postTable(builder, ...asIntegers(builder, literals, entries)),
  ),
};
