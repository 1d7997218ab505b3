import { type Command, Option } from "commander";
import type { SolverFlags } from "../../driver/solver/start-run.js";
import { addSolverFlags } from "../solver-flags.js";

/** What commander makes of the flags that `addSolveOptions` defines. */
export interface SolveOptions extends SolverFlags {
  readonly cmdlineData?: readonly string[];
  readonly searchDir?: readonly string[];
  readonly encoding?: string;
  readonly outputMode?: "item" | "dzn" | "json" | "csv";
  readonly outputToFile?: string;
  readonly outputObjective?: boolean;
  readonly jsonStream?: boolean;
  readonly compile?: boolean;
  readonly picture?: string;
  readonly pictureOf?: string;
  readonly explain?: boolean;
  readonly embedded?: boolean;
}

export function addSolveOptions(command: Command): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const modes = ["item", "dzn", "json", "csv"];
  return addSolverFlags(command)
    .option("-D, --cmdline-data <assignments>", 'data such as "n = 7"; may be repeated', collect)
    .option("-I, --search-dir <folder>", "look for included files here too; may be repeated", collect)
    .option("--encoding <name>", "of files that are not in Unicode, such as windows-1251 (default: a guess)")
    .addOption(new Option("--output-mode <mode>", "how solutions are printed; csv is the last roster").choices(modes))
    .option("-o, --output-to-file <file>", "write the last roster to a .csv or .xlsx file, or the output to any other")
    .option("--output-objective", "print the objective with each solution, in the modes dzn and json")
    .option("--json-stream", "print MiniZinc's messages as JSON objects")
    .addOption(new Option("-c, --compile", "only compile, to the model's name with .fzn and .ozn").conflicts("picture"))
    .option("--picture <file.svg>", "draw the last roster")
    .option("--picture-of <array>", "the array that is the roster, in pictures and sheets (default: the one found)")
    .addOption(
      new Option("--explain", "say why there is no solution, or what the cost is made of").conflicts("compile"),
    )
    .option("--embedded", "use the embedded MiniZinc even if one is installed");
}

/** The flags that MiniZinc gets. The time limit is not among them. */
export function flagsOf(options: SolveOptions): string[] {
  const { numSolutions, outputMode } = options;
  const flags = {
    "-a": options.allSolutions,
    "-i": options.intermediate,
    "-f": options.freeSearch,
    "-s": options.statistics,
    "-v": options.verbose,
    "-r": options.randomSeed,
    "-p": options.parallel,
    "--stretch": options.stretch,
    "--verify": options.verify,
    "--output-mode": outputMode === "csv" ? undefined : outputMode,
    "--output-objective": options.outputObjective,
    "--json-stream": options.jsonStream,
    // MiniZinc would withhold its own `-n` under an objective, and when it is 1.
    "--fzn-flag": numSolutions === undefined ? undefined : `-n${numSolutions}`,
  };
  return Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined ? [] : value === true ? [flag] : [flag, String(value)],
  );
}
