import type { Term } from "../../model/term-store.js";
import type { Plan } from "../annotations/read.js";
import { AnnotatedStrategy, FreeStrategy, type Strategy } from "../branching/strategy.js";
import { Sweep } from "../branching/sweep.js";
import { Decisions, type Place } from "../decisions.js";
import { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";
import { Walk } from "../walk/walk.js";
import { CompleteSearch } from "./complete-search.js";
import { adaptiveNeighbourhoods, annotatedNeighbourhoods } from "./neighbourhood-search.js";
import { Pricing } from "./pricing.js";
import { RowByRow } from "./row-by-row.js";

/** The techniques of one search, in the order of their first slices, and what they have in common. */
export interface Team {
  readonly incumbent: Incumbent;
  readonly proposals: Proposals;
  readonly strategy: Strategy;
  readonly techniques: readonly Technique[];
}

/** Only what the annotations ask for. At the root. */
export function annotatedTeam(problem: Problem, plan: Plan): Team {
  const decisions = new Decisions(problem, []);
  const relaxed = relaxedPlaces(problem, decisions, plan);
  const incumbent = new Incumbent(problem, decisions);
  const strategy = new AnnotatedStrategy(problem, incumbent, plan);
  const techniques: Technique[] = [new CompleteSearch(problem, incumbent, strategy, relaxed.length > 0)];
  if (relaxed.length > 0) techniques.unshift(annotatedNeighbourhoods(problem, incumbent, plan, relaxed));
  return { incumbent, proposals: new Proposals(problem, incumbent), strategy, techniques };
}

/** Every technique that applies to the model. At the root. */
export function freeTeam(problem: Problem, plan: Plan, worker: number): Team {
  const { model, structure, tuning } = problem;
  const decisions = new Decisions(problem, structure?.rows ?? []);
  const adapts = model.goal.objective && tuning.neighbourhoods;
  const onGrid = adapts ? decisions.onGrid() : [];
  const offGrid = adapts ? decisions.addOffGrid(randomlyFreed(problem, plan)) : [];
  const relaxed = relaxedPlaces(problem, decisions, plan);
  const incumbent = new Incumbent(problem, decisions);
  const proposals = new Proposals(problem, incumbent);
  const sweep = structure && tuning.sweep ? Sweep.create(problem, structure) : undefined;
  const strategy = new FreeStrategy(problem, incumbent, plan, sweep, worker);
  // A warm start is the user's own way to a first solution.
  const builds = structure && !plan.warmStart;

  const techniques = [
    structure && tuning.pricing && new Pricing(problem, structure, incumbent, proposals, worker),
    builds && tuning.rowByRow && sweep && sweep.rowCount > 1 && new RowByRow(problem, incumbent, sweep),
    builds && tuning.walk && Walk.create(problem, structure, incumbent, proposals),
    structure && tuning.repair && proposals.repair,
    onGrid.length > 0 && adaptiveNeighbourhoods(problem, incumbent, "neighbourhoods on the grid", onGrid),
    offGrid.length > 0 && adaptiveNeighbourhoods(problem, incumbent, "random neighbourhoods", offGrid),
    relaxed.length > 0 && annotatedNeighbourhoods(problem, incumbent, plan, relaxed),
    new CompleteSearch(problem, incumbent, strategy, onGrid.length + offGrid.length + relaxed.length > 0),
  ].filter((technique) => typeof technique === "object");
  return { incumbent, proposals, strategy, techniques };
}

/**
 * The variables that random neighbourhoods pin: those that the model searches, or else prints. None if the grid serves
 * better, because it leaves no residue, or because it holds most of them and automata vouch for its rows.
 */
function randomlyFreed({ model, structure }: Problem, { searched }: Plan): Term[] {
  if (structure?.residue.length === 0) return [];
  const arrays = searched.length > 0 ? searched : model.outputs.map(({ terms }) => terms);
  const terms = [...new Set(arrays.flatMap((array) => Array.from(array)))].filter(
    (term) => !model.terms.isConstant(term) && term !== model.goal.objective?.term,
  );
  if (!structure?.rows.some(({ automata }) => automata.length > 0)) return terms;
  const onGrid = new Set(structure.rows.flatMap(({ cells }) => cells.flatMap(({ decisions }) => decisions)));
  return 2 * terms.filter((term) => onGrid.has(term)).length > terms.length ? [] : terms;
}

function relaxedPlaces({ model }: Problem, decisions: Decisions, { relaxation }: Plan): Place[] {
  return relaxation && model.goal.objective ? decisions.addOffGrid(Array.from(relaxation.terms)) : [];
}
