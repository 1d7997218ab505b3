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
const NONE = -1;
export const SEVERAL = -2;

const CONSTRAINTS_PER_PAUSE = 4096;
/**
 * A loose variable is sought behind this many definitions, of this many inputs each, and this many other loose ones.
 */
const DEEPEST_LOOSE = 3;
const WIDEST_LOOSE = 4;
const MOST_ROUNDS = 8;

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

/** The row or the position that some terms depend on together. */
export function reachOf(places: Int32Array, terms: readonly Term[]): number {
  return terms.reduce((all, term) => joined(all, places[term]), NONE);
}

function joined(left: number, right: number): number {
  return left === NONE || left === right ? right : right === NONE ? left : SEVERAL;
}

/**
 * `plain` is the model with all its switches on. If costs are to be placed, `totals` are the variables that add them
 * up, whose constraints say nothing of rows. Otherwise it is the switches that are placed.
 */
export function* readReach(
  marked: MarkedModel,
  plain: Specialised,
  decisions: readonly Decision[],
  totals?: ReadonlySet<Term>,
): Task<Reach> {
  const { model, defined } = marked;
  const rows = new Int32Array(model.terms.count).fill(NONE);
  const positions = rows.slice();
  const grid = yield* findGrid({ ...plain, goal: model.goal }, decisions, totals !== undefined);
  const rowNames = grid?.rowAxis === undefined ? [] : grid.roster.axes[grid.rowAxis].indices;
  const reach = { rowNames, rows, positions };
  if (!grid) return reach;
  for (const decision of decisions) placeCells(grid, decision, rows, positions);

  const { definitions, relations } = yield* sortConstraints(model, (constraint) => defined[constraint]);
  const rules = totals
    ? (yield* sortConstraints(plain, (constraint) => defined[plain.origins[constraint]])).relations
    : relations;
  yield* spread(
    reach,
    definitions,
    rules.filter((variables) => !variables.some((term) => totals?.has(term))),
  );
  return reach;
}

/** The inputs of each defined variable, and the variables of each other constraint. */
function* sortConstraints(
  model: Model,
  definedBy: (constraint: number) => Term,
): Task<{ definitions: Map<Term, Term[]>; relations: Term[][] }> {
  const definitions = new Map<Term, Term[]>();
  const relations: Term[][] = [];
  for (let constraint = 0; constraint < model.constraints.count; constraint++) {
    if (constraint % CONSTRAINTS_PER_PAUSE === 0) yield "paused";
    if (isMark(model.constraints.name(constraint))) continue;
    const variables = termsOf(model, constraint).filter((term) => !model.terms.isConstant(term));
    const inputs = variables.filter((term) => term !== definedBy(constraint));
    if (inputs.length === variables.length) relations.push(variables);
    else definitions.set(definedBy(constraint), inputs);
  }
  return { definitions, relations };
}

/**
 * A defined variable depends on its inputs. A *loose* one, which is neither defined nor a cell, depends on the
 * relations that it is in: a switch, a slack, the result of an `if`. It is placed once, by the relations that are
 * placed first, since later ones rather use it than determine it.
 */
function* spread({ rows, positions }: Reach, definitions: Map<Term, Term[]>, relations: readonly Term[][]): Task {
  const join = (term: Term, row: number, position: number): boolean => {
    const [oldRow, oldPosition] = [rows[term], positions[term]];
    [rows[term], positions[term]] = [joined(oldRow, row), joined(oldPosition, position)];
    return rows[term] !== oldRow || positions[term] !== oldPosition;
  };
  const unplacedBehind = (term: Term, depth: number): Term[] => {
    const inputs = definitions.get(term);
    if (!inputs) return rows[term] === NONE ? [term] : [];
    return depth < DEEPEST_LOOSE && inputs.length <= WIDEST_LOOSE
      ? inputs.flatMap((input) => unplacedBehind(input, depth + 1))
      : [];
  };
  for (const term of definitions.keys()) if (rows[term] !== NONE) definitions.delete(term);

  for (let round = 0; ; round++) {
    for (let changed = true; changed; yield "paused") {
      changed = false;
      for (const [term, inputs] of definitions)
        changed = join(term, reachOf(rows, inputs), reachOf(positions, inputs)) || changed;
    }
    const findings = relations.flatMap((variables) => {
      const [row, position] = [reachOf(rows, variables), reachOf(positions, variables)];
      const loose = row === NONE ? [] : variables.flatMap((term) => unplacedBehind(term, 0));
      return loose.map((term) => ({ term, row, position }));
    });
    if (findings.length === 0 || round === MOST_ROUNDS) return;
    for (const { term, row, position } of findings) join(term, row, position);
  }
}

/** Where the structure layer finds no rows, the largest array is taken to be rows by positions. */
function* findGrid(plain: Model, decisions: readonly Decision[], hasSolution: boolean): Task<Grid | undefined> {
  const structure = hasSolution ? yield* paced(readStructure(plain)) : undefined;
  const found = structure?.array ?? (yield* paced(likeliestArrayOf(plain)));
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
