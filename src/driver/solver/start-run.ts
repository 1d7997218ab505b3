// The solver as MiniZinc calls it, be that through `fzn-ts-stretch` or within a web worker.
import { SolutionFormatter } from "../../flatzinc/format.js";
import { SolverRun } from "../../run/solver-run.js";
import type { SearchOptions } from "../../search/contract.js";
import { verifySolution } from "../../verify/index.js";
import type { NoteLevel } from "../notes.js";
import { solutionNotes } from "./solution-notes.js";

/** The flags of `fzn-ts-stretch`, by their long names. */
export interface SolverFlags {
  readonly allSolutions?: boolean;
  readonly numSolutions?: number;
  readonly intermediate?: boolean;
  readonly freeSearch?: boolean;
  readonly statistics?: boolean;
  readonly verbose?: boolean;
  readonly randomSeed?: number;
  readonly timeLimit?: number;
  readonly parallel?: number;
  readonly stretch?: "native" | "regular";
  readonly verify?: boolean;
  /** These two are between `ts-stretch solve` and the solver. `early` is `-i` without each solution's statistics. */
  readonly notes?: NoteLevel;
  readonly early?: boolean;
}

/** The run that the flags ask for, which renders each solution as its text. */
export function startRun(bytes: Uint8Array, flags: SolverFlags, thread: SearchOptions = {}): SolverRun<string> {
  return new SolverRun(bytes, {
    ...thread,
    freeSearch: flags.freeSearch,
    seed: flags.randomSeed,
    stretch: flags.stretch,
    verbose: flags.verbose && !thread.worker,
    rosterStatistics: flags.statistics,
    solutionLimit: solutionLimit(flags),
    renderer(model) {
      const formatter = new SolutionFormatter(model);
      const noteOf = flags.notes ? solutionNotes(model, flags.notes) : () => "";
      return (assignment) => {
        if (flags.verify) verifySolution(model, assignment);
        return noteOf(assignment) + formatter.format(assignment);
      };
    },
  });
}

/** How many solutions of a satisfaction problem the flags ask for. */
function solutionLimit({ numSolutions, allSolutions }: SolverFlags): number {
  if (numSolutions === undefined) return allSolutions ? Infinity : 1;
  return numSolutions === 0 ? Infinity : numSolutions;
}
