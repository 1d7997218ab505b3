// What the solver tells `solveInstance` beside its solutions. Under `--notes` it prints comments, which MiniZinc passes
// on at once, and which `solveInstance` takes out again.
import type { RosterArray } from "../structure/structure.js";

export const NOTE_MARK = "%%%ts-stretch ";

/** `roster` also describes each solution's layout, for which the solver must read the model's structure. */
export type NoteLevel = "progress" | "roster";

/** The state of the search. One comes when the solver starts, when it changes, and at least every second. */
export interface ProgressNote {
  readonly objective?: number;
  readonly bound?: number;
}

/** Stands right before its solution. */
export interface SolutionNote {
  readonly solution: { readonly objective?: number; readonly layout?: Layout };
}

/** Where the roster lies, and what it pays. Axes, rows and positions count from 0. */
export interface Layout extends RosterArray {
  readonly charges: readonly Charge[];
}

/** A stretch that pays a price. */
export interface Charge {
  readonly row: number;
  readonly position: number;
  readonly span: number;
  readonly cost: number;
}

const HEARTBEAT_MILLISECONDS = 1000;

export function noteLine(note: ProgressNote | SolutionNote): string {
  return `${NOTE_MARK}${JSON.stringify(note)}\n`;
}

/** Says when a progress note is due. The heartbeat ends a MiniZinc whose reader has gone, by a broken pipe. */
export class ProgressNotes {
  private last = "";
  private lastTime = 0;

  /** The line to print now, which may be empty. */
  due(note: ProgressNote): string {
    const line = noteLine(note);
    if (line === this.last && performance.now() < this.lastTime + HEARTBEAT_MILLISECONDS) return "";
    [this.last, this.lastTime] = [line, performance.now()];
    return line;
  }
}

/** Such as `solving  12 s  cost 1230  bound 1200  gap 2.4%`. The gap is a share of the larger of the two. */
export function describeProgress(phase: string, milliseconds: number, { objective, bound }: ProgressNote): string {
  const parts = [phase, `${(milliseconds / 1000).toFixed(1)} s`];
  if (objective !== undefined) parts.push(`cost ${objective}`);
  if (bound !== undefined) parts.push(`bound ${bound}`);
  if (objective !== undefined && bound !== undefined) {
    const gap = Math.abs(objective - bound) / Math.max(1, Math.abs(objective), Math.abs(bound));
    parts.push(`gap ${(Math.ceil(1000 * gap) / 10).toFixed(1)}%`);
  }
  return parts.join("  ");
}
