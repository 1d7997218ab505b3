import type { Inequality } from "../../constraints/linear/inequality.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { Plan } from "../annotations/read.js";
import { CostHints } from "../branching/cost-hints.js";
import { AnnotatedStrategy, FreeStrategy, type Strategy } from "../branching/strategy.js";
import { Sweep } from "../branching/sweep.js";
import { Decisions, gridOf, type Place } from "../decisions.js";
import { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import { Proposals } from "../proposals.js";
import type { Technique } from "../scheduler.js";
import { Walk, Walker } from "../walk/walker.js";
import { CompleteSearch } from "./complete-search.js";
import { adaptiveNeighbourhoods, annotatedNeighbourhoods } from "./neighbourhood-search.js";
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
  const decisions = new Decisions({ ...problem, structure: undefined });
  const relaxed = relaxedPlaces(problem, decisions, plan);
  const incumbent = new Incumbent(problem, decisions);
  const strategy = new AnnotatedStrategy(problem, incumbent, plan);
  const techniques: Technique[] = [new CompleteSearch(problem, incumbent, strategy, relaxed.length > 0)];
  if (relaxed.length > 0) techniques.unshift(annotatedNeighbourhoods(problem, incumbent, plan, relaxed));
  return { incumbent, proposals: new Proposals(problem, incumbent), strategy, techniques };
}

/** Every technique that applies to the model. At the root. */
export function freeTeam(problem: Problem, plan: Plan, worker: number, quotas: readonly Inequality[]): Team {
  const { engine, model, random, tuning } = problem;
  const { objective } = model.goal;
  const terms = plan.searched.length > 0 ? plan.searched : model.outputs.map(({ terms }) => terms);
  const grid = gridOf(problem, objective || quotas.length > 0 ? terms.flatMap((each) => Array.from(each)) : []);
  const decisions = new Decisions(problem);
  let places: Place[] = [];
  if (objective && tuning.neighbourhoods) {
    places = grid.rows.flatMap((cells, row) =>
      cells.map(({ variable, position }) => ({ decision: decisions.add(variable), row, position })),
    );
    const cost = problem.bindings.integer(objective.term);
    if (places.length === 0)
      places = singles(
        decisions,
        grid.others.filter((variable) => variable !== cost),
      );
  }
  const relaxed = relaxedPlaces(problem, decisions, plan);
  const incumbent = new Incumbent(problem, decisions);
  const proposals = new Proposals(problem, incumbent);
  const guided = grid.rows.length > 0 && quotas.length > 0;
  const walker = guided && tuning.walk && !plan.warmStart ? Walker.create(problem) : undefined;
  let sweep = guided && tuning.sweep ? new Sweep(engine, grid, quotas, random) : undefined;
  if (!sweep?.isGuided) sweep = undefined;
  const strategy = new FreeStrategy(problem, incumbent, plan, sweep, worker);

  const techniques: Technique[] = [];
  if (walker) techniques.push(new Walk(problem, incumbent, walker));
  if (sweep && sweep.rowCount > 1 && tuning.rowByRow && !plan.warmStart) {
    techniques.push(new RowByRow(problem, incumbent, sweep, objective && new CostHints(engine, incumbent.view)));
  }
  if (tuning.repair) techniques.push(proposals.repair);
  if (places.length > 0) techniques.push(adaptiveNeighbourhoods(problem, incumbent, "neighbourhoods", places));
  if (relaxed.length > 0) techniques.push(annotatedNeighbourhoods(problem, incumbent, plan, relaxed));
  techniques.push(new CompleteSearch(problem, incumbent, strategy, places.length + relaxed.length > 0));
  return { incumbent, proposals, strategy, techniques };
}

function relaxedPlaces({ model, bindings }: Problem, decisions: Decisions, { relaxation }: Plan): Place[] {
  if (!relaxation || !model.goal.objective) return [];
  return singles(
    decisions,
    Array.from(relaxation.terms, (term) => bindings.integer(term)),
  );
}

function singles(decisions: Decisions, variables: readonly IntegerVariable[]): Place[] {
  return variables.map((variable, row) => ({ decision: decisions.add(variable), row, position: 0 }));
}
