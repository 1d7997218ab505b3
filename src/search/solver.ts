import { Compiler } from "../compile/compiler.js";
import type { Inequality } from "../constraints/linear/inequality.js";
import { Engine } from "../engine/engine.js";
import { ENGINE_TUNING } from "../engine/tuning.js";
import type { Assignment, Model } from "../model/model.js";
import { postImpliedCounts } from "../stretch/implied-counts.js";
import { Random } from "../support/random.js";
import { Builder } from "../variables/builder.js";
import { type Plan, readPlan } from "./annotations/read.js";
import { quotasOf, Sweep } from "./branching/sweep.js";
import type { Progress, Search, SearchOptions, Statistics } from "./contract.js";
import { Enumeration } from "./enumeration.js";
import { Explorer, type Reporting, type Task } from "./explorer.js";
import { type Grid, gridOf } from "./grid.js";
import { CostHints } from "./optimisation/cost-hints.js";
import { Incumbent } from "./optimisation/incumbent.js";
import { Optimiser } from "./optimisation/optimiser.js";
import type { Problem } from "./problem.js";
import { satisfy } from "./satisfy.js";
import { Sharing } from "./sharing.js";
import { AnnotatedStrategy, FreeStrategy, type Guides } from "./strategy.js";
import { SEARCH_TUNING } from "./tuning.js";
import { Walker } from "./walk/walker.js";

/** Posts a model, puts together the search that the options and annotations ask for, and runs it in slices. */
export class Solver implements Search {
  readonly solution: Assignment;
  private readonly problem: Problem;
  private readonly compiler: Compiler;
  private readonly explorer: Explorer;
  private readonly steps: Reporting;
  private incumbent: Incumbent | undefined;
  private optimiser: Optimiser | undefined;
  private searchStart: number | undefined;
  private exhausted = false;

  constructor(
    model: Model,
    private readonly options: SearchOptions,
  ) {
    const tuning = { ...ENGINE_TUNING, ...SEARCH_TUNING, ...options.tuning };
    const engine = new Engine(tuning);
    const builder = new Builder(engine, { stretch: options.stretch ?? "native" });
    const random = new Random((options.seed ?? 0) + 7919 * (options.worker ?? 0));
    this.compiler = new Compiler(model, builder);
    this.problem = { model, engine, builder, bindings: this.compiler.bindings, tuning, random };
    this.explorer = new Explorer(engine);
    this.solution = this.compiler.bindings.assignment;
    this.steps = this.solve();
  }

  run(milliseconds: number): Progress {
    this.explorer.deadline = performance.now() + milliseconds;
    return this.steps.next().value ?? "exhausted";
  }

  statistics(): Statistics {
    const { explorer, optimiser, searchStart } = this;
    const { engine, builder } = this.problem;
    return {
      ...this.objectiveStatistics(),
      solveTime: searchStart === undefined ? 0 : Math.round(performance.now() - searchStart) / 1000,
      nodes: explorer.nodes,
      failures: explorer.failures,
      restarts: explorer.restarts,
      boolVariables: engine.variableCount - 1,
      propagators: engine.propagators.length - 1,
      propagations: engine.propagations,
      peakDepth: explorer.peakDepth,
      nogoods: explorer.analysis.conflicts,
      backjumps: explorer.analysis.backjumps,
      reductions: explorer.analysis.reduction.rounds,
      ...(optimiser && { neighbourhoods: optimiser.neighbourhoods }),
      ...builder.statistics,
    };
  }

  private objectiveStatistics(): Statistics {
    if (!this.incumbent || this.incumbent.best === Infinity) return {};
    const { best, sign, view } = this.incumbent;
    const bound = this.exhausted ? best : Math.min(best, this.problem.engine.bounds.rootLower(view));
    return { objective: sign * best + 0, objectiveBound: sign * bound + 0 };
  }

  private *solve(): Reporting {
    const { problem, compiler, explorer } = this;
    yield* this.sliced(compiler.postEarly());
    yield* explorer.propagate();
    yield* this.sliced(compiler.postLate());
    if (yield* explorer.propagate()) {
      const quotas = quotasOf(problem.engine);
      if (problem.tuning.impliedCounts) postImpliedCounts(problem.builder);
      if (yield* explorer.propagate()) yield* this.search(quotas);
    }
    this.exhausted = true;
    this.warnOfAssumedRanges();
  }

  private *search(quotas: readonly Inequality[]): Reporting {
    const { problem, explorer, options } = this;
    const { model, engine, tuning } = problem;
    const commonVariables = engine.variableCount;
    const plan = readPlan(problem);
    if (plan.ignored.size > 0) options.warn?.(`ignoring unknown search annotations: ${[...plan.ignored].join(", ")}`);
    const allFree = options.freeSearch === true || !(plan.brancher ?? plan.restarts ?? plan.relaxation);
    const free = allFree || (options.worker ?? 0) > 0;
    const sharing = options.exchange && new Sharing(options.exchange, explorer, allFree ? commonVariables : 0);
    const { objective } = model.goal;
    const incumbent = (this.incumbent = objective && new Incumbent(problem, objective));
    const grid = free && (objective || quotas.length > 0) ? this.gridFor(plan) : undefined;
    if (!(yield* explorer.propagate())) return;
    const strategy = free
      ? new FreeStrategy(problem, explorer, plan, this.guidesFor(grid, quotas), options.worker ?? 0)
      : new AnnotatedStrategy(explorer, plan);

    let steps: Reporting;
    if (incumbent) {
      this.optimiser = new Optimiser(problem, explorer, strategy, incumbent, sharing);
      if (grid && tuning.neighbourhoods) this.optimiser.addGridNeighbourhoods(grid);
      this.optimiser.addRelaxation(plan);
      steps = this.optimiser.optimise();
    } else {
      steps = satisfy(explorer, strategy, new Enumeration(problem, explorer, !free && plan.searchesHidden), sharing);
    }
    this.searchStart = performance.now();
    if (yield* explorer.propagate()) yield* steps;
  }

  private gridFor({ searched }: Plan): Grid {
    const decisions = searched.length > 0 ? searched : this.problem.model.outputs.map(({ terms }) => terms);
    return gridOf(
      this.problem,
      decisions.flatMap((terms) => Array.from(terms)),
    );
  }

  private guidesFor(grid: Grid | undefined, quotas: readonly Inequality[]): Guides {
    const { engine, random, tuning } = this.problem;
    if (!grid || grid.rows.length === 0 || quotas.length === 0) return {};
    const walker = tuning.walk ? Walker.create(this.problem) : undefined;
    const sweep = tuning.sweep ? new Sweep(engine, grid, quotas, random) : undefined;
    const costHints = this.incumbent && new CostHints(engine, this.incumbent.view);
    return { walker, sweep: sweep?.isGuided ? sweep : undefined, costHints };
  }

  private warnOfAssumedRanges(): void {
    const { assumed } = this.compiler.ranges;
    if (assumed.length === 0) return;
    const others = assumed.length > 1 ? ` and ${assumed.length - 1} more` : "";
    this.options.warn?.(
      `the result may rest on the range ±(2^53 − 1) assumed for the unbounded variable ` +
        `${this.problem.model.terms.name(assumed[0])}${others}`,
    );
  }

  private *sliced(steps: Generator<void>): Task {
    while (!steps.next().done) if (this.explorer.isLate()) yield "paused";
  }
}
