import type { Term } from "../../model/term-store.js";
import type { Structure } from "../../structure/structure.js";
import type { Plan } from "../annotations/read.js";
import { AnnotatedStrategy, FreeStrategy, type Strategy } from "../branching/strategy.js";
import { Sweep } from "../branching/sweep.js";
import { CoreSearch } from "../cores/core-search.js";
import { Decisions, type Place } from "../decisions.js";
import { Incumbent } from "../incumbent.js";
import { FreeFormNeighbourhoods } from "../neighbourhoods/free-form.js";
import { Layout, undefinedVariables } from "../neighbourhoods/layout.js";
import type { Problem } from "../problem.js";
import { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";
import { Walk } from "../walk/walk.js";
import { CompleteSearch, Tolerance } from "./complete-search.js";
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
  const tolerance = relaxed.length > 0 ? Tolerance.Worse : Tolerance.None;
  const techniques: Technique[] = [new CompleteSearch(problem, incumbent, strategy, tolerance)];
  if (relaxed.length > 0) techniques.unshift(annotatedNeighbourhoods(problem, incumbent, plan, relaxed));
  return { incumbent, proposals: new Proposals(problem, incumbent), strategy, techniques };
}

/** Every technique that applies to the model. At the root. */
export function freeTeam(problem: Problem, plan: Plan, worker: number): Team {
  const { model, structure, tuning } = problem;
  const decisions = new Decisions(problem, structure?.rows ?? []);
  const adapts = model.goal.objective && tuning.neighbourhoods;
  const onGrid = adapts ? decisions.onGrid() : [];
  const layout = adapts ? freeFormLayout(problem, plan, decisions) : undefined;
  const relaxed = relaxedPlaces(problem, decisions, plan);
  const incumbent = new Incumbent(problem, decisions);
  const proposals = new Proposals(problem, incumbent);
  const sweep = structure && tuning.sweep ? Sweep.create(problem, structure) : undefined;
  const strategy = new FreeStrategy(problem, incumbent, plan, sweep, worker);
  // A warm start is the user's own way to a first solution.
  const builds = structure && !plan.warmStart;
  const tolerance = onGrid.length + relaxed.length > 0 ? Tolerance.Worse : layout ? Tolerance.Equal : Tolerance.None;
  // Under rules along the rows cores are long, and pricing gives the better bound.
  const seeksCores = tuning.cores && model.goal.objective && !problem.openEnded && (layout || !hasAutomata(structure));

  const techniques = [
    structure && tuning.pricing && new Pricing(problem, structure, incumbent, proposals, worker),
    builds && tuning.rowByRow && sweep && sweep.rowCount > 1 && new RowByRow(problem, incumbent, sweep),
    builds && tuning.walk && Walk.create(problem, structure, incumbent, proposals),
    structure && tuning.repair && proposals.repair,
    onGrid.length > 0 && adaptiveNeighbourhoods(problem, incumbent, "neighbourhoods on the grid", onGrid),
    layout && new FreeFormNeighbourhoods(problem, incumbent, layout, plan),
    relaxed.length > 0 && annotatedNeighbourhoods(problem, incumbent, plan, relaxed),
    new CompleteSearch(problem, incumbent, strategy, tolerance),
    seeksCores && new CoreSearch(problem, incumbent),
  ].filter((technique) => typeof technique === "object");
  return { incumbent, proposals, strategy, techniques };
}

/**
 * Free-form neighbourhoods pin the arrays that the model searches, or else prints, or else its own variables. There
 * are none if the grid serves better, because it leaves no residue, or because it holds most of the variables and
 * automata vouch for its rows.
 */
function freeFormLayout({ model, structure }: Problem, { searched }: Plan, decisions: Decisions): Layout | undefined {
  if (structure?.residue.length === 0) return undefined;
  const variablesIn = (arrays: readonly Int32Array[]): Term[] =>
    [...new Set(arrays.flatMap((array) => Array.from(array)))].filter(
      (term) => !model.terms.isConstant(term) && term !== model.goal.objective?.term,
    );
  const printed = model.outputs.flatMap(({ terms, dimensions }) => (dimensions ? [terms] : []));
  const arrays = [searched, printed].find((each) => variablesIn(each).length > 1) ?? [undefinedVariables(model)];
  const terms = variablesIn(arrays);
  const vouched = structure && hasAutomata(structure) ? structure.rows : [];
  const onGrid = new Set(vouched.flatMap(({ cells }) => cells.flatMap(({ decisions }) => decisions)));
  if (terms.length === 0 || 2 * terms.filter((term) => onGrid.has(term)).length > terms.length) return undefined;
  return new Layout(model, arrays, terms, decisions);
}

function hasAutomata(structure: Structure | undefined): boolean {
  return structure?.rows.some(({ automata }) => automata.length > 0) ?? false;
}

function relaxedPlaces({ model }: Problem, decisions: Decisions, { relaxation }: Plan): Place[] {
  return relaxation && model.goal.objective ? decisions.addOffGrid(Array.from(relaxation.terms)) : [];
}
