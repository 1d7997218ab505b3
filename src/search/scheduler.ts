import type { Reporting } from "./clause-learning.js";
import type { Incumbent } from "./incumbent.js";
import type { Problem } from "./problem.js";

/**
 * One way of looking for solutions or bounds, like a subsolver of CP-SAT. It hands what it finds to the incumbent,
 * directly or as a proposal. In a satisfaction problem, the first solution ends its work.
 *
 * Effort is counted in the engine's assignments, each of which takes roughly 100 ns. It must never depend on the
 * clock, because a seed fixes the run.
 */
export interface Technique {
  /** As the log gives it. */
  readonly name: string;
  /**
   * Its claim on effort, against the other techniques' claims; neighbourhood search claims 1. It is 0 while the
   * technique has nothing to do, and for good once it has retired. `stagnation`, from 0 to 1, is the part of all
   * effort so far that was spent after the last better solution.
   */
  share(stagnation: number): number;
  /**
   * Works for one slice, from the root's fixpoint; the scheduler returns to the root afterwards. It must pause
   * whenever `learning.isLate()`. Gives the effort that it spent outside the engine.
   */
  work(): Reporting<number>;
}

interface Account {
  readonly technique: Technique;
  /** Its effort so far, each slice divided by the weight that it had then. */
  virtualTime: number;
  /** Sums in which the older slices count less. A slice's gain is the part of the gap that it closed. */
  recentGain: number;
  recentEffort: number;
}

/**
 * Divides effort among techniques by stride scheduling: the one with the least virtual time works next, and of equals
 * the first in the list. A technique's weight is its share, raised by its part in the recent gains.
 */
export class Scheduler {
  /** The technique at work. */
  current: Technique | undefined;
  private readonly accounts: readonly Account[];
  private virtualTime = 0;
  private effort = 0;
  private effortAtLastSolution = 0;
  private lastCost = Infinity;

  /** One of the techniques must always have a share. */
  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    techniques: readonly Technique[],
  ) {
    this.accounts = techniques.map((technique) => ({ technique, virtualTime: 0, recentGain: 0, recentEffort: 0 }));
  }

  /** Gives one technique a slice. Starts at the root's fixpoint, and ends at the root. */
  *runSlice(): Reporting {
    const { incumbent } = this;
    const { engine, learning, tuning } = this.problem;
    const [account, share] = this.next();
    const [effortBefore, gapBefore] = [engine.effort, incumbent.cost - incumbent.bound];
    this.current = account.technique;
    const outsideEffort = yield* account.technique.work();
    this.current = undefined;
    learning.returnToRoot();

    const effort = tuning.sliceOverhead + outsideEffort + engine.effort - effortBefore;
    const gain = gapBefore < Infinity ? 1 - (incumbent.cost - incumbent.bound) / gapBefore : 0;
    this.record(account, gain, effort);
    account.virtualTime += effort / (share * (1 + tuning.gainBonus * this.partInGains(account)));
  }

  private next(): [Account, share: number] {
    if (this.incumbent.cost < this.lastCost) this.effortAtLastSolution = this.effort;
    this.lastCost = this.incumbent.cost;
    const stagnation = 1 - this.effortAtLastSolution / Math.max(1, this.effort);
    let next: [Account, number] | undefined;
    for (const account of this.accounts) {
      // A technique saves nothing up while it is idle.
      account.virtualTime = Math.max(account.virtualTime, this.virtualTime);
      const share = account.technique.share(stagnation);
      if (share > 0 && (!next || account.virtualTime < next[0].virtualTime)) next = [account, share];
    }
    if (!next) throw new Error("no technique has a share");
    this.virtualTime = next[0].virtualTime;
    return next;
  }

  private record(account: Account, gain: number, effort: number): void {
    const fading = (this.effort / (this.effort + effort)) ** this.problem.tuning.gainFading;
    for (const each of this.accounts) {
      each.recentGain *= fading;
      each.recentEffort *= fading;
    }
    account.recentGain += gain;
    account.recentEffort += effort;
    this.effort += effort;
  }

  /** From 0 to 1. It falls to 0 for all techniques when none gains any more. */
  private partInGains(account: Account): number {
    const rateOf = ({ recentGain, recentEffort }: Account): number => recentGain / Math.max(1, recentEffort);
    const negligibleRate = this.problem.tuning.negligibleGain / this.effort;
    return rateOf(account) / this.accounts.reduce((total, each) => total + rateOf(each), negligibleRate);
  }
}
