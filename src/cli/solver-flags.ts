import { type Command, InvalidArgumentError, Option } from "commander";
import type { NoteLevel } from "../driver/notes.js";

/** What commander makes of the flags that `addSolverFlags` defines. */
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

const MAXIMUM_THREADS = 64;

/** The flags of `fzn-ts-stretch`, which `ts-stretch solve` takes too. The long names are MiniZinc's. */
export function addSolverFlags(command: Command): Command {
  return command
    .option("-a, --all-solutions", "print every solution or, under an objective, every improvement")
    .option("-n, --num-solutions <count>", "stop after this many solutions; 0 is all", integerIn(0))
    .option("-i, --intermediate", "under an objective, print every improvement")
    .option("-f, --free-search", "let the solver depart from the search annotations (usually much faster)")
    .option("-s, --statistics", "print statistics")
    .option("-v, --verbose", "report progress on standard error")
    .option("-r, --random-seed <seed>", "seed the random choices", seed)
    .option("-t, --time-limit <ms>", "stop after this many milliseconds; 0 is no limit", integerIn(0))
    .option("-p, --parallel <threads>", "search with this many threads", integerIn(1, MAXIMUM_THREADS))
    .addOption(
      new Option("--stretch <method>", "how stretch constraints are propagated").choices(["native", "regular"]),
    )
    .option("--verify", "check each solution against the constraints' definitions");
}

function integerIn(lowest: number, highest: number = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
    const range = highest === Infinity ? `${lowest} or more` : `from ${lowest} to ${highest}`;
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`);
  };
}

/** MiniZinc passes on seeds of up to 64 bits, of which the low 32 count. */
function seed(text: string): number {
  if (!/^-?\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(BigInt.asUintN(32, BigInt(text)));
}
