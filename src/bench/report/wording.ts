import { finalObjective, objectiveBound, type EntrantRecord, type Machine } from "../results/record.js";
import { boundGap, gap, isSolved, type JudgedRun } from "../scoring/outcome.js";

// How figures and runs are put into words, for the terminal and the page alike.

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(milliseconds < 9995 ? 2 : 1)} s`;
}

export function times(ratio: number): string {
  return `${ratio < 10 ? ratio.toPrecision(2) : ratio.toFixed(0)}×`;
}

export function percent(share: number): string {
  const digits = share !== 0 && Math.abs(share) < 0.1 ? 1 : 0;
  return `${share > 0 ? "+" : ""}${(100 * share).toFixed(digits)}%`;
}

/** What the run reached, such as `0.42 s`, `607* 1.30 s`, `1214 +21%` or `out of memory`. */
export function outcome(run: JudgedRun): string {
  if (run.objection?.kind === "wrong") return "WRONG";
  if (run.status === "ERROR") return run.failure === "out-of-memory" ? "out of memory" : "error";
  if (run.status === "UNKNOWN") return run.failure === "hang" ? "hang" : "-";
  const objective = finalObjective(run);
  const distance = gap(run);
  const words = [
    objective !== undefined && `${objective}${isSolved(run) ? "*" : ""}`,
    distance !== undefined && distance !== 0 && percent(distance),
    run.solution === undefined && (run.status === "UNSATISFIABLE" ? "unsat" : run.status.toLowerCase()),
    isSolved(run) && seconds(run.answerTime ?? run.totalTime),
    (run.objection ?? run.check?.verdict === "inconclusive") && "?",
  ];
  return words.filter(Boolean).join(" ");
}

/** The bound of a run that has proven no optimum, such as `≥ 1180 -1.7%`. Otherwise empty. */
export function boundOf(run: JudgedRun): string {
  const bound = objectiveBound(run);
  if (bound === undefined || isSolved(run) || run.objection?.kind === "wrong") return "";
  const distance = boundGap(run);
  return `${run.method === "maximize" ? "≤" : "≥"} ${bound}${distance ? ` ${percent(-distance)}` : ""}`;
}

export const OUTCOME_KEY =
  "A time is the time to solve, compiling included. * proven optimal, % gap to the reference, ≥ or ≤ bound, " +
  "- no answer, ? unchecked or disputed.";

export function describeSolver({ solver, solverVersion, webAssembly }: EntrantRecord): string {
  return `${solver} ${solverVersion}${webAssembly ? " (WebAssembly build)" : ""}`;
}

export function describeMachine({ processor, cores, memory, system, node }: Machine): string {
  return `${processor}, ${count(cores, "core")}, ${Math.round(memory / 1024)} GB, ${system}, Node ${node}`;
}
