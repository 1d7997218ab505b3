import type { Problem } from "../problem.js";
import type { SearchTuning } from "../tuning.js";

/** One answer to a question that each neighbourhood poses, with its record. */
export class Option<Value> {
  /** Its part in the size of a neighbourhood, as a factor of the odds that a variable is free. */
  sizeFactor = 1;
  private uses = 0;
  private recentReward = 0;
  private recentEffort = 0;

  constructor(
    private readonly tuning: SearchTuning,
    readonly name: string,
    readonly value: Value,
  ) {}

  /** Infinite until it has been tried. */
  get rewardPerEffort(): number {
    return this.uses === 0 ? Infinity : this.recentReward / this.recentEffort;
  }

  record(reward: number, effort: number): void {
    const { optionMemory, optionBaseReward } = this.tuning;
    this.uses++;
    this.recentReward = optionMemory * this.recentReward + reward + optionBaseReward;
    this.recentEffort = optionMemory * this.recentEffort + effort;
  }

  /** Keeps the size at which half the neighbourhoods are searched to the end, in steps that shrink with experience. */
  resize(wasExhausted: boolean): void {
    const { firstResizing, leastResizing } = this.tuning;
    const step = Math.max(leastResizing, firstResizing / Math.sqrt(this.uses));
    this.sizeFactor *= Math.exp(wasExhausted ? step : -step);
  }
}

/** Picks among options, each with a chance that follows its recent reward per effort. */
export class Choice<Value> {
  private readonly options: readonly Option<Value>[];

  constructor(
    private readonly problem: Problem,
    values: ReadonlyMap<string, Value>,
  ) {
    this.options = Array.from(values, ([name, value]) => new Option(problem.tuning, name, value));
  }

  pick(): Option<Value> {
    const { options } = this;
    const total = options.reduce((sum, { rewardPerEffort }) => sum + rewardPerEffort, 0);
    let remaining = this.problem.random.fraction() * total;
    const isPicked = ({ rewardPerEffort }: Option<Value>): boolean =>
      total === Infinity ? rewardPerEffort === Infinity : (remaining -= rewardPerEffort) <= 0;
    return options.find(isPicked) ?? options[0];
  }
}
