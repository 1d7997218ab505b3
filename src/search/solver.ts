import { Compiler } from "../compile/compiler.js";
import { Engine } from "../engine/engine.js";
import { ENGINE_TUNING } from "../engine/tuning.js";
import type { Assignment, Model } from "../model/model.js";
import { describeStructure, readStructure, type Structure } from "../structure/index.js";
import { Random } from "../support/random.js";
import { Builder } from "../variables/builder.js";
import { type Plan, readPlan } from "./annotations/read.js";
import { ClauseLearning, type Reporting, type Task } from "./clause-learning.js";
import type { Progress, Search, SearchOptions, Statistics } from "./contract.js";
import { postedCircuits, postImpliedCounts } from "./counting/implied-counts.js";
import { Enumeration } from "./enumeration.js";
import { joined, separateSequences } from "./free-standing.js";
import type { Incumbent } from "./incumbent.js";
import { Sharing } from "./portfolio/sharing.js";
import type { Problem } from "./problem.js";
import { Scheduler } from "./scheduler.js";
import { annotatedTeam, freeTeam } from "./techniques/choose.js";
import { SEARCH_TUNING } from "./tuning.js";
import { isOpenEnded, UnboundedCheck } from "./unbounded.js";

type Ending = "exhausted" | "unbounded";

/** Posts a model, puts together the search that the options and annotations ask for, and runs it in slices. */
export class Solver implements Search {
  readonly solution: Assignment;
  finder = "";
  private problem: Problem;
  private readonly compiler: Compiler;
  private readonly steps: Reporting<Ending>;
  private incumbent: Incumbent | undefined;
  private ending: Ending | undefined;
  private searchStart: number | undefined;

  constructor(
    whole: Model,
    private readonly options: SearchOptions,
  ) {
    const tuning = { ...ENGINE_TUNING, ...SEARCH_TUNING, ...options.tuning };
    const maySeparate = (whole.goal.objective || options.firstSolutionOnly) && options.stretch !== "regular";
    const apart = maySeparate
      ? separateSequences(whole, tuning.leastFreeStandingLength, !options.freeSearch)
      : undefined;
    const model = apart?.rest ?? whole;
    const engine = new Engine(tuning);
    const builder = new Builder(engine, { stretch: options.stretch ?? "native" });
    const random = new Random((options.seed ?? 0) + 7919 * (options.worker ?? 0));
    this.compiler = new Compiler(model, builder);
    this.problem = {
      model,
      engine,
      builder,
      bindings: this.compiler.bindings,
      learning: new ClauseLearning(engine),
      tuning,
      random,
    };
    const { assignment } = this.compiler.bindings;
    this.solution = apart ? joined(apart, assignment) : assignment;
    if (apart) {
      builder.count("stretchNative", apart.sequenceCount);
      builder.count("stretchRegular", 0);
      options.log?.(`sequences solved by themselves: ${apart.sequenceCount}`);
    }
    this.steps = this.solve();
  }

  run(milliseconds: number): Progress {
    this.problem.learning.deadline = performance.now() + milliseconds;
    return this.ending ?? this.steps.next().value;
  }

  statistics(): Statistics {
    const { searchStart } = this;
    const { engine, builder, learning } = this.problem;
    return {
      ...this.objectiveStatistics(),
      solveTime: searchStart === undefined ? 0 : Math.round(performance.now() - searchStart) / 1000,
      nodes: learning.nodes,
      failures: learning.failures,
      restarts: learning.restarts,
      boolVariables: engine.variableCount - 1,
      propagators: engine.propagators.length - 1,
      propagations: engine.propagations,
      peakDepth: learning.peakDepth,
      nogoods: learning.analysis.conflicts,
      backjumps: learning.analysis.backjumps,
      reductions: learning.analysis.deletion.rounds,
      ...builder.statistics,
    };
  }

  private objectiveStatistics(): Statistics {
    if (!this.incumbent || !this.problem.model.goal.objective) return {};
    const { cost, bound, sign } = this.incumbent;
    // The bound of an open-ended objective may rest on the assumed ranges.
    const isValid = Number.isFinite(bound) && (!this.problem.openEnded || this.ending === "exhausted");
    return {
      ...(Number.isFinite(cost) && { objective: sign * cost + 0 }),
      ...(isValid && { objectiveBound: sign * bound + 0 }),
    };
  }

  private *solve(): Reporting<Ending> {
    const { compiler, options } = this;
    const { model, learning } = this.problem;
    yield* learning.sliced(compiler.postEarly());
    yield* learning.propagate();
    yield* learning.sliced(compiler.postLate());
    yield* learning.propagate();
    const plan = readPlan(this.problem);
    if (plan.ignored.size > 0) options.warn?.(`ignoring unknown search annotations: ${[...plan.ignored].join(", ")}`);
    const structure = yield* this.recognise(plan);
    const problem = (this.problem = { ...this.problem, structure, openEnded: isOpenEnded(model, compiler.ranges) });
    if ((yield* learning.propagate()) && structure && problem.tuning.impliedCounts) {
      if (postImpliedCounts(problem, structure) > 0) options.log?.("implied counts posted");
    }
    if (yield* learning.propagate()) yield* this.search(plan);
    this.ending ??= "exhausted";
    if (this.ending === "exhausted") this.warnOfAssumedRanges();
    return this.ending;
  }

  /** Whether every search of the portfolio is free. All but the first always are. */
  private areAllFree({ brancher, restarts, relaxation }: Plan): boolean {
    return this.options.freeSearch === true || !(brancher ?? restarts ?? relaxation);
  }

  private isFree(plan: Plan): boolean {
    return this.areAllFree(plan) || (this.options.worker ?? 0) > 0;
  }

  /** Reads the structure, if search has a use for it or the user asks about it. */
  private *recognise(plan: Plan): Task<Structure | undefined> {
    const { model, engine, builder, learning } = this.problem;
    const { log } = this.options;
    const isUseful = !engine.refuted && (this.isFree(plan) || postedCircuits(builder).length > 0);
    if (!isUseful && !log && !this.options.rosterStatistics) return undefined;
    const structure = yield* learning.sliced(readStructure(model));
    builder.count("rosterRows", structure?.rows.length ?? 0);
    builder.count("rosterPositions", structure?.positionCount ?? 0);
    builder.count("rosterResidue", structure?.residue.length ?? model.constraints.count);
    if (log) describeStructure(model, structure).forEach((line) => log(line));
    return structure;
  }

  private *search(plan: Plan): Reporting {
    const { problem, options, compiler } = this;
    const { model, engine } = problem;
    const { exchange, worker = 0 } = options;
    const free = this.isFree(plan);
    const commonVariables = this.areAllFree(plan) ? engine.variableCount : 0;
    const { incumbent, proposals, strategy, techniques } = free
      ? freeTeam(problem, plan, worker)
      : annotatedTeam(problem, plan);
    const sharing = exchange && new Sharing(problem, incumbent, proposals, exchange, commonVariables);
    const enumeration =
      model.goal.objective || options.firstSolutionOnly
        ? undefined
        : new Enumeration(problem, strategy, free ? undefined : plan);
    const check = problem.openEnded ? new UnboundedCheck(problem, incumbent, compiler.ranges) : undefined;
    const scheduler = new Scheduler(problem, incumbent, techniques);
    options.log?.(`techniques: ${techniques.map(({ name }) => name).join(", ")}`);
    this.incumbent = incumbent;
    this.searchStart = performance.now();

    for (const step of this.closeGap(incumbent, scheduler, sharing)) {
      if (step === "solution") {
        this.finder = scheduler.current?.name ?? "merging the threads' gains";
        check?.onSolution();
      }
      yield step;
      if (step === "solution" && enumeration) {
        this.finder = "enumeration";
        return yield* enumeration.visitRest();
      }
    }
    if (check && (yield* check.isUnbounded(strategy))) this.ending = "unbounded";
  }

  /** Runs the techniques until the bound meets the cost. */
  private *closeGap(incumbent: Incumbent, scheduler: Scheduler, sharing?: Sharing): Reporting {
    const { engine, learning } = this.problem;
    for (;;) {
      if (sharing) yield* sharing.synchronise();
      incumbent.raiseBound((yield* learning.propagate()) ? engine.bounds.lower(incumbent.view) : Infinity);
      if (incumbent.isProven) return;
      yield* scheduler.runSlice();
      if (learning.isLate()) yield "paused";
    }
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
}
