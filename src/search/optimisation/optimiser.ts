import { negated } from "../../engine/bound-literals.js";
import type { Plan } from "../annotations/read.js";
import { Sequence } from "../branching/brancher.js";
import { type Explorer, type Reporting, Result } from "../explorer.js";
import type { Cell, Grid } from "../grid.js";
import type { Problem } from "../problem.js";
import type { SharedSolution, Sharing } from "../sharing.js";
import type { Strategy } from "../strategy.js";
import { CostBrancher } from "./cost-brancher.js";
import { Gallop } from "./gallop.js";
import { type Descent, Improver } from "./improver.js";
import type { Incumbent } from "./incumbent.js";
import { adaptiveShapes, Shape } from "./shapes.js";

/** Complete search gets at least this much effort for each unit that neighbourhoods get. */
const LEAST_COMPLETE_SHARE = 0.05;

/**
 * Branch and bound, with neighbourhood search between its runs. Neighbourhoods start from the working solution, so
 * with them the bound on the cost is an assumption on level 1, not a fact of the root.
 */
export class Optimiser {
  private readonly improvers: Improver[] = [];
  private readonly gallop: Gallop;
  private neighbourhoodEffort = 0;
  private effortAtLastGain = 0;

  constructor(
    private readonly problem: Problem,
    private readonly explorer: Explorer,
    private readonly strategy: Strategy,
    private readonly incumbent: Incumbent,
    private readonly sharing?: Sharing,
  ) {
    this.gallop = new Gallop(explorer, incumbent);
  }

  get neighbourhoods(): number {
    return this.improvers.reduce((total, { neighbourhoods }) => total + neighbourhoods, 0);
  }

  /** Frees blocks of the sequences or, in a model without any, random decision variables. */
  addGridNeighbourhoods({ rows, width, others }: Grid): void {
    const { problem, explorer, incumbent } = this;
    const free = rows.length > 0 ? rows : singleCells(others.filter((variable) => variable !== incumbent.variable));
    if (free.length === 0) return;
    const costs = new CostBrancher(problem, incumbent);
    const brancher = new Sequence([costs, this.gallop]);
    const begin = (): Sequence => {
      costs.begin();
      return brancher;
    };
    const descent = this.descent(begin, () => problem.tuning.neighbourhoodConflicts);
    const shapes = adaptiveShapes(free.length, Math.max(1, width));
    this.improvers.push(new Improver(problem, explorer, incumbent, free, shapes, descent));
  }

  /** Honours `relax_and_reconstruct`, with the model's own search and restart limits. */
  addRelaxation({ relaxation, brancher, restarts }: Plan): void {
    if (!relaxation || relaxation.terms.length === 0) return;
    const { problem, explorer, incumbent } = this;
    const rows = singleCells(Array.from(relaxation.terms, (term) => problem.bindings.integer(term)));
    const size = Math.max(1, (1 - relaxation.kept) * rows.length);
    const sequence = new Sequence([brancher, this.gallop]);
    let runs = 0;
    const descent = this.descent(
      () => sequence,
      () => restarts?.(runs++) ?? problem.tuning.neighbourhoodConflicts,
    );
    this.improvers.push(new Improver(problem, explorer, incumbent, rows, [new Shape(1, size, size, size)], descent));
  }

  /** Reports better and better solutions, and returns once no better one exists. */
  *optimise(): Reporting {
    const { explorer, incumbent, improvers } = this;
    const { engine } = this.problem;
    for (let round = 0; ; round++) {
      explorer.returnTo(0);
      const shared = this.sharing?.collect();
      if (!(yield* explorer.propagate())) return;
      if (shared) yield* this.adopt(shared);
      if (incumbent.best <= engine.bounds.lower(incumbent.view)) return;

      if (improvers.length > 0 && incumbent.cost < Infinity && !this.isCompleteSearchDue()) {
        const before = engine.effort;
        yield* improvers[round % improvers.length].round();
        this.neighbourhoodEffort += engine.effort - before;
      } else if (!(yield* this.runCompleteSearch())) {
        return;
      }
    }
  }

  /** The longer the neighbourhoods have gone without a gain, the more goes into proving that there is none. */
  private isCompleteSearchDue(): boolean {
    const { effort } = this.problem.engine;
    const stalled = (effort - this.effortAtLastGain) / Math.max(1, effort);
    return effort - this.neighbourhoodEffort < (LEAST_COMPLETE_SHARE + 2 * stalled ** 3) * this.neighbourhoodEffort;
  }

  /** False if nothing is better than the best. */
  private *runCompleteSearch(): Reporting<boolean> {
    const { explorer, incumbent } = this;
    const { engine } = this.problem;
    if (this.improvers.length === 0) {
      incumbent.limit(incumbent.best - 1);
    } else if (incumbent.best <= engine.bounds.upper(incumbent.view)) {
      engine.decide(engine.bounds.literals.obtain(negated(incumbent.view), 1 - incumbent.best));
      explorer.floor = 1;
    }
    const result = yield* this.strategy.run(this.gallop);
    if (result === Result.Solution) yield* this.accept(0);
    if (result === Result.OutOfConflicts) {
      this.gallop.reset();
      explorer.restart();
    }
    return result !== Result.Exhausted;
  }

  private descent(begin: Descent["begin"], conflicts: Descent["conflicts"]): Descent {
    return { begin, conflicts, accept: (position) => this.accept(position) };
  }

  private *accept(position: number): Reporting {
    const { incumbent, improvers } = this;
    const { completion, engine } = this.explorer;
    const improved = incumbent.capture(position);
    for (const improver of improvers) improver.capture();
    completion.targetPhases = incumbent.phases;
    completion.targetValues = incumbent.values;
    this.strategy.onSolution();
    if (!improved) return;
    this.gallop.onSolution();
    this.effortAtLastGain = engine.effort;
    this.sharing?.offerSolution(incumbent.best, improvers.at(0)?.values ?? []);
    yield "solution";
  }

  /** Takes another search's better cost as the bound, and its solution as the working one where that can be rebuilt. */
  private *adopt({ cost, values }: SharedSolution): Reporting {
    const { explorer, incumbent } = this;
    if (cost >= incumbent.best) return;
    incumbent.best = cost;
    this.strategy.onSolution();
    this.effortAtLastGain = explorer.engine.effort;
    const improver = this.improvers.at(0);
    if (improver?.values.length === values.length && (yield* improver.pinAll(values))) {
      explorer.floor = 1;
      explorer.analysis.assumeCurrentLevels();
      const result = yield* explorer.explore(undefined, this.problem.tuning.neighbourhoodConflicts);
      if (result === Result.Solution) yield* this.accept(0);
      explorer.analysis.forget(0);
    }
    explorer.returnTo(0);
  }
}

function singleCells(variables: readonly Cell["variable"][]): Cell[][] {
  return variables.map((variable) => [{ variable, position: 0 }]);
}
