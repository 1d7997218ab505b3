import { finalObjective, type RunRecord } from "../results/record.js";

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

/** The objective, signed so that lower is better. */
export function cost(run: RunRecord): number | undefined {
  const objective = finalObjective(run);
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

/** How much worse than the reference the objective is, as a share of it. A reference of 0 gives no scale. */
export function gap(run: JudgedRun): number | undefined {
  const { reference } = run.instance;
  const objective = finalObjective(run);
  if (reference === undefined || objective === undefined || !isAnswered(run)) return undefined;
  if (objective === reference) return 0;
  if (reference === 0) return undefined;
  return (run.method === "maximize" ? reference - objective : objective - reference) / Math.abs(reference);
}
