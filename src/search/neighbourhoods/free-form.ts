import { type Literal, NO_LITERAL, not } from "../../engine/literal.js";
import { IntegerList } from "../../support/arrays.js";
import type { Plan } from "../annotations/read.js";
import { type Brancher, ChainedBrancher } from "../branching/brancher.js";
import { CostBrancher } from "../branching/cost-brancher.js";
import { Gallop } from "../branching/gallop.js";
import { type Reporting, Result } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Technique } from "../scheduler.js";
import { type Measure, measuresOf, NEVER_PINNED } from "./distances.js";
import { KeptOrder } from "./kept-order.js";
import type { Layout } from "./layout.js";
import { Choice } from "./options.js";

/** What is kept of the working solution. */
const enum Pinning {
  Values,
  /** A better cost is demanded first, so that the pins which stand in its way are passed over. */
  ValuesThatAllowGain,
  /** Of times only their order, and of the other variables their values. */
  Order,
}

/**
 * Large neighbourhood search for any model. Variables are pinned from the farthest to the nearest, with propagation,
 * until few enough are unfixed (Perron, Shaw and Furnon, CP 2004). A neighbourhood is made by four choices, each of
 * which learns what pays on this model.
 */
export class FreeFormNeighbourhoods implements Technique {
  readonly name = "free-form neighbourhoods";
  private readonly measures: Choice<Measure>;
  /** The variables that may be pinned. Those that follow from the others, like times of arrival, are best left out. */
  private readonly pinnable: Choice<readonly number[]>;
  private readonly pinnings: Choice<Pinning>;
  private readonly order: KeptOrder;
  private readonly branchers: Choice<() => Brancher | undefined>;
  private readonly gallop: Gallop;
  private readonly distances: Float64Array;
  private readonly keys: Float64Array;
  /** The decisions that are neither pinned nor fixed, the nearest first. */
  private readonly free = new IntegerList();
  private sinceGain = 0;
  private usualGain = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly layout: Layout,
    plan: Plan,
  ) {
    const costs = new CostBrancher(problem, incumbent);
    const branchers = new Map<string, () => Brancher | undefined>([["activity", () => undefined]]);
    branchers.set("costs", () => (costs.begin(), costs));
    if (plan.brancher) branchers.set("annotation", () => plan.brancher);
    this.measures = new Choice(problem, measuresOf(problem, layout, incumbent.working.values));
    this.pinnable = new Choice(problem, this.pinnableSets());
    this.order = new KeptOrder(problem, incumbent);
    const pinnings = new Map([
      ["values", Pinning.Values],
      ["gain", Pinning.ValuesThatAllowGain],
    ]);
    if (this.order.times.size > 0) pinnings.set("order", Pinning.Order);
    this.pinnings = new Choice(problem, pinnings);
    this.branchers = new Choice(problem, branchers);
    this.gallop = new Gallop(problem, incumbent);
    this.distances = new Float64Array(layout.terms.length);
    this.keys = new Float64Array(incumbent.decisions.subjects.length);
  }

  share(): number {
    return this.incumbent.working.cost < Infinity ? 1 : 0;
  }

  *work(): Reporting<number> {
    const { incumbent, free } = this;
    const { working } = incumbent;
    const { builder, engine, learning, tuning } = this.problem;
    const options = [this.measures.pick(), this.pinnable.pick(), this.pinnings.pick(), this.branchers.pick()] as const;
    const [measure, pinnable, pinning, brancher] = options;
    const odds = options.reduce((product, option) => product * option.sizeFactor, tuning.firstFreeOdds);
    const share = odds / (1 + odds);
    const [effortBefore, costBefore] = [engine.effort, incumbent.cost];
    builder.count("neighbourhoods");

    measure.value(this.distances, Math.ceil(share * this.distances.length));
    this.listFree(pinnable.value);
    const size = Math.ceil(share * free.length);
    const outsideEffort = tuning.effortPerRanking * (this.distances.length + free.length);
    const isWhole = size >= free.length;
    learning.openScope();
    if (
      pinning.value === Pinning.ValuesThatAllowGain &&
      !(incumbent.assumeAtMost(working.cost - 1) && (yield* learning.propagate()))
    ) {
      incumbent.raiseBound(Infinity);
      return 0;
    }
    if (!(yield* learning.propagate())) return 0;
    const wasExhausted = yield* pinning.value === Pinning.Order
      ? this.searchInOrder(size, brancher.value)
      : this.searchPinned(size, brancher.value);
    learning.returnToRoot();

    const reward = this.rewardFor(costBefore - incumbent.cost);
    for (const option of options) {
      option.record(reward, tuning.sliceOverhead + outsideEffort + engine.effort - effortBefore);
      if (wasExhausted ? !isWhole : size > 1) option.resize(wasExhausted);
    }
    return outsideEffort;
  }

  private pinnableSets(): Map<string, number[]> {
    const { layout } = this;
    const { subjects } = this.incumbent.decisions;
    const all = layout.variablesIn(layout.arrays);
    const isSmall = (variable: number): boolean =>
      layout.decisions[variable].every((decision) => subjects[decision].variable.isSmall);
    const arrays = layout.arrays.filter((array) => layout.variablesIn([array]).length > 1);
    const sets = new Map([
      ["all", all],
      ["small domains", all.filter(isSmall)],
    ]);
    arrays.slice(0, this.problem.tuning.leadingArrays).forEach((array, index) => {
      sets.set(`array ${index + 1}`, layout.variablesIn([array]));
      sets.set(`arrays up to ${index + 1}`, layout.variablesIn(arrays.slice(0, index + 1)));
    });
    const distinct = new Map([...sets].map(([name, set]) => [set.join(), [name, set] as const]));
    return new Map([...distinct.values()].filter(([, set]) => set.length > 1 || set.length === all.length));
  }

  private listFree(variables: readonly number[]): void {
    const { distances, free, keys } = this;
    const { random } = this.problem;
    free.length = 0;
    for (const variable of variables) {
      if (distances[variable] === NEVER_PINNED) continue;
      for (const decision of this.layout.decisions[variable]) {
        keys[decision] = distances[variable];
        free.push(decision);
      }
    }
    // The sort is stable, so equals come in random order.
    random.shuffle(free.items.subarray(0, free.length)).sort((left, right) => keys[left] - keys[right]);
  }

  /** Pins in batches, each in a scope of its own. A batch that fails is halved, and a single pin is passed over. */
  private *searchPinned(size: number, brancher: () => Brancher | undefined): Reporting<boolean> {
    const { free } = this;
    const { learning, tuning } = this.problem;
    const { decisions, working } = this.incumbent;
    let batch = Infinity;
    for (let failures = 0; failures < tuning.pinningFailures;) {
      this.dropFixed();
      const excess = free.length - size;
      if (excess <= 0) break;
      batch = Math.min(batch, excess, Math.ceil(excess / 2 + size / 8));
      const scope = learning.openScope();
      for (let index = free.length - batch; index < free.length; index++) {
        const [subject, value] = [decisions.subjects[free.items[index]], working.values[free.items[index]]];
        if (subject.variable.allows(value)) subject.assume(value);
      }
      if (yield* learning.propagate()) {
        free.length -= batch;
        batch *= 2;
      } else {
        scope.close();
        failures++;
        if (batch === 1) free.length--;
        batch = Math.ceil(batch / 2);
      }
    }
    return yield* this.descend(brancher);
  }

  private *searchInOrder(size: number, brancher: () => Brancher | undefined): Reporting<boolean> {
    const { free, order } = this;
    const { learning } = this.problem;
    const { decisions, working } = this.incumbent;
    const listed = free.toArray();
    const nearest = new Set(listed.slice(0, size));
    free.length = size;
    const scope = learning.openScope("local");
    const release = order.impose((decision) => nearest.has(decision));
    const isKept = (decision: number): boolean =>
      order.times.has(decision) || decisions.subjects[decision].assume(working.values[decision]);
    const isOpen = listed.slice(size).every(isKept) && (yield* learning.propagate());
    const wasExhausted = !isOpen || (yield* this.descend(brancher));
    scope.close();
    release();
    return wasExhausted;
  }

  private dropFixed(): void {
    const { free } = this;
    const { subjects } = this.incumbent.decisions;
    let kept = 0;
    for (let index = 0; index < free.length; index++) {
      if (!subjects[free.items[index]].isFixed()) free.items[kept++] = free.items[index];
    }
    free.length = kept;
  }

  /** Improves on the working solution while the conflicts last; true if the neighbourhood has nothing better left. */
  private *descend(brancher: () => Brancher | undefined): Reporting<boolean> {
    const { incumbent, gallop } = this;
    const { engine, learning, tuning } = this.problem;
    const scope = learning.openScope("local");
    const conflicts = tuning.neighbourhoodConflicts * Math.sqrt(1 + this.sinceGain / tuning.neighbourhoodPatience);
    const limit = learning.failures + conflicts;
    for (let solutions = 0; learning.failures + solutions < limit; solutions++) {
      // The first solution need only differ, so that search moves along a plateau.
      const most = incumbent.working.cost - (solutions === 0 ? 0 : 1);
      if (!incumbent.assumeAtMost(most) || !(yield* learning.propagate())) return true;
      const branchers = [solutions === 0 ? this.departure() : undefined, gallop, brancher()];
      const result = yield* learning.search(new ChainedBrancher(branchers), limit - learning.failures);
      if (result === Result.OutOfConflicts) gallop.onFailure();
      if (result !== Result.Solution) return result === Result.Exhausted;
      if (engine.bounds.lower(incumbent.view) < incumbent.cost) gallop.onImprovement();
      yield* incumbent.accept();
      scope.reset();
    }
    return true;
  }

  /** Keeps the nearest decision that can change off its working value. */
  private departure(): Brancher {
    const { free } = this;
    const { decisions, working } = this.incumbent;
    const isUpwards = this.problem.random.fraction() < 0.5;
    const next = (): Literal => {
      for (let index = 0; index < free.length; index++) {
        const subject = decisions.subjects[free.items[index]];
        const value = working.values[free.items[index]];
        if (!subject.variable.allows(value)) break;
        if (subject.isFixed()) continue;
        if (subject.view === undefined) return not(subject.approach(value));
        const rises = value === subject.lower() || (isUpwards && value < subject.upper());
        return rises ? not(subject.split(value)) : subject.split(value - 1);
      }
      return NO_LITERAL;
    };
    return { next };
  }

  /** A gain counts against the recent ones, as they shrink by orders of magnitude. */
  private rewardFor(gain: number): number {
    this.sinceGain = gain > 0 ? 0 : this.sinceGain + 1;
    if (gain <= 0) return 0;
    this.usualGain += (gain - this.usualGain) / 4;
    return gain / this.usualGain;
  }
}
