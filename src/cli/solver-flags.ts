import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";

const MAXIMUM_THREADS = 64;

/** The flags of `fzn-ts-stretch`, which `ts-stretch solve` takes too. The long names are MiniZinc's. */
export function addSolverFlags(command: Command): Command {
  return command
    .option("-a, --all-solutions", "print every solution or, under an objective, every improvement")
    .option("-n, --num-solutions <count>", "stop after this many solutions; 0 is all", count)
    .option("-i, --intermediate", "under an objective, print every improvement")
    .option("-f, --free-search", "let the solver depart from the search annotations (usually much faster)")
    .option("-s, --statistics", "print statistics")
    .option("-v, --verbose", "report progress on standard error")
    .option("-r, --random-seed <seed>", "seed the random choices", seed)
    .option("-t, --time-limit <ms>", "stop after this many milliseconds; 0 is no limit", timeLimit)
    .option("-p, --parallel <threads>", "search with this many threads; 0 is one for each core", threads)
    .addOption(
      new Option("--stretch <method>", "how stretch constraints are propagated").choices(["native", "regular"]),
    )
    .option("--verify", "check each solution against the constraints' definitions");
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return Number(text);
}

/** MiniZinc passes on the time that compiling has left, even if that is negative. Such a limit has run out. */
function timeLimit(text: string): number {
  return /^-\d+$/.test(text) ? 1 : count(text);
}

/** A request for none, or for more than can be had, gets what the machine has. */
function threads(text: string): number {
  const wanted = count(text);
  return wanted >= 1 && wanted <= MAXIMUM_THREADS ? wanted : Math.min(availableParallelism(), MAXIMUM_THREADS);
}

/** MiniZinc passes on seeds of up to 64 bits, of which the low 32 count. */
function seed(text: string): number {
  if (!/^-?\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(BigInt.asUintN(32, BigInt(text)));
}
