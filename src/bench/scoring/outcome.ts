import { finalObjective, objectiveBound, type RunRecord } from "../results/record.js";

/** A run with what the check and the other runs say against it. */
export interface JudgedRun extends RunRecord {
  readonly objection?: Objection;
}

export interface Objection {
  /** `wrong` is proven, and scores nothing; `disputed` is a contradiction that no check has settled. */
  readonly kind: "wrong" | "disputed";
  readonly reason: string;
}

/** Whether the run gave a solution or a proof that counts. */
export function isAnswered(run: JudgedRun): boolean {
  return run.status !== "UNKNOWN" && run.status !== "ERROR" && run.objection?.kind !== "wrong";
}

/** Whether nothing was left to do: a proof, or a solution where there is no objective. */
export function isSolved(run: JudgedRun): boolean {
  return isAnswered(run) && (run.status !== "SATISFIED" || finalObjective(run) === undefined);
}

/** The time to solve, or the limit where that was not enough. */
export function chargedTime(run: JudgedRun): number {
  return Math.min(run.settings.timeLimit, isSolved(run) ? (run.answerTime ?? run.totalTime) : Infinity);
}

/** The objective, or another of its values, signed so that lower is better. */
export function cost(run: RunRecord, objective: number | undefined = finalObjective(run)): number | undefined {
  return objective !== undefined && run.method === "maximize" ? -objective : objective;
}

/** Negative when the first answer is the better: an answer beats none, then a proof, then the objective decides. */
export function compareAnswers(first: JudgedRun, second: JudgedRun): number {
  if (!isAnswered(first) || !isAnswered(second)) return Number(isAnswered(second)) - Number(isAnswered(first));
  if (isSolved(first) || isSolved(second)) return Number(isSolved(second)) - Number(isSolved(first));
  return (cost(first) ?? 0) - (cost(second) ?? 0);
}

/** Orders runs on one instance from the best to the worst. */
export function compareRuns(first: JudgedRun, second: JudgedRun): number {
  return compareAnswers(first, second) || chargedTime(first) - chargedTime(second);
}

/** How much worse than the reference the objective is, as a share of it. */
export function gap(run: JudgedRun): number | undefined {
  return isAnswered(run) ? shareAboveReference(run, finalObjective(run)) : undefined;
}

/** How far the bound stays short of the reference, as a share of it. */
export function boundGap(run: JudgedRun): number | undefined {
  const share = run.objection?.kind === "wrong" ? undefined : shareAboveReference(run, objectiveBound(run));
  return share && -share;
}

/** Signed like a cost. A reference of 0 gives no scale. */
function shareAboveReference({ instance: { reference }, method }: RunRecord, value?: number): number | undefined {
  if (reference === undefined || value === undefined) return undefined;
  if (value === reference) return 0;
  if (reference === 0) return undefined;
  return (method === "maximize" ? reference - value : value - reference) / Math.abs(reference);
}
