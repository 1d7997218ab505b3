import type { Found, Report } from "../../run/report.js";
import type { Statistics } from "../../search/contract.js";

/** Statistics that measure work, which adds up over threads. */
const totals = ["nodes", "failures", "restarts", "propagations", "nogoods", "backjumps", "neighbourhoods"];

/** Makes the reports of several threads read like those of one run. */
export class Merger {
  /** In a satisfaction problem, the thread that found a solution first. Only its solutions count, so none repeats. */
  winner: number | undefined;
  private best: number | undefined;
  private hasRead = false;
  private readonly statistics: Statistics[];

  constructor(threads: number) {
    this.statistics = Array.from({ length: threads }, () => ({}));
  }

  merge(thread: number, report: Report<string>): Report<string> {
    const { direction, warnings } = report;
    if (!direction && report.solutions.length > 0) this.winner ??= thread;
    this.hasRead ||= report.state !== "reading";
    this.statistics[thread] = report.statistics;
    const counts = (this.winner ?? thread) === thread;
    const ongoing = this.hasRead ? "searching" : "reading";
    return {
      state: counts && report.state !== "reading" ? report.state : ongoing,
      direction,
      solutions: counts ? report.solutions.filter((solution) => this.improves(solution, direction)) : [],
      warnings,
      log: report.log,
      statistics: this.mergedStatistics(direction),
    };
  }

  private improves({ objective }: Found<string>, direction: Report<string>["direction"]): boolean {
    if (objective === undefined) return true;
    const { best } = this;
    if (best !== undefined && (direction === "minimize" ? objective >= best : objective <= best)) return false;
    this.best = objective;
    return true;
  }

  /** Work is summed and the tightest bound kept. Sizes, depths and times are the largest of any thread. */
  private mergedStatistics(direction: Report<string>["direction"]): Statistics {
    const merged: Statistics = {};
    for (const [name, value] of this.statistics.flatMap(Object.entries<number>)) {
      if (!(name in merged)) merged[name] = value;
      else if (totals.includes(name)) merged[name] += value;
      else if (name === "objectiveBound" && direction === "maximize") merged[name] = Math.min(merged[name], value);
      else merged[name] = Math.max(merged[name], value);
    }
    return merged;
  }
}
