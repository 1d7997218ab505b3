// Which rows and positions of the roster each variable depends on.
import type { Model } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import { likeliestArrayOf, readStructure } from "../structure/index.js";
import { coordinatesOf, type Decision } from "./decisions.js";
import type { LoopValue } from "./explanation.js";
import { isMark, type MarkedModel } from "./marks.js";
import { paced, type Task } from "./pace.js";
import { type Specialised, termsOf } from "./specialise.js";

/** Where a row or a position is asked for. */
export const NONE = -1;
export const SEVERAL = -2;

const CONSTRAINTS_PER_PAUSE = 4096;

export interface Reach {
  /** The names of the rows. Empty unless the roster has two dimensions or more. */
  readonly rowNames: readonly LoopValue[];
  /** By term: an index from 0, `NONE` or `SEVERAL`. */
  readonly rows: Int32Array;
  readonly positions: Int32Array;
}

interface Grid {
  readonly roster: Decision;
  readonly rowAxis?: number;
  readonly positionAxis: number;
}

export function joined(left: number, right: number): number {
  return left === NONE || left === right ? right : right === NONE ? left : SEVERAL;
}

/**
 * `plain` is the model with all its switches on. A slack shows its rows only there, and only there is it sought if
 * the `totals` are given: the variables that add up costs, and whose constraints therefore say nothing of rows.
 */
export function* readReach(
  { model, defined }: MarkedModel,
  plain: Specialised,
  decisions: readonly Decision[],
  totals?: ReadonlySet<Term>,
): Task<Reach> {
  const rows = new Int32Array(model.terms.count).fill(NONE);
  const positions = rows.slice();
  const grid = yield* findGrid({ ...plain, goal: model.goal }, decisions);
  const rowNames = grid?.rowAxis === undefined ? [] : grid.roster.axes[grid.rowAxis].indices;
  const reach = { rowNames, rows, positions };
  if (!grid) return reach;
  for (const decision of decisions) placeCells(grid, decision, rows, positions);
  const isCell = rows.map((row) => Number(row !== NONE));
  yield* spread(reach, isCell, model, defined, totals);
  if (totals)
    yield* spread(
      reach,
      isCell,
      plain,
      Int32Array.from(plain.origins, (origin) => defined[origin] ?? -1),
      totals,
    );
  return reach;
}

/**
 * A defined variable depends on what its definition mentions. Any other that is not a cell, such as a switch or a
 * slack, depends on the constraints that it is in.
 */
function* spread(
  { rows, positions }: Reach,
  isCell: Int32Array,
  model: Model,
  defined: Int32Array,
  totals?: ReadonlySet<Term>,
): Task {
  const { terms, constraints } = model;
  const isDefined = new Uint8Array(terms.count);
  for (const term of defined) if (term >= 0) isDefined[term] = 1;
  for (let changed = true; changed;) {
    changed = false;
    for (let constraint = 0; constraint < constraints.count; constraint++) {
      if (constraint % CONSTRAINTS_PER_PAUSE === 0) yield "paused";
      if (isMark(constraints.name(constraint))) continue;
      const variables = termsOf(model, constraint).filter((term) => !terms.isConstant(term));
      const isDefinition = variables.includes(defined[constraint]);
      if (!isDefinition && variables.some((term) => totals?.has(term))) continue;
      const row = variables.reduce((all, term) => joined(all, rows[term]), NONE);
      const position = variables.reduce((all, term) => joined(all, positions[term]), NONE);
      const dependents = isDefinition ? [defined[constraint]] : variables.filter((term) => !isDefined[term]);
      for (const term of dependents) {
        const [newRow, newPosition] = [joined(rows[term], row), joined(positions[term], position)];
        if (isCell[term] || (rows[term] === newRow && positions[term] === newPosition)) continue;
        [rows[term], positions[term], changed] = [newRow, newPosition, true];
      }
    }
  }
}

/** Where the structure layer finds no rows, the largest array is taken to be rows by positions. */
function* findGrid(plain: Model, decisions: readonly Decision[]): Task<Grid | undefined> {
  const found = (yield* paced(readStructure(plain)))?.array ?? (yield* paced(likeliestArrayOf(plain)));
  const named = decisions.find(({ name }) => name === found?.name);
  if (named && found?.rowAxis !== undefined && named.axes[found.rowAxis].indices.length > 1)
    return { ...found, roster: named };
  const arrays = decisions.filter(({ axes }) => axes.length > 0);
  const [roster] = arrays.sort((left, right) => right.terms.length - left.terms.length);
  return roster && (roster.axes.length > 1 ? { roster, rowAxis: 0, positionAxis: 1 } : { roster, positionAxis: 0 });
}

/** Another array has cells too if it is declared over the roster's rows, as a role beside a shift is. */
function placeCells(
  { roster, rowAxis, positionAxis }: Grid,
  decision: Decision,
  rows: Int32Array,
  positions: Int32Array,
): void {
  const matching = (axis: number): number =>
    decision === roster ? axis : decision.axes.findIndex(({ indexSet }) => indexSet === roster.axes[axis].indexSet);
  const [rowAt, positionAt] = [rowAxis === undefined ? undefined : matching(rowAxis), matching(positionAxis)];
  if ((rowAt ?? positionAt) < 0) return;
  decision.terms.forEach((value, element) => {
    const coordinates = coordinatesOf(decision, element);
    for (const term of [value, decision.present?.[element] ?? value]) {
      rows[term] = rowAt === undefined ? 0 : coordinates[rowAt];
      positions[term] = positionAt < 0 ? SEVERAL : coordinates[positionAt];
    }
  });
}
