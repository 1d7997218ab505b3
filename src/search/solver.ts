import { Compiler } from "../compile/compiler.js";
import { Engine } from "../engine/engine.js";
import { ENGINE_TUNING } from "../engine/tuning.js";
import type { Assignment, Model } from "../model/model.js";
import { Random } from "../support/random.js";
import { Builder } from "../variables/builder.js";
import { type Plan, readPlan } from "./annotations/read.js";
import { type Brancher, Sequence } from "./branching/brancher.js";
import type { Progress, Search, SearchOptions, Statistics } from "./contract.js";
import { Enumeration } from "./enumeration.js";
import { Explorer, Result, type Task } from "./explorer.js";
import { Incumbent } from "./objective.js";
import type { Problem } from "./problem.js";
import { luby, NO_RESTARTS } from "./restarts.js";
import { SEARCH_TUNING } from "./tuning.js";

type Steps = Generator<"paused" | "solution", void>;

export class Solver implements Search {
  readonly solution: Assignment;
  private readonly problem: Problem;
  private readonly compiler: Compiler;
  private readonly explorer: Explorer;
  private readonly steps: Steps;
  private incumbent: Incumbent | undefined;

  constructor(
    model: Model,
    private readonly options: SearchOptions,
  ) {
    const tuning = { ...ENGINE_TUNING, ...SEARCH_TUNING, ...options.tuning };
    const engine = new Engine(tuning);
    const builder = new Builder(engine, { stretch: options.stretch ?? "native" });
    this.compiler = new Compiler(model, builder);
    const { bindings } = this.compiler;
    this.problem = {
      model,
      engine,
      builder,
      bindings,
      tuning,
      random: new Random((options.seed ?? 0) + (options.worker ?? 0)),
    };
    this.explorer = new Explorer(engine);
    this.solution = bindings.assignment;
    this.steps = this.solve();
  }

  run(milliseconds: number): Progress {
    this.explorer.deadline = performance.now() + milliseconds;
    return this.steps.next().value ?? "exhausted";
  }

  statistics(): Statistics {
    const { explorer, incumbent } = this;
    const { engine, builder } = this.problem;
    return {
      ...(incumbent?.exists && { objective: incumbent.sign * incumbent.cost + 0 }),
      nodes: explorer.nodes,
      failures: explorer.failures,
      restarts: explorer.restarts,
      boolVariables: engine.variableCount,
      propagators: engine.propagators.length - 1,
      propagations: engine.propagations,
      peakDepth: explorer.peakDepth,
      nogoods: explorer.analysis.conflicts,
      backjumps: explorer.analysis.backjumps,
      reductions: explorer.analysis.reduction.rounds,
      ...builder.statistics,
    };
  }

  private *sliced(steps: Generator<void>): Task {
    while (!steps.next().done) if (this.explorer.isLate()) yield "paused";
  }

  private *solve(): Steps {
    const { problem, compiler, explorer } = this;
    yield* this.sliced(compiler.postEarly());
    yield* explorer.propagate();
    yield* this.sliced(compiler.postLate());
    if (problem.engine.refuted) return;
    const plan = readPlan(problem);
    const { objective } = problem.model.goal;
    if (objective) this.incumbent = new Incumbent(problem, objective);
    yield* this.search(plan);
  }

  private *search(plan: Plan): Steps {
    const { problem, explorer, incumbent } = this;
    const free = this.options.freeSearch === true || !plan.brancher;
    const enumeration = new Enumeration(problem, explorer, !free);
    const restarts = free
      ? (run: number): number => problem.tuning.restartUnit * luby(run >> 1)
      : (plan.restarts ?? NO_RESTARTS);
    let first = true;
    for (let run = 0; ;) {
      const model = free && run % 2 === 1 ? undefined : plan.brancher;
      const brancher: Brancher | undefined =
        first && plan.warmStart ? new Sequence(model ? [plan.warmStart, model] : [plan.warmStart]) : model;
      const result = yield* explorer.explore(brancher, restarts(run));
      if (result === Result.OutOfConflicts) {
        run++;
        explorer.restarts++;
        explorer.returnTo(explorer.floor);
      } else if (result === Result.Exhausted) {
        if (!(yield* enumeration.leaveLevel(explorer.failedLevel))) return;
      } else {
        first = false;
        incumbent?.capture();
        yield "solution";
        if (incumbent) {
          explorer.returnTo(0);
          incumbent.limit(incumbent.cost - 1);
          explorer.completion.targetPhases = incumbent.phases;
          explorer.completion.targetValues = incumbent.values;
        } else if (!(yield* enumeration.leaveSolution(false))) return;
      }
    }
  }
}
