// Reads a model as a roster: tries the likely grids, and on each gives every variable a form.
import type { Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { annotatedArrayOf } from "./annotation.js";
import { assemble } from "./assembly.js";
import { ReadingBudget, UNREADABLE } from "./budget.js";
import { builtinOf, Kind } from "./builtins.js";
import { CellDecisions } from "./decisions.js";
import { Diagrams } from "./diagrams.js";
import { Side, sideThrough } from "./estimates.js";
import { Evaluator } from "./evaluation.js";
import { type Form, Forms } from "./forms.js";
import { FreeVariables } from "./free-variables.js";
import { type Grid, gridsOf } from "./grid.js";
import { Alphabets } from "./letters.js";
import { Network, NO_CONSTRAINT } from "./network.js";
import { Reader } from "./reader.js";
import { type SequenceCall, sequenceCallOf } from "./sequences.js";
import { SpelledSets } from "./sets.js";
import type { RosterArray, Structure } from "./structure.js";

/** No technique works on whole rows that are longer. */
const LONGEST_ROW = 10_000;
const MOST_GRIDS = 5;
/** A model is no roster if more than this share of its constraints is residue, unless they are only a few. */
const RESIDUE_SHARE = 1 / 12;
const RESIDUE_SHARE_WITH_SEQUENCES = 1 / 3;
const TOLERATED_RESIDUE = 20;
/** Another grid is tried only if the best leaves more residue than this for each row. */
const RESIDUE_PER_ROW = 3;
const MOST_ROUNDS = 16;
/** How often variables may join the cells of one grid. */
const MOST_JOINS = 2;
const CONTRADICTION = new Error("the model has no solution");

/**
 * The structure of a model that the compiler has accepted. Undefined if it is no roster, if it plainly has no solution,
 * or if its cost is unbounded or too large to be exact. Pauses every few milliseconds of work. Throws an `InputError`
 * if the `roster_grid` annotation is used wrongly.
 */
export function* readStructure(model: Model): Generator<void, Structure | undefined> {
  const structure = yield* readOrRefute(model);
  return structure === "refuted" ? undefined : structure;
}

/** The same, but it tells a model that has no solution from one that it cannot read. */
export function* readOrRefute(model: Model): Generator<void, Structure | "refuted" | undefined> {
  try {
    const sets = SpelledSets.of(model);
    const structure = yield* readLikelyGrids(sets?.model ?? model);
    if (!sets || !structure) return structure;
    return { ...structure, residue: sets.originsOf(structure.residue), memberships: sets.memberships };
  } catch (error) {
    if (error !== CONTRADICTION) throw error;
    return "refuted";
  }
}

function* readLikelyGrids(model: Model): Generator<void, Structure | undefined> {
  const calls = yield* sequenceCallsOf(model);
  const sequences = Array.from(calls.values(), ({ sequence }) => sequence);
  const isAnnotated = annotatedArrayOf(model) !== undefined;
  if (sequences.some(({ length }) => length > LONGEST_ROW)) return undefined;
  if (!isAnnotated && sequences.length === 0 && !model.outputs.some(({ terms }) => terms.length > 1)) return undefined;
  if (!isAnnotated && sequences.length === 0 && hasTasksOrRoutes(model)) return undefined;
  const network = new Network(model);
  yield* network.connect();

  const isRoster = isAnnotated || Array.from(calls.values()).some(({ rules }) => rules);
  const share = calls.size > 0 ? RESIDUE_SHARE_WITH_SEQUENCES : RESIDUE_SHARE;
  let mostResidue = isAnnotated ? Infinity : Math.max(TOLERATED_RESIDUE, share * model.constraints.count);
  const budget = new ReadingBudget(network.variables.length, isRoster);
  let best: Structure | undefined;
  let tried = 0;
  for (const grid of gridsOf(network, sequences)) {
    yield;
    const structure = yield* readGrid(network, calls, budget, grid, mostResidue);
    if (structure && (!best || replaces(structure, best))) best = structure;
    if (++tried === MOST_GRIDS || budget.isExhausted) break;
    if (!best) continue;
    const isDoubtful = hasLooseCells(best);
    if (!isDoubtful && best.residue.length <= RESIDUE_PER_ROW * best.rows.length) break;
    mostResidue = isDoubtful ? best.residue.length : best.residue.length / 2;
  }
  return best;
}

function hasTasksOrRoutes({ constraints }: Model): boolean {
  return constraints.names.some((name) => /^(cumulative|disjunctive|circuit|subcircuit)/.test(builtinOf(name).stem));
}

/**
 * Whether a later reading, with no more residue, is better. Sequence constraints vouch for the rows that they lie
 * along.
 */
function replaces(later: Structure, earlier: Structure): boolean {
  const automataOf = ({ rows }: Structure): number => rows.reduce((count, { automata }) => count + automata.length, 0);
  if (automataOf(later) < automataOf(earlier)) return false;
  return !hasLooseCells(later) || later.residue.length < earlier.residue.length;
}

/** Whether most cells are Booleans that no rule ties together, which suggests that they belong to several cells. */
function hasLooseCells({ rows, array }: Structure): boolean {
  const cells = rows.flatMap((row) => row.cells);
  const loose = cells.filter(
    ({ decisions, letterCount }) => decisions.length > 1 && letterCount === 2 ** decisions.length,
  );
  return array !== undefined && array.shape.length > 2 && 2 * loose.length > cells.length;
}

/** The first guess at the roster's array. It is cheap, and there is one also for a model without a solution. */
export function* likeliestArrayOf(model: Model): Generator<void, RosterArray | undefined> {
  const sequences = Array.from((yield* sequenceCallsOf(model)).values(), ({ sequence }) => sequence);
  const network = new Network(model);
  yield* network.connect();
  for (const { array } of gridsOf(network, sequences)) if (array) return array;
  return undefined;
}

function* sequenceCallsOf(model: Model): Generator<void, Map<number, SequenceCall>> {
  const { constraints } = model;
  const calls = new Map<number, SequenceCall>();
  const isSequence = constraints.names.map((name) => builtinOf(name).kind === Kind.Sequence);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    const call = isSequence[constraints.nameIndex(constraint)] && sequenceCallOf(model, constraint);
    if (!call) continue;
    calls.set(constraint, call);
    yield;
  }
  return calls;
}

/** If variables without a form seem to be decisions of the cells, it reads again with them. */
function* readGrid(
  network: Network,
  calls: ReadonlyMap<number, SequenceCall>,
  budget: ReadingBudget,
  grid: Grid,
  mostResidue: number,
): Generator<void, Structure | undefined> {
  const decisions = new CellDecisions(network, grid, true);
  if (decisions.positionCount < 2 || decisions.positionCount > LONGEST_ROW) return undefined;
  if (mostResidue < Infinity && decisions.areTooFew) return undefined;
  const read = (own: CellDecisions, mayJoin: boolean): Generator<void, Structure | undefined> =>
    budget.reading(new Reading(network, calls, budget, grid, own, mostResidue).read(mayJoin));
  for (let joins = 0, count = -1; decisions.count > count; joins++) {
    count = decisions.count;
    const structure = yield* read(decisions, joins < MOST_JOINS);
    if (structure || budget.isExhausted) return structure;
  }
  const plain = new CellDecisions(network, grid, false);
  return plain.count < decisions.count ? yield* read(plain, false) : undefined;
}

/** One attempt, with one choice of decisions. It throws `UNREADABLE` to give up. */
class Reading {
  constructor(
    private readonly network: Network,
    private readonly calls: ReadonlyMap<number, SequenceCall>,
    private readonly budget: ReadingBudget,
    private readonly grid: Grid,
    private readonly decisions: CellDecisions,
    private readonly mostResidue: number,
  ) {}

  *read(mayJoin: boolean): Generator<void, Structure | undefined> {
    const { network, grid, decisions } = this;
    const { positionCount } = decisions;
    const diagrams = new Diagrams(this.budget);
    this.budget.spend((network.model.terms.count + network.model.constraints.count) / 4);
    const alphabets = new Alphabets(network.model.terms, diagrams, decisions.byCell);
    const withinCells = new Forms(diagrams, alphabets.slotCount, alphabets.slotCount);
    const reader = new Reader(network, withinCells, new Evaluator(network, diagrams), this.calls);
    alphabets.forEachDecision((term, form) => reader.assign(term, form, Side.Exact));
    yield* this.readReady(reader);

    const allCells = alphabets.list(withinCells.rules);
    const cells = grid.entries.map(({ length }, row) =>
      allCells.slice(row * positionCount, row * positionCount + length),
    );
    const letterCounts = cells.map((row) => row.map(({ letterCount }) => letterCount));
    const forms = new Forms(diagrams, positionCount, 1);
    yield* reader.spell(forms, letterCounts, alphabets.translate);
    yield* this.readReady(reader);
    if (!(yield* this.settleFreeVariables(reader, mayJoin))) return undefined;

    const parts = yield* assemble(forms, cells, reader.sequences!.automatonCosts, this.costOf(reader));
    const residue = reader.residue();
    const isEmpty =
      parts.links.length === 0 &&
      parts.rows.every((row) => row.terms.length + row.automata.length + row.counters.length === 0);
    if (forms.isContradictory) throw CONTRADICTION;
    if (isEmpty || residue.length > this.mostResidue) return undefined;
    return { ...parts, positionCount, residue, array: grid.array };
  }

  private *readReady(reader: Reader): Generator<void> {
    yield* reader.readReady(this.mostResidue);
    if (reader.forms.isContradictory) throw CONTRADICTION;
    if (reader.residueCount > this.mostResidue) throw UNREADABLE;
  }

  /** False if it stopped because some of the variables joined the cells. */
  private *settleFreeVariables(reader: Reader, mayJoin: boolean): Generator<void, boolean> {
    const { network } = this;
    const { terms } = network.model;
    const free = new FreeVariables(reader);
    let unknown: Term[] = [];
    for (let term = 0; term < terms.count; term++) {
      if (reader.isUnknown(term) && terms.type(term) !== TermType.Set) unknown.push(term);
    }
    const round = function* (this: Reading, settles: (term: Term) => boolean): Generator<void, boolean> {
      const { length } = unknown;
      for (const [index, term] of unknown.entries()) {
        if (reader.isUnknown(term) && settles(term)) yield* this.readReady(reader);
        if (index % 256 === 255) yield;
      }
      unknown = unknown.filter((term) => reader.isUnknown(term));
      return unknown.length < length;
    }.bind(this);

    for (let count = 0; count < MOST_ROUNDS; count++) {
      if (!(yield* round((term) => free.isFree(term) && free.settle(term, false)))) break;
    }
    if (mayJoin && unknown.length > 0 && this.decisions.join(unknown, reader)) return false;
    // The variables that are still free will leave residue, seldom less than a constraint for every two.
    if (unknown.filter((term) => network.definers[term] === NO_CONSTRAINT).length > 2 * this.mostResidue)
      throw UNREADABLE;
    yield* round((term) => free.isFree(term) && free.settle(term, true));
    yield* round((term) => free.settle(term, true));
    return true;
  }

  /** A form that no solution's cost is below. */
  private costOf(reader: Reader): Form {
    const { terms, goal } = this.network.model;
    const { forms } = reader;
    if (!goal.objective) return forms.diagrams.zero;
    const { term, direction } = goal.objective;
    const sign = direction === "minimize" ? 1 : -1;
    if (!(sideThrough(reader.sides[term], sign) & Side.Below)) return forms.sum([reader.formOf(term)], [sign]);
    for (const constraint of this.network.mentionsOf(term)) reader.leave(constraint);
    return forms.sum([], [], sign * (sign > 0 ? terms.lower(term) : terms.upper(term)));
  }
}
