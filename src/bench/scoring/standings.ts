import { type EntrantRecord, objectiveBound } from "../results/record.js";
import { column, type Row } from "./comparison.js";
import { boundGap, chargedTime, compareAnswers, gap, isAnswered, isSolved, type JudgedRun } from "./outcome.js";

/** How one entrant did on some instances. */
export interface Standing {
  readonly entrant: EntrantRecord;
  readonly instances: number;
  readonly solved: number;
  readonly answered: number;
  readonly wrong: number;
  readonly borda: number;
  /** The geometric mean of `speedRatio` against all other entrants. */
  readonly againstOthers?: number;
  /** The same against the entrants of other solvers only. */
  readonly againstOtherSolvers?: number;
  /** Infinite when at least half of the instances with a reference value have no solution. */
  readonly medianGap?: number;
  /** Likewise infinite when at least half have no bound, and absent when none has one. */
  readonly medianBoundGap?: number;
}

/** From the highest Borda score to the lowest. */
export function standings(entrants: readonly EntrantRecord[], rows: readonly Row[]): Standing[] {
  const all = entrants.map((entrant) => standingOf(entrant, rows));
  return all.filter(({ instances }) => instances > 0).sort((first, second) => second.borda - first.borda);
}

export function rivalsOf(run: JudgedRun, row: Row): JudgedRun[] {
  return [...row.cells.values()].filter((other) => other !== run);
}

/** How many times faster than the fastest rival the run solved; undefined where nobody did. */
export function speedRatio(run: JudgedRun, rivals: readonly JudgedRun[]): number | undefined {
  if (rivals.length === 0 || ![run, ...rivals].some(isSolved)) return undefined;
  return Math.max(1, Math.min(...rivals.map(chargedTime))) / Math.max(1, chargedTime(run));
}

/** The MiniZinc Challenge's complete scoring: a point for the better answer, shared by speed between equal ones. */
export function bordaPoints(run: JudgedRun, rival: JudgedRun): number {
  if (!isAnswered(run)) return 0;
  const order = compareAnswers(run, rival);
  if (order !== 0) return order < 0 ? 1 : 0;
  const total = chargedTime(run) + chargedTime(rival);
  return total === 0 ? 0.5 : chargedTime(rival) / total;
}

function standingOf(entrant: EntrantRecord, rows: readonly Row[]): Standing {
  const runs = column(rows, entrant);
  const races = rows.flatMap((row) => column([row], entrant).map((run) => ({ run, rivals: rivalsOf(run, row) })));
  const meanRatio = (counts: (rival: JudgedRun) => boolean): number | undefined =>
    geometricMean(races.flatMap(({ run, rivals }) => speedRatio(run, rivals.filter(counts)) ?? []));
  const referenced = runs.filter((run) => run.instance.reference !== undefined);
  return {
    entrant,
    instances: runs.length,
    solved: runs.filter(isSolved).length,
    answered: runs.filter(isAnswered).length,
    wrong: runs.filter((run) => run.objection?.kind === "wrong").length,
    borda: sum(races.flatMap(({ run, rivals }) => rivals.map((rival) => bordaPoints(run, rival)))),
    againstOthers: meanRatio(() => true),
    againstOtherSolvers: meanRatio((rival) => rival.entrant.solver !== entrant.solver),
    medianGap: median(referenced.flatMap((run) => (isAnswered(run) ? (gap(run) ?? []) : Infinity))),
    medianBoundGap: referenced.some((run) => boundGap(run) !== undefined)
      ? median(
          referenced.flatMap(
            (run) =>
              boundGap(run) ?? (run.instance.reference === 0 && objectiveBound(run) !== undefined ? [] : Infinity),
          ),
        )
      : undefined,
  };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function geometricMean(values: readonly number[]): number | undefined {
  return values.length === 0 ? undefined : Math.exp(sum(values.map(Math.log)) / values.length);
}

function median(values: readonly number[]): number | undefined {
  if (values.length === 0) return undefined;
  const sorted = values.toSorted((first, second) => first - second);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
