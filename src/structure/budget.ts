// What keeps reading in proportion to the model. Work is counted in steps, of about one arc of a diagram each.

/** Thrown when a function has no form, or one that is too large. Its constraint is then residue. */
export const UNREADABLE = new Error("the function has no form");
/** Thrown when the whole budget is used up. */
export const EXHAUSTED = new Error("the model takes too long to read");

/** Passing over this many mentions of variables counts as one step. */
export const MENTIONS_PER_STEP = 4;

/** A limit is a fixed number of steps, and some for each time that a constraint mentions a variable. */
const ALL_WORK = { fixed: 300_000, perMention: 12 };
const WASTE = { fixed: 60_000, perMention: 3 };
const JOB = { fixed: 50_000, perMention: 16 };
/** Both limits are this many times as high for a model that is known to be a roster. */
const PATIENCE = 6;

/**
 * A roster is read with hardly a step in vain, while any other model fails job after job and grid after grid. So the
 * limit on waste is much tighter than that on all work.
 */
export class ReadingBudget {
  private work: number;
  private waste: number;
  /** What is left for the current job. */
  private allowance = Infinity;

  constructor(mentions: number, isRoster: boolean) {
    const factor = isRoster ? PATIENCE : 1;
    this.work = factor * (ALL_WORK.fixed + ALL_WORK.perMention * mentions);
    this.waste = factor * (WASTE.fixed + WASTE.perMention * mentions);
  }

  spend(steps: number): void {
    if ((this.work -= steps) < 0) throw EXHAUSTED;
    if ((this.allowance -= steps) < 0) throw UNREADABLE;
  }

  /** Lets the current job read this many more mentions. */
  extend(mentions: number): void {
    this.allowance += JOB.perMention * mentions;
  }

  /** Does a job on this many mentions. Undefined if it meets a function without a form, or takes too long. */
  job<Result>(mentions: number, job: () => Result): Result | undefined {
    const { work } = this;
    // A kind of job that keeps failing gets less and less, and so leaves enough for the others.
    this.allowance = Math.min(JOB.fixed, this.waste / 3) + JOB.perMention * (mentions + 1);
    const result = attempt(job);
    this.allowance = Infinity;
    if (result === undefined) this.writeOff(work - this.work);
    return result;
  }

  /** Runs one reading of the model, and gives undefined if it fails. Whatever follows it, its work was in vain. */
  *reading<Result>(steps: Generator<void, Result>): Generator<void, Result | undefined> {
    if (this.isExhausted) return undefined;
    const { work, waste } = this;
    try {
      return yield* steps;
    } catch (error) {
      if (error !== UNREADABLE && error !== EXHAUSTED) throw error;
      return undefined;
    } finally {
      this.allowance = Infinity;
      this.waste = waste - (work - this.work);
    }
  }

  get isExhausted(): boolean {
    return this.waste < 0 || this.work < 0;
  }

  private writeOff(steps: number): void {
    if ((this.waste -= steps) < 0) throw EXHAUSTED;
  }
}

/** The job's result, or undefined if it meets a function that has no form. */
export function attempt<Result>(job: () => Result): Result | undefined {
  try {
    return job();
  } catch (error) {
    if (error !== UNREADABLE) throw error;
    return undefined;
  }
}
