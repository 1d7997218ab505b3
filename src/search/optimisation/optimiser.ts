import { negated } from "../../engine/bound-literals.js";
import type { Plan } from "../annotations/read.js";
import { Sequence } from "../branching/brancher.js";
import { type Explorer, type Reporting, Result } from "../explorer.js";
import type { Cell, Grid } from "../grid.js";
import type { Problem } from "../problem.js";
import type { Gain, Sharing } from "../sharing.js";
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
    const { explorer, incumbent, improvers, sharing } = this;
    const { engine } = this.problem;
    for (let round = 0; ; round++) {
      explorer.returnTo(0);
      const gains = sharing?.collect() ?? [];
      if (!(yield* explorer.propagate())) return;
      if (gains.length > 0) yield* this.adopt(gains);
      if (incumbent.best <= engine.bounds.lower(incumbent.view)) return;

      const [cost, before] = [incumbent.best, sharing && this.decisions.slice()];
      if (improvers.length > 0 && incumbent.cost < Infinity && !this.isCompleteSearchDue()) {
        const effort = engine.effort;
        yield* improvers[round % improvers.length].round();
        this.neighbourhoodEffort += engine.effort - effort;
      } else if (!(yield* this.runCompleteSearch())) {
        return;
      }
      if (before && incumbent.best < cost) sharing?.offerGain({ cost: incumbent.best, before, after: this.decisions });
    }
  }

  /** The decision variables in the working solution. */
  private get decisions(): Float64Array {
    return this.improvers.at(0)?.values ?? new Float64Array(0);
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
    yield "solution";
  }

  /**
   * Takes the cost of other searches' gains as a bound. Gains in different regions add up, so their changes are first
   * tried on the working solution; failing that, a better solution replaces it.
   */
  private *adopt(gains: readonly Gain[]): Reporting {
    const { incumbent } = this;
    const best = gains.reduce((least, gain) => (gain.cost < least.cost ? gain : least));
    if (best.cost < incumbent.best) {
      incumbent.best = best.cost;
      this.strategy.onSolution();
      this.effortAtLastGain = this.problem.engine.effort;
    }
    const merged = this.decisions.slice();
    if (merged.length === 0 || gains.some(({ after }) => after.length !== merged.length)) return;
    for (const { before, after } of gains) {
      for (let cell = 0; cell < merged.length; cell++) if (after[cell] !== before[cell]) merged[cell] = after[cell];
    }
    if (incumbent.cost < Infinity) yield* this.tryDecisions(merged);
    if (best.cost < incumbent.cost) yield* this.tryDecisions(best.after);
  }

  /** Works from the solution that has these decisions, if there is one and it is better. */
  private *tryDecisions(values: Float64Array): Reporting {
    const { explorer, incumbent } = this;
    const { engine, tuning } = this.problem;
    const before = engine.effort;
    if ((yield* this.improvers[0].pinAll(values)) && engine.assumeBound(negated(incumbent.view), 1 - incumbent.cost)) {
      explorer.floor = 1;
      explorer.analysis.assumeCurrentLevels();
      if ((yield* explorer.explore(undefined, tuning.neighbourhoodConflicts)) === Result.Solution)
        yield* this.accept(0);
      explorer.analysis.forget(0);
    }
    explorer.returnTo(0);
    this.neighbourhoodEffort += engine.effort - before;
  }
}

function singleCells(variables: readonly Cell["variable"][]): Cell[][] {
  return variables.map((variable) => [{ variable, position: 0 }]);
}
