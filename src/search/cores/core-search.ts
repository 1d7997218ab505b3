import { type Literal, not } from "../../engine/literal.js";
import { luby, type Reporting, Result } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Technique } from "../scheduler.js";
import { type CostTerm, Reformulation } from "./reformulation.js";

/**
 * Core-guided search. It assumes that the terms of the cost have their least values, the heavier first. Assumptions
 * that cannot all hold are a *core*, which raises the lower bound. Once all can hold, the solution is optimal.
 */
export class CoreSearch implements Technique {
  readonly name = "core-guided search";
  private sum: Reformulation | undefined;
  private hasRetired = false;
  /** Only the terms of at least this weight are assumed. */
  private stratum = Infinity;
  /** The terms that cores have made. They wait until the others yield no more cores (Berg and Järvisalo, CP 2017). */
  private readonly waiting = new Set<CostTerm>();
  private runsWithoutCore = 0;
  private cores = 0;
  private postedCores = 0;
  private effort = 0;
  /** The rise of the bound, in which the older slices count less. */
  private recentRise = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {}

  /**
   * A proof is near if, at its recent pace, the bound would close the gap with the effort that all have spent so far.
   */
  share(): number {
    const { cost, bound, exists } = this.incumbent;
    const { leastCoreShare, mostCoreShare } = this.problem.tuning;
    if (!exists || this.hasRetired) return 0;
    const reach = this.effort > 0 ? (this.recentRise * this.problem.engine.effort) / this.effort : Infinity;
    return leastCoreShare + mostCoreShare * Math.min(1, reach / (cost - bound)) ** 2;
  }

  *work(): Reporting<number> {
    const { incumbent } = this;
    const { engine, learning, tuning } = this.problem;
    const sum = (this.sum ??= Reformulation.of(this.problem, incumbent));
    this.hasRetired = !sum;
    if (!sum || !(yield* learning.propagate())) return 0;
    const [effortBefore, boundBefore] = [engine.effort, sum.bound()];
    yield* this.seekCore(sum);
    const bound = (yield* learning.propagate()) ? sum.bound() : Infinity;
    incumbent.raiseBound(bound);

    const outsideEffort = tuning.effortPerCostTerm * sum.terms.length;
    const effort = outsideEffort + engine.effort - effortBefore;
    const fading = (this.effort / (this.effort + effort)) ** tuning.riseFading;
    this.recentRise = fading * this.recentRise + (bound - boundBefore);
    this.effort += effort;
    return outsideEffort;
  }

  private *seekCore(sum: Reformulation): Reporting {
    const { learning, tuning } = this.problem;
    const open = sum.terms.filter((term) => term.least() < term.most() && !this.waiting.has(term));
    const heaviest = open.reduce((weight, term) => Math.max(weight, term.weight), 0);
    this.stratum = Math.min(this.stratum, heaviest / 2 || Infinity);
    const assumed = open
      .filter(({ weight }) => weight >= this.stratum)
      .sort((left, right) => right.weight - left.weight);
    const termOf = new Map(assumed.map((term) => [term.atMost(term.least()), term]));
    const leastOf = new Map(assumed.map((term) => [term, term.least()]));
    const outcome = yield* this.solveUnder([...termOf.keys()], tuning.restartUnit * luby(this.runsWithoutCore));
    if (typeof outcome === "object") {
      const literals = yield* this.minimise(outcome);
      learning.engine.addClause(literals.map(not));
      if (!(yield* learning.propagate())) return;
      const core = literals.flatMap((literal) => termOf.get(literal) ?? []);
      const relaxed = sum.relax(
        core,
        core.reduce((total, term) => total + (leastOf.get(term) ?? 0), 0),
      );
      this.problem.builder.count("cores");
      this.cores++;
      this.runsWithoutCore = 0;
      if (core.length > 1) this.waiting.add(relaxed);
      yield* this.exhaust(relaxed);
    } else if (this.waiting.size > 0) {
      this.waiting.clear();
    } else if (assumed.length < open.length) {
      this.stratum = open.reduce((next, { weight }) => (weight < this.stratum ? Math.max(next, weight) : next), 0) / 2;
    } else {
      this.hasRetired = outcome === Result.Solution;
      this.runsWithoutCore++;
      if (this.cores > 1.5 * this.postedCores && sum.terms.length > 1) {
        this.postedCores = this.cores;
        sum.post();
      }
    }
  }

  /** Drops the assumptions without which a short search still refutes the others. */
  private *minimise(core: Literal[]): Reporting<Literal[]> {
    const { mostMinimisedCore, coreConflicts } = this.problem.tuning;
    const trimmed = core.length > 1 ? yield* this.solveUnder(core, 0) : core;
    let least = typeof trimmed === "object" ? trimmed : core;
    for (const literal of least.length <= mostMinimisedCore ? least : []) {
      const rest = least.filter((other) => other !== literal);
      if (rest.length === 0 || rest.length === least.length) continue;
      const outcome = yield* this.solveUnder(rest, coreConflicts);
      if (typeof outcome === "object") least = outcome;
    }
    return least;
  }

  /** Raises the least value of one term, in steps that double while short searches refute them. */
  private *exhaust(term: CostTerm): Reporting {
    const { engine, learning, tuning } = this.problem;
    for (let [step, misses] = [1, 0]; step >= 1 && misses < tuning.coreMisses;) {
      if (!(yield* learning.propagate()) || term.least() === term.most()) return;
      const limit = term.atMost(Math.min(term.most(), term.least() + step) - 1);
      const outcome = yield* this.solveUnder([limit], tuning.coreConflicts);
      if (typeof outcome === "object") engine.addClause([not(limit)]);
      else misses++;
      step = typeof outcome === "object" ? 2 * step : Math.floor(step / 8);
    }
  }

  /** Gives a core among the assumptions, the later ones first, or how search ended. Starts and ends at the root. */
  private *solveUnder(assumptions: readonly Literal[], conflicts: number): Reporting<Literal[] | Result> {
    const { incumbent } = this;
    const { engine, learning } = this.problem;
    if (!(yield* learning.propagate())) return [];
    learning.openScope();
    let core: Literal[] | undefined;
    for (const literal of assumptions) {
      if (engine.isTrue(literal)) continue;
      if (engine.isFalse(literal)) {
        core = [literal, ...learning.assumptionsBehind([not(literal)])];
        break;
      }
      engine.assume(literal);
      if (yield* learning.propagate()) continue;
      core = learning.assumptionsBehind(engine.conflict.toArray());
      break;
    }
    const result = core || conflicts === 0 ? Result.OutOfConflicts : yield* learning.search(undefined, conflicts);
    if (result === Result.Exhausted) core = learning.assumptionsBehind(engine.conflict.toArray());
    if (result === Result.Solution && engine.bounds.lower(incumbent.view) <= incumbent.cost) yield* incumbent.accept();
    learning.returnToRoot();
    return core ?? result;
  }
}
