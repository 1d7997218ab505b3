import type { Structure } from "../structure/structure.js";
import type { Random } from "../support/random.js";
import { dive } from "./dive.js";
import { Master } from "./master.js";
import { Parts } from "./parts.js";
import { Relaxation } from "./relaxation.js";
import { RosterProblem } from "./roster-problem.js";
import { answerInTurn, Roster } from "./roster.js";
import { Workshop } from "./row/pricer.js";
import { Tree } from "./tree.js";
import { perPosition, type PricingTuning } from "./tuning.js";

/** Whoever knows the whole model, and so has the last word on each roster. It may yield signals of its own. */
export interface Judge<Signal> {
  /** The cost of the best solution so far, and its letters. */
  cost(): number;
  letters(): readonly ArrayLike<number>[] | undefined;
  /** Tries a roster that costs at least `cost`. True if no solution better than the best now has these letters. */
  propose(letters: readonly Int32Array[], cost: number): Generator<Signal, boolean>;
  /** What the last proposal took, in the planner's units of work. */
  proposalWork(): number;
  /** No solution better than the best costs less than this. */
  raiseBound(bound: number): void;
  isLate(): boolean;
}

export interface PlannerOptions {
  readonly tuning: PricingTuning;
  readonly random: Random;
  /** Whether this planner works on the bound after the root. One in a portfolio is enough. */
  readonly proves: boolean;
  /** Whether it may take the structure's word for a roster's cost. No bound depends on that. */
  readonly isExact: boolean;
}

export type Activity = "rows in turn" | "dive" | "parts" | "bound";

type Steps<Signal, Value = void> = Generator<Signal | "paused", Value>;

/**
 * Puts pricing together: a first roster, the relaxation with a dive after each of its first stages, and then parts,
 * further dives and work on the bound by turns.
 */
export class Planner<Signal> {
  readonly workshop: Workshop;
  activity: Activity | undefined;
  /** It waits when it needs a solution from elsewhere to start from, and retires when it does not apply. */
  state: "working" | "waiting" | "retired" = "working";
  parts?: Parts;
  tree?: Tree;
  private readonly steps: Steps<Signal>;
  /** The roster that parts are freed in, from the first one on. */
  private roster!: Roster;
  /** Whether the judge has yet to see it, and from what work on it may be shown. */
  private isUnjudged = false;
  private nextProposal = 0;
  private judgedCost = Infinity;
  private workAtLastGain = 0;
  private sliceEnd = 0;
  /** A slice cannot end while the judge is at work. */
  private isJudging = false;

  constructor(
    private readonly structure: Structure,
    private readonly judge: Judge<Signal>,
    private readonly options: PlannerOptions,
  ) {
    const { tuning, random } = options;
    const exactWork = perPosition(
      tuning.exactWork,
      structure.rows.map(({ cells }) => cells.length),
    );
    this.workshop = new Workshop(tuning, exactWork, random, () => this.workshop.work > this.sliceEnd || judge.isLate());
    this.steps = this.plan();
  }

  /** Whether it has yet to finish its first dives. */
  get isOpening(): boolean {
    return this.parts === undefined;
  }

  /** Works for one slice. That is measured in work, so where it ends does not depend on the clock. */
  *work(): Generator<Signal | "paused"> {
    const { workshop } = this;
    this.sliceEnd = workshop.work + workshop.tuning.sliceWork;
    for (;;) {
      const next = this.steps.next();
      if (next.done) this.state = "retired";
      if (next.done || this.state === "waiting" || (!this.isJudging && workshop.work > this.sliceEnd)) return;
      yield next.value;
    }
  }

  private *plan(): Steps<Signal> {
    const { workshop } = this;
    const { tuning } = workshop;
    const problem = yield* RosterProblem.of(this.structure, workshop);
    if (!problem) return;
    if (problem.isVoid) return this.judge.raiseBound(Infinity);
    const root = new Master(problem, workshop);
    if (!(yield* this.findFirstRoster(root))) return;

    const relaxation = yield* Relaxation.from(root, this.roster);
    const diver = new Master(problem, workshop);
    for (const { rounds, diveShare } of tuning.openingStages) {
      yield* this.relax(relaxation, rounds);
      diver.pricers.forEach((pricer, row) => pricer.learnFrom(root.pricers[row]));
      yield* this.dive(diver, relaxation, diveShare);
    }
    yield* this.alternate(relaxation, diver);
  }

  /** False if there is none. */
  private *findFirstRoster({ problem, pricers }: Master): Steps<Signal, boolean> {
    const { judge } = this;
    this.activity = "rows in turn";
    for (const pricer of pricers) {
      pricer.restrict();
      if (this.workshop.shouldPause()) yield "paused";
    }
    let roster = yield* answerInTurn(problem, pricers);
    if (pricers.some(({ bound }) => bound === Infinity)) {
      this.judge.raiseBound(Infinity);
      return false;
    }
    if (roster?.isAllowed === false) roster = yield* answerInTurn(problem, pricers, roster);
    while (!roster) {
      this.state = "waiting";
      yield "paused";
      const letters = judge.letters();
      roster = letters && Roster.ofLetters(problem, letters);
    }
    this.state = "working";
    this.roster = roster;
    this.isUnjudged = true;
    yield* this.submit();
    return true;
  }

  private *alternate(relaxation: Relaxation, diver: Master): Steps<Signal> {
    const { workshop } = this;
    const { tuning } = workshop;
    const parts = (this.parts = new Parts(diver));
    const spent = { dive: workshop.work * tuning.diveHandicap, parts: 0, bound: 0, "rows in turn": 0 };
    for (;;) {
      const workBefore = workshop.work;
      this.followJudge(diver.problem);
      const stagnation = 1 - this.workAtLastGain / workshop.work;
      const boundShare = tuning.leastBoundShare + (tuning.mostBoundShare - tuning.leastBoundShare) * stagnation ** 3;
      const mayProve = !relaxation.isSettled || (this.options.proves && (this.tree?.hasWork ?? true));
      let turn: Activity = "parts";
      if (spent.dive < tuning.diveShare * spent.parts) turn = "dive";
      else if (mayProve && spent.bound < spent.parts) turn = "bound";

      if (turn === "dive") yield* this.dive(diver, relaxation, tuning.rootDiveShare);
      else if (turn === "parts") yield* this.replanPart(parts, relaxation);
      else if (!relaxation.isSettled) yield* this.relax(relaxation, tuning.stageRounds);
      else yield* this.branch((this.tree ??= new Tree(relaxation.master, relaxation.solution)));
      workshop.work += tuning.turnWork;
      spent[turn] += (workshop.work - workBefore) / (turn === "bound" ? boundShare : 1);
      if (workshop.work >= this.nextProposal || this.roster.cost <= relaxation.solution.bound) yield* this.submit();
      if (workshop.shouldPause()) yield "paused";
    }
  }

  private *relax(relaxation: Relaxation, rounds: number): Steps<Signal> {
    yield* this.submit();
    for (let done = 0; done < rounds && !relaxation.isSettled; done += this.workshop.tuning.roundsPerBound) {
      yield* relaxation.advance();
      this.judge.raiseBound(relaxation.solution.bound);
    }
  }

  private *dive(diver: Master, { solution }: Relaxation, share: number): Steps<Signal> {
    yield* this.submit();
    this.followJudge(diver.problem);
    this.activity = "dive";
    for (const { allowed } of diver.pricers) allowed.fill(1);
    yield* diver.begin(solution.mixtures, solution.centres, this.workshop.tuning.divePenalty);
    const limit = Math.min(
      this.judge.cost(),
      this.roster.isAllowed && this.options.isExact ? this.roster.cost : Infinity,
    );
    if (!(yield* dive(diver, share, limit))) return;
    yield* this.consider(this.roster.with(diver.heaviestPaths()));
    yield* this.submit();
  }

  private *replanPart(parts: Parts, { solution }: Relaxation): Steps<Signal> {
    this.activity = "parts";
    const result = yield* parts.replan(this.roster, solution.centres);
    if (result && !(yield* this.consider(result))) parts.shrink();
  }

  private *branch(tree: Tree): Steps<Signal> {
    const { judge } = this;
    yield* this.submit();
    this.activity = "bound";
    yield* tree.explore(judge.cost(), (roster, isAlone) => (isAlone ? this.propose(roster) : this.consider(roster)));
    this.judge.raiseBound(tree.bound);
  }

  /**
   * Works from a roster if it is no worse. Under residue only the judge can tell that, once there is a solution to
   * compare with. False if the judge turned it down.
   */
  private *consider(roster: Roster): Steps<Signal, boolean> {
    const { judge } = this;
    if (roster.isAllowed && !this.options.isExact) {
      const cost = judge.cost();
      if (roster.cost < cost && roster.differsFrom(this.roster)) yield* this.propose(roster);
      if (cost < Infinity) return judge.cost() < cost || roster.cost >= this.roster.cost;
    }
    if (!roster.isAsGoodAs(this.roster)) return true;
    if (roster.cost < this.roster.cost) this.workAtLastGain = this.workshop.work;
    this.roster = roster;
    this.isUnjudged = this.options.isExact;
    return true;
  }

  /** Shows the judge the working roster, if it is news. */
  private *submit(): Steps<Signal> {
    const { roster, judge, workshop } = this;
    if (!this.isUnjudged || !roster.isAllowed || roster.cost >= judge.cost()) return;
    this.isUnjudged = false;
    yield* this.propose(roster);
    this.nextProposal = workshop.work + workshop.tuning.proposalPace * judge.proposalWork();
  }

  private *propose(roster: Roster): Steps<Signal, boolean> {
    this.isJudging = true;
    const isSettled = yield* this.judge.propose(roster.letters(), roster.cost);
    this.isJudging = false;
    return isSettled;
  }

  /** Works from the judge's best solution, if that is new and no worse. */
  private followJudge(problem: RosterProblem): void {
    const cost = this.judge.cost();
    if (cost === this.judgedCost) return;
    this.judgedCost = cost;
    if (this.options.isExact && this.roster.isAllowed && this.roster.cost <= cost) return;
    const letters = this.judge.letters();
    const roster = letters && Roster.ofLetters(problem, letters);
    if (!roster || (this.options.isExact && !roster.isAsGoodAs(this.roster))) return;
    this.roster = roster;
    this.isUnjudged = false;
    this.workAtLastGain = this.workshop.work;
  }
}
