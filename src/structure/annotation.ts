// The `roster_grid` annotation of the solve item. mzn-lib/portable/roster_grid.mzn declares it.
import type { Annotation, Model } from "../model/model.js";
import { TermType } from "../model/term-store.js";
import { InputError } from "../support/input-error.js";

/** The name in FlatZinc, where arrays are flat: its arguments are the array, its shape and the two axes. */
export const GRID_ANNOTATION = "fzn_roster_grid";

/** Axes count from 0. */
export interface AnnotatedArray {
  readonly terms: Int32Array;
  readonly shape: readonly number[];
  readonly rowAxis?: number;
  readonly positionAxis: number;
}

/** Throws an `InputError` if the annotation is used wrongly. */
export function annotatedArrayOf({ terms, goal }: Model): AnnotatedArray | undefined {
  const refuse = (cause: string): never => {
    throw new InputError(`roster_grid: ${cause}`, goal.position);
  };
  const calls = goal.annotations.flatMap(argumentListsOf);
  if (calls.length === 0) return undefined;
  if (calls.length > 1) refuse(`a model has one roster, but ${calls.length} are named`);
  const [array, ...numbers] = calls[0].map((item) =>
    item.kind === "terms" ? item.terms : item.kind === "term" ? Int32Array.of(item.term) : undefined,
  );
  const isFixed = (list?: Int32Array): boolean =>
    list?.every((term) => terms.isConstant(term) && terms.type(term) === TermType.Integer) ?? false;
  if (
    !array ||
    numbers.length !== 3 ||
    !numbers.every(isFixed) ||
    numbers.slice(1).some((list) => list!.length !== 1)
  ) {
    refuse(
      "it takes an array of variables, the length of each of its axes, the axis of the rows and that of the positions",
    );
  }
  const [shape, [row], [position]] = numbers.map((list) => Array.from(list!, (term) => terms.lower(term)));
  if (array!.some((term) => terms.type(term) === TermType.Set)) refuse("the roster must hold integers or Booleans");
  if (shape.some((extent) => extent < 0) || shape.reduce((size, extent) => size * extent, 1) !== array!.length) {
    refuse(`an array of ${array!.length} variables does not have the shape ${shape.join(" × ")}`);
  }
  const axes = `the array's axes are 1..${shape.length}`;
  if (position < 1 || position > shape.length) refuse(`the positions are on axis ${position}, but ${axes}`);
  if (row < 0 || row > shape.length) refuse(`the rows are on axis ${row}, but ${axes}, and 0 means a single row`);
  if (row === position) refuse(`the rows and the positions are both on axis ${row}`);
  return { terms: array!, shape, rowAxis: row === 0 ? undefined : row - 1, positionAxis: position - 1 };
}

/** It may stand anywhere, also inside `seq_search`. */
function argumentListsOf(annotation: Annotation): (readonly Annotation[])[] {
  if (annotation.kind === "list") return annotation.items.flatMap(argumentListsOf);
  if (annotation.kind !== "call") return [];
  return annotation.name === GRID_ANNOTATION ? [annotation.arguments] : annotation.arguments.flatMap(argumentListsOf);
}
